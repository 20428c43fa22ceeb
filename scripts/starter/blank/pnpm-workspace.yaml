# For pnpm, which does not read npm's settings in package.json.
packages:
  - packages/*
# esbuild works without its install script. Before 10.26, pnpm knows only the second of these.
allowBuilds:
  esbuild: false
ignoredBuiltDependencies:
  - esbuild
