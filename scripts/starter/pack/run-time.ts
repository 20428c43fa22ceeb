// The package runs its commands from one bundle. These lists say what it needs beside that, and run-time.test.ts fails
// if a source names a file or a package that they lack.

/**
 * Patterns for the files under scripts/ that are read from disk, or run outside the bundle: before it, in a browser, or
 * in another process. Whatever they import is packed with them. A file elsewhere goes into `files` of package.json.
 */
export const RUN_TIME_FILES: string[] = [
  "scripts/bivy.js",
  "scripts/bootstrap/*.js",
  "scripts/browser/**",
  "scripts/check/tsx/jsx-types.ts",
  "scripts/formats/runtime/**",
  "scripts/lsp/vscode/**",
  "scripts/starter/blank/**",
  "scripts/strip/**",
];

/** The dependencies that are installed with the package: those with native code, and those that the files above import. */
export const RUN_TIME_PACKAGES: string[] = [
  "@babel/parser",
  "es-module-lexer",
  "esbuild",
  "globals",
  "oxc-parser",
  "oxc-resolver",
];
