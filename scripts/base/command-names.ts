// Messages name the npm scripts of a project that Bivy created. A site that only installed it has none of them.

const COMMAND_OF_SCRIPT: Record<string, string> = {
  "copy-deps": "copy-deps",
  "build:prod": "build",
  preview: "preview",
  typecheck: "typecheck",
  start: "serve",
};

/** "Run npm run copy-deps" → "Run npx bivy copy-deps", unless `scripts` has that one. */
export function withDirectCommands(text: string, scripts: object = {}): string {
  return text.replace(/\bnpm (?:run )?(\w+(?:[:-]\w+)*)( --(?= ))?/g, (whole, script: string) =>
    Object.hasOwn(COMMAND_OF_SCRIPT, script) && !Object.hasOwn(scripts, script)
      ? `npx bivy ${COMMAND_OF_SCRIPT[script]}`
      : whole,
  );
}
