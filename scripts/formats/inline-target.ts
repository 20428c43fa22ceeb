import { lookup } from "mime-types";
import type { Content } from "../project/files.ts";
import type { Context } from "./context.ts";
import type { Target } from "./target.ts";

export function dataUrl(name: string, content: Content): string {
  const type = /\.m?js$/.test(name)
    ? "text/javascript;charset=utf-8"
    : lookup(name) || "application/octet-stream";
  return `data:${type};base64,${Buffer.from(content).toString("base64")}`;
}

/** For a bundle that must stand alone: every file that it needs becomes a data: URL. */
export function inlineTarget(context: Context, folder: string = context.project.root): Target {
  return {
    folder,
    isInline: true,
    copy(file, siblings = []) {
      if (siblings.some((each) => each !== file)) {
        context.warnOf(
          file,
          `${context.nameOf(file)} is inlined, so it cannot fetch the files beside it.\nIf it does, ship them yourself and tell it where they are.`,
        );
      }
      return dataUrl(file, context.inputs.bytes(file));
    },
    emit: dataUrl,
  };
}
