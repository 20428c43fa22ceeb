import fs from "node:fs";
import path from "node:path";
import { type Manifest, readManifest } from "../project/project.ts";

/** Changes a package.json, and marks it as somebody's app rather than a package to publish. */
export function editManifest(root: string, edit: (manifest: Manifest) => void): void {
  const file = path.join(root, "package.json");
  const manifest = readManifest(file);
  edit(manifest);
  const { name, version } = manifest;
  const app = {
    name,
    version,
    private: true,
    ...manifest,
    description: undefined,
  };
  fs.writeFileSync(file, `${JSON.stringify(app, null, 2)}\n`);
}

/** "My App" gives "my-app". */
export function appNameFor(root: string): string {
  return (
    path
      .basename(root)
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "-")
      .replace(/^-|-$/g, "") || "my-app"
  );
}
