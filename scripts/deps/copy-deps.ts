// npm run copy-deps: scan the pages, plan vendor/, write what differs.
import type { Finding } from "../advice/finding.ts";
import { errorsIn } from "../advice/messages.ts";
import { readCache, toolStamp, writeCache } from "../base/cache.ts";
import { hasContent, shortHash } from "../base/files.ts";
import { isJsx, relative } from "../base/paths.ts";
import { throwAll } from "../base/problem.ts";
import { areCurrent, stampOf, type Stamps } from "../base/stamps.ts";
import { writeOutput } from "../base/writes/transaction.ts";
import { Context } from "../formats/context.ts";
import { classNamesReadIn } from "../formats/inspect/exports/class-name-reads.ts";
import {
  membersReadIn,
  namespacesExportedBy,
  namesTakenIn,
} from "../formats/inspect/exports/wrapper-plan.ts";
import { type Page, readPage } from "../pages/page.ts";
import { ignoredPageWarnings, readPages } from "../project/pages.ts";
import { hasFragments, loadProject, type Project } from "../project/project.ts";
import type { Scan } from "../project/scan.ts";
import { jsxOptionsOf } from "../project/tsconfig.ts";
import { FIRST_BLOCK, withBlock } from "./block/block.ts";
import { baseUrlGlobalsIn } from "./graph/unshipped-files.ts";
import { workerRequests } from "./graph/worker-requests.ts";
import type { Plan } from "./plan.ts";
import { hasUnknownImporters, isTrimming } from "./trim.ts";
import { updateHostRules } from "./write/host-rules.ts";
import { outOfDate } from "./write/out-of-date.ts";
import { reviewUnbuilt, stripPlansFor, writeStripPlans } from "./write/strip-plans.ts";

interface Options {
  mode?: string;
  /** Ignore what earlier runs found. */
  force?: boolean;
  /** Write nothing, and fail if anything would be written, or with "pages" any page or fragment. */
  check?: boolean | "pages";
}

/** What is kept between runs. */
interface CachedRun extends Omit<Plan, "folders"> {
  warnings: string[];
  /** Of every package file that was read, and every file that was written. */
  stamps: Stamps;
}

export interface Outcome extends CachedRun {
  context: Context;
  /** Of the project's own files. None is an error. */
  findings: Finding[];
  hasChanged: boolean;
}

export async function copyDeps(root: string, options: Options = {}): Promise<Outcome> {
  const outcome = await updateVendor(root, options);
  const { project, scans } = outcome.context;
  if (options.check === "pages") return outcome;
  const warnings = await updateHostRules(project, scans, options.check);
  return { ...outcome, warnings: [...outcome.warnings, ...ignoredPageWarnings(project), ...warnings] };
}

async function updateVendor(root: string, { mode, force, check }: Options): Promise<Outcome> {
  const project = loadProject(root, mode);
  const context = new Context(project);
  const scans = readPages(project).map((page) => context.scan(page));
  const findings = scans.flatMap((scan) => reviewUnbuilt(project, scan));
  const problems = errorsIn(findings, project.root);
  const { vendor } = project;
  const cacheName = `project-${shortHash([project.root])}`;
  const key = keyOf(context);

  const known = force ? undefined : readCache<CachedRun>(cacheName, key);
  if (
    known &&
    areCurrent(known.stamps) &&
    [...pagesFor(project, scans, known.blocks)].every(([file, bytes]) => hasContent(file, bytes))
  ) {
    throwAll(problems);
    if (!check) writeStripPlans(vendor, stripPlansFor(vendor, scans, known.blocks));
    return { ...known, context, findings, hasChanged: false };
  }

  // esbuild and the conversions are loaded only when there is work for them.
  const { makePlan } = await import("./plan.ts");
  const plan = await makePlan(context, { force, problems });
  const { folders: _, ...small } = plan;
  const fresh: CachedRun = {
    ...small,
    warnings: [...context.warnings].sort(),
    stamps: context.inputs.stamps,
  };
  const hasChanged = await (check ? verify(context, plan, check === "pages") : write(context, plan, force));
  if (!check) writeCache(cacheName, key, fresh);
  return { ...fresh, context, findings, hasChanged };
}

