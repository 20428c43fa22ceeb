import path from "node:path";
import { mimeDatabase } from "../base/on-demand.cjs";
import { escapeHtml } from "../pages/tags.ts";
import {
  type Deployment,
  HAS_EXTENSION,
  hashedFilesByPriority,
  hashedFolder,
  mimeTypes,
  ownAssets,
} from "./deployment.ts";

/** IIS refuses a web.config over 250 KB. */
const MOST_LOCATIONS = 400;
/** Pages that a server runs. With a type, one that lacks its handler would be handed out as source. */
const RUN_BY_SERVER = /^\.(aspx?|as[hm]x|cshtml|vbhtml|php|shtml)$/;
/** What IIS's request filter refuses unless its owner says otherwise, as far as a site is likely to hold it. */
const FILTERED =
  /\+|(^|\/)(bin|app_(code|data))\/|\.(browser|config|cs|csproj|java|ldb|ldf|master|mdb|mdf|resources|resx|rules|sitemap|skin|vb)$/i;

export function iis(site: Deployment): Record<string, string> {
  const { base } = site;
  // IIS answers 500 to a type or header that is listed twice, or to a rule named like one in a parent folder.
  const types = typesOf(site).flatMap(([extension, type]) => [
    `<remove fileExtension="${escapeHtml(extension)}" />`,
    `<mimeMap fileExtension="${escapeHtml(extension)}" mimeType="${type}" />`,
  ]);
  const headers = Object.entries(site.headers).flatMap(([name, value]) => [
    `<remove name="${name}" />`,
    `<add name="${name}" value="${escapeHtml(value)}" />`,
  ]);
  const protocol = `
    <httpProtocol>
      <customHeaders>
        ${headers.join("\n        ")}
      </customHeaders>
    </httpProtocol>`;
  const kept =
    site.isUnbuilt || ownAssets(site).length > 0
      ? hashedFilesByPriority(site, MOST_LOCATIONS).filter(isPlain)
      : [hashedFolder(site).slice(0, -1)];
  const rules = `<?xml version="1.0" encoding="utf-8"?>
<!-- Needs the URL Rewrite module. Paths are relative to this folder. -->
<configuration>
  <system.webServer>
    <rewrite>
      <rules>
        <rule name="Routes under ${base}" stopProcessing="true">
          <match url="^${hashedFolder(site)}|${HAS_EXTENSION}" negate="true" />
          <conditions logicalGrouping="MatchAll">
            <add input="{REQUEST_FILENAME}" matchType="IsFile" negate="true" />
            <add input="{REQUEST_FILENAME}\\index.html" matchType="IsFile" negate="true" />
          </conditions>
          <action type="Rewrite" url="${base}index.html" />
        </rule>
      </rules>
    </rewrite>
    <staticContent>
      <clientCache cacheControlMode="DisableCache" />
      ${types.join("\n      ")}
    </staticContent>${headers.length > 0 ? protocol : ""}
  </system.webServer>
${kept.map(immutableLocation).join("")}</configuration>
`;
  return { "web.config": rules };
}

export function refusedByIis(files: string[]): string[] {
  return files
    .filter((file) => FILTERED.test(file))
    .map(
      (file) =>
        `The request filter of IIS refuses dist/${file}, because of "${FILTERED.exec(file)![0]}".\nRename it, or allow that under Request Filtering.`,
    );
}

/** IIS serves no file whose extension has no type. "." stands for none. */
function typesOf(site: Deployment): [extension: string, type: string][] {
  const shipped = site.files
    .filter((file) => !path.basename(file).startsWith("."))
    .map((file) => path.extname(file).toLowerCase() || ".")
    .filter((extension) => !RUN_BY_SERVER.test(extension))
    .map((extension) => [extension, mimeDatabase().lookup(extension) || "application/octet-stream"] as const);
  const usual = mimeTypes(site).map(([extension, type]) => [`.${extension}`, type] as const);
  return [...new Map<string, string>([...shipped, ...usual])].sort();
}

function immutableLocation(place: string): string {
  return `  <location path="${place}">
    <system.webServer>
      <staticContent>
        <clientCache cacheControlMode="UseMaxAge" cacheControlMaxAge="365.00:00:00" cacheControlCustom="public, immutable" />
      </staticContent>
    </system.webServer>
  </location>
`;
}

/** A location with other signs could make IIS refuse the whole file. */
const isPlain = (file: string): boolean => /^[\w./@-]+$/.test(file);
