// Sets up the stages for one command. docs/architecture.md follows an import through them.
import path from "node:path";
import { rewriteOfAlias } from "../advice/imports/aliases.ts";
import type { Page } from "../pages/page.ts";
import type { OwnFileOf } from "../project/module.ts";
import type { Project } from "../project/project.ts";
import { type Scan, scanPage } from "../project/scan.ts";
import { Usage } from "./inspect/exports/usage.ts";
import { Inspector } from "./inspect/inspector.ts";
import { type Lookups, lookupsIn } from "./inspect/lookups.ts";
import type { Linking } from "./link/bundler.ts";
import { Inputs } from "./resolve/inputs.ts";
import { dependsOn, Packages, splitSpecifier } from "./resolve/packages.ts";
import { type NodeEnv, Resolver } from "./resolve/resolver.ts";

interface Options {
  /** Whether the packages are to run in a worker. */
  isWorker?: boolean;
  /** The inputs of the whole command, for a context that does a part of its work. */
  outer?: Inputs;
  /** Answers in place of this context's own, for one that sees only a part of the project. */
  lookups?: Lookups;
}

export class Context implements Linking {
  readonly project: Project;
  readonly nodeEnv: NodeEnv;
  readonly inputs: Inputs;
  readonly packages: Packages;
  readonly resolver: Resolver;
  readonly inspector: Inspector;
  readonly usage: Usage = new Usage();
  /** The scanned pages. */
  readonly scans: Scan[] = [];
  readonly warnings: Set<string> = new Set();
  lookups: Lookups;
  #dependencies?: Set<string>;

  constructor(
    project: Project,
    nodeEnv: NodeEnv = "production",
    { isWorker = false, outer, lookups }: Options = {},
  ) {
    this.project = project;
    this.nodeEnv = nodeEnv;
    this.inputs = new Inputs(outer);
    this.packages = new Packages(project, this.inputs);
    const usesCommonJs = (folder: string): boolean => this.lookups.usesCommonJs(folder);
    this.resolver = new Resolver(this, { nodeEnv, isWorker, usesCommonJs });
    this.inspector = new Inspector(this, this.warnings);
    this.lookups = lookups ?? lookupsIn(this);
  }

  scan(page: Page): Scan {
    const { alias } = this.project.settings;
    const ownFileOf: OwnFileOf = (specifier, importer) => {
      if (!specifier.startsWith("#") && Object.keys(alias).length === 0) return;
      const file = this.resolver.fileOf(specifier, importer);
      return file && !this.packages.ownerOf(file) ? file : undefined;
    };
    const isInPackage = (specifier: string, importer: string): boolean =>
      Boolean(
        splitSpecifier(specifier)[1] &&
        this.packages.find(splitSpecifier(specifier)[0], path.dirname(importer)),
      );
    const scan = scanPage(page, ownFileOf, { isInPackage, aliasedFileOf: this.#aliasedFileOf });
    this.scans.push(scan);
    return scan;
  }

  #aliasedFileOf: OwnFileOf = (specifier, importer) => {
    this.#dependencies ??= new Set(dependsOn(this.project.manifest));
    if (this.#dependencies.has(splitSpecifier(specifier)[0])) return;
    const file = rewriteOfAlias(this.project, specifier)?.file;
    return file && this.resolver.resolve(specifier, importer).kind === "missing" ? file : undefined;
  };
}
