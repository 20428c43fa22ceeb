import { lookup } from "mime-types";
import type { Content } from "../../base/files.ts";
import type { Conversion, Output } from "../convert/conversion.ts";

export function dataUrl(name: string, content: Content): string {
  const type = /\.m?js$/.test(name)
    ? "text/javascript;charset=utf-8"
    : lookup(name) || "application/octet-stream";
  return `data:${type};base64,${Buffer.from(content).toString("base64")}`;
}

/** For a bundle that must stand alone: every file that it needs becomes a data: URL. */
export function inlineOutput({
  project,
  inputs,
  packages,
  warnings,
}: Pick<Conversion, "project" | "inputs" | "packages" | "warnings">): Output {
  return {
    folder: project.root,
    isInline: true,
    copy(file, siblings = []) {
      if (siblings.some((each) => each !== file)) {
        warnings.add(
          `${packages.nameOf(file)} is inlined, so it cannot fetch the files beside it.\nIf it does, ship them yourself and tell it where they are.`,
        );
      }
      return dataUrl(file, inputs.bytes(file));
    },
    emit: dataUrl,
  };
}
