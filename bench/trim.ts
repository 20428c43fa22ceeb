import path from "node:path";
import { bivy, ENTRY, pageWith, write } from "../scripts/testing/scratch.ts";
import { scriptBytes } from "./measure.ts";
import { installPeers } from "./peers.ts";
import type { Row } from "./report.ts";

const PACKAGES = ["date-fns@4.4.0", "lodash-es@4.18.1", "lucide-preact@1.74.0", "d3@7.9.2", "preact@11.3.0"];
const MAIN = `import { format } from "date-fns";
import { debounce } from "lodash-es";
import { Camera } from "lucide-preact";
import { scaleLinear } from "d3";
Object.assign(window, { used: [format, debounce, Camera, scaleLinear] });`;

export default async function benchTrim(): Promise<Row[]> {
  const root = write(installPeers(PACKAGES), { "index.html": pageWith(ENTRY), "src/main.ts": MAIN });
  const unbuilt = async (trim: boolean): Promise<number> => {
    await bivy(write(root, { "package.json": { type: "module", bivy: { trim } } }), "copy-deps");
    return scriptBytes(root, "window.used");
  };
  const [whole, trimmed] = [await unbuilt(false), await unbuilt(true)];
  await bivy(root, "build");
  const built = {
    unit: "B",
    peer: "its build",
    theirs: await scriptBytes(path.join(root, "dist"), "window.used"),
  };
  return [
    { ...built, work: "one name each of four packages, trimmed", bivy: trimmed, target: 1.5 },
    { ...built, work: "the same, not trimmed", bivy: whole },
  ];
}
