// Tells the rules that copy-deps has put in a web root from files that the user wrote.
import fs from "node:fs";

/** All that any host gets, by path from the web root. */
export const RULE_FILES: string[] = [
  ".htaccess",
  "404.html",
  "_headers",
  "_redirects",
  "nginx.conf",
  "staticwebapp.config.json",
  "vendor/404.html",
  "web.config",
];

const MARK = "Written by bivy copy-deps. Remove this line to keep your changes.";
/** Azure allows neither a comment nor a key of ours, so a route stands for the mark. */
export const AZURE_MARK = "vendor/written-by-bivy-copy-deps";

export function markedAsGenerated(name: string, text: string): string {
  if (name.endsWith(".json")) return text;
  return /\.(html|config)$/.test(name) ? `${text}<!-- ${MARK} -->\n` : `# ${MARK}\n${text}`;
}

export function isGeneratedRules(file: string): boolean {
  if (!RULE_FILES.some((name) => file.replaceAll("\\", "/").endsWith(`/${name}`))) return false;
  const text = fs.readFileSync(file, "latin1");
  return text.includes(MARK) || text.includes(AZURE_MARK);
}
