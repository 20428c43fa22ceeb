# For pnpm, which does not read npm's settings in package.json.
packages:
  - packages/*
overrides:
  # pnpm would copy a file: dependency, and miss later edits.
  datakit: workspace:*
  # Packages that name an older Preact get the one that is installed.
  preact: $preact
# esbuild works without its install script. Before 10.26, pnpm knows only the second of these.
allowBuilds:
  esbuild: false
ignoredBuiltDependencies:
  - esbuild
