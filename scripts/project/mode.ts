// --mode NAME: a condition for the "imports" of the project's package.json.
import { Problem } from "../base/problem.ts";
import { loadProject } from "./project.ts";

/** These say where code runs or how it is loaded, so no mode can go by their names. */
const RESERVED = [
  "default",
  "import",
  "require",
  "module",
  "browser",
  "node",
  "worker",
  "types",
  "style",
  "bivy",
];

export function checkMode(folder: string, mode: string): void {
  const isReserved = RESERVED.includes(mode);
  if (isReserved || !/^[a-z_][\w.-]*$/i.test(mode)) {
    throw new Problem(
      `--mode cannot be ${JSON.stringify(mode)}${isReserved ? ", as that condition has a meaning of its own" : ""}.`,
      'Give a word such as staging, and use it in package.json: "imports": { "#env": { "staging": "./src/env/staging.ts", "default": "./src/env/production.ts" } }',
    );
  }
  // A misspelt mode would get the default's values, and nobody would know.
  const named = conditionsIn(Object.values(loadProject(folder).manifest.imports ?? {}));
  const modes = new Set(["development", "production", ...named.filter((name) => !RESERVED.includes(name))]);
  if (modes.has(mode)) return;
  console.warn(
    `Warning: "imports" in package.json has no condition "${mode}", so --mode ${mode} gets the defaults.\nAdd it there, or use one of: ${[...modes].join(", ")}.\n`,
  );
}

export function conditionsIn(target: unknown): string[] {
  if (typeof target !== "object" || !target) return [];
  return [
    ...(Array.isArray(target) ? [] : Object.keys(target)),
    ...Object.values(target).flatMap(conditionsIn),
  ];
}
