// What stops a page's own modules with no build, though a bundler would let it pass.
import { escapeRegExp, lineAt } from "../base/text.ts";
import { readModule } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import type { Module } from "../project/module.ts";
import type { Scan } from "../project/scan.ts";
import type { Fault } from "./fault.ts";
import { normalized } from "./plan.ts";
import type { StripResult } from "./strip.ts";

export interface PlacedFault extends Fault {
  file: string;
  line: number;
  /** Whether it is of a name that is not exported at all, which a type checker reports by itself. */
  isOfAbsentName?: boolean;
}

/** Reads the normalized source of the module with that key. */
export type Reader = (key: string, source: string) => StripResult | Fault;

export function unbuiltFaults({ modules, eager }: Scan, read: Reader): PlacedFault[] {
  const faults: PlacedFault[] = [];
  const readings = new Map<string, StripResult>();
  for (const [key, { file, code }] of modules) {
    // The scan has reported these.
    if (readModule(key, code).error) continue;
    const source = normalized(code);
    const result = read(key, source);
    if ("plan" in result) readings.set(key, result);
    else faults.push({ ...result, file, line: lineAt(source, result.offset) });
  }

  /** What a name is among a module's exports. It may be a value wherever that cannot be known. */
  function kindOf(name: string, key = "", seen = new Set<string>()): "value" | "type" | undefined {
    if (seen.has(key)) return;
    const reading = readings.get(key);
    if (!reading || reading.plan.exports.some(([exported]) => exported === name)) return "value";
    const { references, targets } = modules.get(key)!;
    const isStar = ({ specifier }: Reference): boolean =>
      reading.plan.sites.some(([kind, , , starred]) => kind === "star" && starred === specifier);
    const starred = name === "default" ? [] : references.filter(isStar);
    const kinds = starred.map((reference) => kindOf(name, targets.get(reference), seen.add(key)));
    if (kinds.includes("value")) return "value";
    return reading.types.includes(name) || kinds.includes("type") ? "type" : undefined;
  }

  for (const [key, module] of modules) {
    for (const [reference, target] of readings.has(key) ? module.targets : []) {
      for (const name of reference.type ? [] : reference.names) {
        const kind = kindOf(name, target);
        // A name that is simply missing from a lazy module may be in code that never runs.
        if (kind === "type" || (!kind && eager.has(key)))
          faults.push(faultOfName(name, kind, reference, module));
      }
    }
  }
  return faults;
}

function faultOfName(
  name: string,
  kind: "type" | undefined,
  reference: Reference,
  module: Module,
): PlacedFault {
  const { whole, specifier, local } = reference;
  const statement = module.code.slice(whole.start, whole.end);
  const keyword = statement.startsWith("export") ? "export" : "import";
  const isDefault = name === "default" && local !== undefined;
  const at = statement.search(new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`));
  const offset = whole.start + Math.max(at, 0);
  const typed = `${keyword} type ${isDefault ? local : `{ ${name} }`} from "${specifier}"`;
  const what = isDefault ? local : name;
  return {
    file: module.file,
    offset,
    isOfAbsentName: !kind,
    line: lineAt(module.code, offset),
    message: kind
      ? `"${what}" is a type, but is ${keyword}ed as a value`
      : `"${specifier}" has no export "${name}"`,
    remedy: kind
      ? `With no build, nothing removes it, so write ${typed}`
      : `Correct the name. If it is a type, write ${typed}`,
  };
}
