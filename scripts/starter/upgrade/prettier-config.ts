// Prettier takes an html`…` template for HTML, and breaks its lines at spaces that htm then drops. An editor runs
// Prettier without Bivy, so the option that stops this must stand in the project's own configuration.
import fs from "node:fs";
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { relative } from "../../base/paths.ts";
import type { Node } from "../../js/nodes.ts";
import { ModuleRecord } from "../../js/record.ts";
import { readManifest } from "../../project/project.ts";
import { fromHome } from "../pack/package-files.ts";
import type { UpgradePlan } from "./upgrade-plan.ts";

const OPTION = "embeddedLanguageFormatting";
const OURS = ".prettierrc.json";
const SCRIPTS = ["js", "ts", "mjs", "mts", "cjs", "cts"];
/** In the order in which Prettier looks for them. */
const CONFIGS = [
  "package.json",
  ".prettierrc",
  ...["json", "yml", "yaml", "json5"].map((ending) => `.prettierrc.${ending}`),
  ...SCRIPTS.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  ".prettierrc.toml",
];

/** Adds the option to the configuration that the project has, and changes nothing else of it. */
export function protectTemplates(
  root: string,
  plan: Pick<UpgradePlan, "write" | "manifest" | "notes">,
): void {
  const file = configFor(root);
  if (!file) return void plan.write.set(OURS, fromHome([OURS]).get(OURS)!);
  const [name, text] = [relative(root, file), fs.readFileSync(file, "utf8")];
  if (text.includes(OPTION)) return; // Its owner has chosen.
  const { prettier } = plan.manifest;
  if (name === "package.json" && typeof prettier === "object")
    return void (plan.manifest.prettier = { ...prettier, [OPTION]: "off" });

  const edited = path.dirname(file) === root && name !== "package.json" && withOption(name, text);
  if (edited) plan.write.set(name, edited);
  else
    plan.notes.push(
      `Your Prettier configuration, in ${name}, stays as it is. Set ${OPTION} to "off" there, or formatting on save can delete spaces from your pages.`,
    );
}

function configFor(folder: string): string | undefined {
  const found = CONFIGS.map((name) => path.join(folder, name)).find(
    (file) => isFile(file) && (path.basename(file) !== "package.json" || "prettier" in readManifest(file)),
  );
  return found ?? (folder === path.dirname(folder) ? undefined : configFor(path.dirname(folder)));
}

/** Nothing, if the options are not written out in the file, as when it names a shared configuration. */
function withOption(name: string, text: string): string | undefined {
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const ending = path.extname(name).slice(1);
  if (ending === "toml") return `${OPTION} = "off"${lineEnd}${text}`;

  // JSON, JSON5 and YAML in braces all read as a JavaScript object.
  const lead = SCRIPTS.includes(ending) ? "" : "export default ";
  const options = exportedObject(new ModuleRecord(lead + text, ending.endsWith("ts") ? "ts" : "js"));
  if (options) {
    const at = options.start + 1 - lead.length;
    const [first] = options.properties;
    const space = first ? /^\s*/.exec(text.slice(at))![0] : " ";
    const isQuoted = first ? /["']/.test(text[first.start - lead.length]!) : lead !== "";
    const quote = text.includes("'") && !text.includes('"') ? "'" : '"';
    const key = isQuoted ? quote + OPTION + quote : OPTION;
    return `${text.slice(0, at)}${space}${key}: ${quote}off${quote}${first ? "," : " "}${text.slice(at)}`;
  }
  const isYaml = ["", "yml", "yaml"].includes(ending) && (/^\w+:/m.test(text) || text.trim() === "");
  return isYaml ? `${text.replace(/[^\n]$/, `$&${lineEnd}`)}${OPTION}: "off"${lineEnd}` : undefined;
}

function exportedObject(record: ModuleRecord): Extract<Node, { type: "ObjectExpression" }> | undefined {
  if (record.error) return;
  const { syntax, code } = record;
  let value: Node | null | undefined =
    syntax.nodesOf("ExportDefaultDeclaration")[0]?.declaration ??
    syntax
      .nodesOf("AssignmentExpression")
      .find(({ left }) => code.slice(left.start, left.end) === "module.exports")?.right;
  const name = value?.type === "Identifier" && value.name;
  if (name)
    value = syntax
      .nodesOf("VariableDeclarator")
      .find(({ id }) => id.type === "Identifier" && id.name === name)?.init;
  if (value?.type === "TSSatisfiesExpression" || value?.type === "TSAsExpression") value = value.expression;
  return value?.type === "ObjectExpression" ? value : undefined;
}
