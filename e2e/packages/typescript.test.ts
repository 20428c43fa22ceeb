// The stripper against esbuild, on the TypeScript that real packages ship as files or inside their source maps.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { format } from "prettier";
import { listFiles } from "../../scripts/base/files.ts";
import { DEFAULT_JSX } from "../../scripts/base/jsx.ts";
import { compareWithEsbuild } from "../../scripts/testing/compare-stripped.ts";
import { emptyFolder, project, run } from "../../scripts/testing/scratch.ts";
import corpus from "./corpus.ts";
import morePackages from "./more-packages.ts";
import { install, npm } from "./npm.ts";

const isSource = (name) => /(?<!\.d)\.[cm]?ts$/.test(name);

function sourcesIn(file) {
  if (isSource(file)) return [[fs.readFileSync(file, "utf8"), file]];
  try {
    const { sources, sourcesContent } = JSON.parse(fs.readFileSync(file, "utf8"));
    return sources.flatMap((name, at) =>
      isSource(name) && sourcesContent[at] ? [[sourcesContent[at], `${file} ${name}`]] : [],
    );
  } catch {
    return []; // A map with no sources in it.
  }
}

it("strips what packages ship as esbuild does, with and without semicolons", async (t) => {
  const root = project();
  const packages = new Set([...corpus, ...morePackages].flatMap(([, , names]) => names.split(" ")));
  await install(root, "--legacy-peer-deps", ...packages);
  const folder = path.join(root, "node_modules");
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => isSource(name) || name.endsWith("js.map"));
  const sources = new Map(files.sort().flatMap((name) => sourcesIn(path.join(folder, name))));

  const counts = { same: 0, invalid: 0, refused: 0 };
  const differences = [];
  for (const [source, name] of sources) {
    const bare = await format(source, { parser: "typescript", semi: false }).catch(() => undefined);
    for (const verdict of [source, ...(bare === undefined ? [] : [bare])].map((each) =>
      compareWithEsbuild(each),
    )) {
      if (verdict in counts) counts[verdict]++;
      else differences.push(`${name}\n${verdict}`);
    }
  }
  t.diagnostic(`${sources.size} files: ${JSON.stringify(counts)}`);
  assert.deepEqual(differences, []);
  assert.ok(counts.same > 4000 && counts.same > sources.size * 1.9, JSON.stringify(counts));
});

const WITH_TSX = [
  "@blueprintjs/core@6.20.0",
  "@patternfly/react-core@6.7.0",
  "@react-spectrum/s2@1.7.1",
  "@tanstack/react-router@1.171.0",
  "ra-core@5.15.7",
  "ra-ui-materialui@5.15.7",
  "react-native-paper@5.15.4",
];

it("makes the same calls of packages' JSX as esbuild does, with either runtime", async (t) => {
  const root = emptyFolder();
  await npm(root, "pack", "--ignore-scripts", "--prefer-offline", "--silent", ...WITH_TSX);
  for (const tarball of fs.readdirSync(root)) {
    fs.mkdirSync(path.join(root, `${tarball}.d`));
    await run(root, "tar", ["xzf", tarball, "-C", `${tarball}.d`]);
  }
  const files = listFiles(root).filter((file) => file.endsWith(".tsx"));
  const differences = files.flatMap((file, index) =>
    ["automatic", ...(index % 5 ? [] : ["classic"])].flatMap((runtime) => {
      const verdict = compareWithEsbuild(fs.readFileSync(file, "utf8"), { ...DEFAULT_JSX, runtime });
      return verdict === "same" ? [] : `${file}, ${runtime}\n${verdict}`;
    }),
  );
  t.diagnostic(`${files.length} files`);
  assert.deepEqual(differences, []);
  assert.ok(files.length > 2500);
});
