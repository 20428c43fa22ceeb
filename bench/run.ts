// npm run bench [-- NAME...]
import os from "node:os";
import { installPeers } from "./peers.ts";
import { report, type Row } from "./report.ts";

const BENCHMARKS = [
  "starter",
  "copy-deps",
  "migrate",
  "trim",
  "development",
  "saves",
  "editor",
  "visits",
  "production",
  "business-app",
  "islands",
  "viewer",
];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}".\nChoose from: ${BENCHMARKS.join(", ")}`);
  process.exit(1);
}

const peers = installPeers();
const rows: Row[] = [];
for (const name of asked.length > 0 ? asked : BENCHMARKS) {
  console.error(`Measuring ${name}…`);
  const { default: measure } = await import(`./${name}.ts`);
  rows.push(...(await measure(peers)));
}
console.log(
  `\n${report(rows)}\n\n${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, Node ${process.version}`,
);
