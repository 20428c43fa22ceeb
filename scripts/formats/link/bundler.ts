// What the fourth stage works with. It follows imports, has each file converted, and joins them with esbuild.
import type { OnResolveResult, Plugin } from "esbuild";
import type { Scan } from "../../project/module.ts";
import type { Conversion } from "../convert/conversion.ts";
import type { Inspecting } from "../inspect/inspector.ts";

/** What all bundles of one command share. */
export interface Linking extends Inspecting, Pick<Conversion, "lookups" | "usage" | "warnings"> {
  scans: Scan[];
}

/** That, and what one bundle has of its own. */
export interface Bundler extends Linking, Conversion {
  /** The generated modules so far, by their names in a metafile. */
  generated: Map<string, OnResolveResult>;
  /** The page whose hand-written import map applies. By default, all do. */
  mapOf?: Scan;
  /** They come first in every bundle, a worker's too. */
  plugins?(bundler: Bundler): Plugin[];
}