/** Changes when the project asks anything else of its packages, but not with other edits to its code. */
export function keyOf(context: Context): string {
  const { project, scans } = context;
  const asked = scans.map((scan) => {
    const { page, ownMap, needsLoader, requests, modules } = scan;
    const own = [...modules.values()];
    const exported = own.flatMap(({ record }) => namespacesExportedBy(record));
    const uses = requests.flatMap(({ namespace, importer }) =>
      namespace && namespace !== "*" ? importer.record.useOf(namespace) : [],
    );
    return [
      [page.name, page.referrer, ownMap, needsLoader],
      [...modules.keys()].filter(isJsx).map((file) => [file, jsxOptionsOf(file)]),
      requests.map(({ kind, specifier, names, namespace, type, isEager, importer }) => [
        kind,
        specifier,
        names,
        namespace,
        type,
        isEager,
        importer.file,
      ]),
      // Scripts export what anyone takes from them, also through a namespace or a re-export.
      namesTakenIn([scan], (name) => exported.includes(name)),
      uses,
      uses.some(({ escapes }) => escapes) ? membersReadIn(scans) : [],
      baseUrlGlobalsIn(scan),
    ];
  });
  const inWorkers = [...workerRequests(scans)].map(({ importer }) => importer.file);
  return JSON.stringify([
    toolStamp(),
    project.manifest,
    project.mode,
    asked,
    inWorkers,
    hasUnknownImporters(scans),
    isTrimming(context) && classNamesReadIn(context, scans),
  ]);
}

function pagesFor({ settings }: Project, scans: Scan[], blocks: CachedRun["blocks"]): Map<string, Buffer> {
  return new Map(
    scans.map((scan) => [
      scan.page.file,
      Buffer.from(withBlock(scan, blocks[scan.page.name]!, settings.nonce), scan.page.encoding),
    ]),
  );
}

function readAgain(page: Page): Page {
  const isSame = page.isFragment || hasContent(page.file, Buffer.from(page.text, page.encoding));
  return isSame ? page : readPage(page.file, page.name, page.web);
}

async function verify({ project, scans }: Context, plan: Plan, isOfPages: boolean): Promise<false> {
  const { findChanges } = await import("./write/write.ts");
  const { folders, pages, obsolete } = findChanges(
    project.vendor,
    plan.folders,
    pagesFor(project, scans, plan.blocks),
  );
  // A new project's page only says to run copy-deps, which whoever deploys it must do anyway.
  const isNew = (file: string): boolean =>
    scans.some(({ page }) => page.file === file && page.text.includes(FIRST_BLOCK));
  const stale = [...pages.keys()]
    .filter((file) => !(isOfPages && isNew(file)))
    .map((file) => relative(project.root, file));
  const names = isOfPages ? [] : [...folders.map(({ name }) => name), ...obsolete];
  stale.push(...names.map((name) => `${relative(project.root, project.vendor)}/${name}/`));
  if (stale.length > 0) throw outOfDate(stale);
  return false;
}

async function write({ project, scans, inputs }: Context, plan: Plan, force?: boolean): Promise<boolean> {
  const { applyChanges, findChanges, stampsOfFolder } = await import("./write/write.ts");
  const { vendor } = project;
  const cacheName = `written-${shortHash([vendor, `${hasFragments(project)}`])}`;
  // A folder's name says what it holds, so one that nobody has touched since it was written needs no reading.
  const earlier = (force ? undefined : readCache<Record<string, Stamps>>(cacheName, toolStamp())) ?? {};
  const written: Record<string, Stamps> = {};
  let hasChanged = false;
  await writeOutput(vendor, (transaction) => {
    // A page may have been saved while the packages were being built.
    const current = scans.map((scan) => ({ ...scan, page: readAgain(scan.page) }));
    const isIntact = (name: string): boolean => Object.hasOwn(earlier, name) && areCurrent(earlier[name]!);
    const intact = new Set(plan.folders.map(({ name }) => name).filter(isIntact));
    const changes = findChanges(vendor, plan.folders, pagesFor(project, current, plan.blocks), intact);
    hasChanged = changes.folders.length + changes.pages.size + changes.obsolete.length > 0;
    applyChanges(transaction, vendor, changes);
    for (const { name } of plan.folders)
      written[name] = intact.has(name) ? earlier[name]! : stampsOfFolder(vendor, name);
  });
  writeStripPlans(vendor, stripPlansFor(vendor, scans, plan.blocks));
  writeCache(cacheName, toolStamp(), written);
  Object.assign(inputs.stamps, { [vendor]: stampOf(vendor) }, ...Object.values(written));
  return hasChanged;
}
