// The packages as `npm start` serves them: with NODE_ENV and the export condition set to "development".
import { errorsIn } from "../advice/messages.ts";
import type { Files } from "../base/files.ts";
import { Problem, throwAll } from "../base/problem.ts";
import { areCurrent, type Stamps } from "../base/stamps.ts";
import { Context } from "../formats/context.ts";
import { keyOf, type Outcome } from "./copy-deps.ts";
import type { Plan } from "./plan.ts";
import { reviewUnbuilt } from "./write/strip-plans.ts";

export interface Development extends Pick<Plan, "blocks" | "vendored"> {
  context: Context;
  /** Of every package file that was read. */
  stamps: Stamps;
  key: string;
  /** The content of a path under vendor/. */
  read(name: string): string | Uint8Array | undefined;
}

/**
 * It writes only to the cache. A package that is the same in production is not converted again, and keeps the name of
 * its folder in vendor/. `earlier` is used again if it still holds.
 */
export async function developmentBuild(
  production: Outcome,
  mode: string | undefined,
  earlier?: Development,
): Promise<Development> {
  const project = { ...production.context.project, mode };
  const withScans = (context: Context): Context => {
    const { scans } = production.context;
    // Through "imports", the mode chooses among the project's own files.
    if (!project.manifest.imports) context.scans.push(...scans);
    else for (const { page } of scans) context.scan(page);
    return context;
  };
  // Only the packages step back: a page must not get production's values, such as the address of its real server.
  // The server's own modules import names that trimming would drop.
  const fallback = (): Context =>
    withScans(
      new Context({
        ...project,
        mode: mode ?? "development",
        settings: { ...project.settings, trim: false },
      }),
    );

  const context = withScans(new Context(project, "development"));
  if (project.manifest.imports)
    throwAll(
      errorsIn(
        context.scans.flatMap((scan) => reviewUnbuilt(project, scan)),
        project.root,
      ),
    );
  const key = keyOf(context);
  if (earlier?.key === key && areCurrent(earlier.stamps))
    return { ...earlier, context: earlier.context.nodeEnv === "development" ? context : fallback() };

  const { makePlan } = await import("./plan.ts");
  const { stamps } = context.inputs;
  let used = context;
  const { blocks, vendored, folders } = await makePlan(context).catch(async (error: unknown) => {
    if (!(error instanceof Problem)) throw error;
    used = fallback();
    const plan = await makePlan(used);
    console.warn(
      `\nWarning: production builds are served, as a development build has a fault.\n${error.message}`,
    );
    Object.assign(stamps, used.inputs.stamps);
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
