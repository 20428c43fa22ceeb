// The packages as `npm start` serves them: with NODE_ENV and the export condition set to "development".
import { review } from "../advice/review.ts";
import type { Files } from "../base/files.ts";
import { Problem } from "../base/problem.ts";
import { areCurrent, type Stamps } from "../base/stamps.ts";
import { Context } from "../formats/context.ts";
import { keyOf, type Outcome } from "./copy-deps.ts";
import type { Plan } from "./plan.ts";

export interface Development extends Pick<Plan, "blocks" | "vendored"> {
  context: Context;
  /** Of every package file that was read. */
  stamps: Stamps;
  key: string;
  /** The content of a path under vendor/. */
  read(name: string): string | Uint8Array | undefined;
}

/**
 * It writes only to the cache. A package that is the same in both modes is not converted again, and keeps the name of
 * its folder in vendor/. `earlier` is used again if it still holds.
 */
export async function developmentBuild(production: Outcome, earlier?: Development): Promise<Development> {
  const { project, scans } = production.context;
  const context = new Context(project, "development");
  // Through "imports", the condition can also choose among the project's own files.
  if (project.manifest.imports) for (const { page } of scans) review(context.scan(page), project.root);
  else context.scans.push(...scans);

  const key = keyOf(context);
  if (earlier?.key === key && areCurrent(earlier.stamps))
    return { ...earlier, context: earlier.context.mode === "development" ? context : production.context };

  const { makePlan } = await import("./plan.ts");
  const { stamps } = context.inputs;
  let used = context;
  const { blocks, vendored, folders } = await makePlan(context).catch(async (error: unknown) => {
    if (!(error instanceof Problem)) throw error;
    console.warn(
      `\nWarning: production builds are served, as a development build has a fault.\n${error.message}`,
    );
    // The server's own modules import names that trimming would drop.
    const whole = new Context({ ...project, settings: { ...project.settings, trim: false } });
    whole.scans.push(...scans);
    used = whole;
    const plan = await makePlan(whole);
    Object.assign(stamps, whole.inputs.stamps);
    return plan;
  });
  const opened = new Map<string, Files>();
  function read(name: string): string | Uint8Array | undefined {
    const folder = folders.find((each) => name.startsWith(`${each.name}/`));
    if (!folder) return;
    if (!opened.has(folder.name)) opened.set(folder.name, folder.files);
    return opened.get(folder.name)!.get(name.slice(folder.name.length + 1));
  }
  return { context: used, blocks, vendored, stamps, key, read };
}
