import { HAS_EXTENSION, MIME_TYPES, type Site } from "./site.ts";

export function iis({ base }: Site): Record<string, string> {
  // IIS answers 500 to a type that is mapped twice, or to a rule named like one in a parent folder.
  const types = MIME_TYPES.flatMap(([extension, type]) => [
    `<remove fileExtension=".${extension}" />`,
    `<mimeMap fileExtension=".${extension}" mimeType="${type}" />`,
  ]);
  const rules = `<?xml version="1.0" encoding="utf-8"?>
<!-- Needs the URL Rewrite module. Paths are relative to this folder. -->
<configuration>
  <system.webServer>
    <rewrite>
      <rules>
        <rule name="Routes under ${base}" stopProcessing="true">
          <match url="^assets/|${HAS_EXTENSION}" negate="true" />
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
    </staticContent>
  </system.webServer>
  <location path="assets">
    <system.webServer>
      <staticContent>
        <clientCache cacheControlMode="UseMaxAge" cacheControlMaxAge="365.00:00:00" cacheControlCustom="public, immutable" />
      </staticContent>
    </system.webServer>
  </location>
</configuration>
`;
  return { "web.config": rules };
}
