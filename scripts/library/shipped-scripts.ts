// The classic scripts in a library's dist/.
import path from "node:path";
import { bufferOf, type Files } from "../base/files.ts";
import { encodePath, relative } from "../base/paths.ts";
import type { Context } from "../formats/context.ts";
import { quote, urlExpression } from "../formats/convert/code.ts";
import type { ListedScript } from "../formats/convert/conversion.ts";
import { assetsNeededBy } from "../formats/convert/located-files.ts";
import { textOfScript } from "../formats/convert/script/listed-scripts.ts";
import type { Package } from "../formats/resolve/packages.ts";

export class ShippedScripts {
  #context: Context;
  #files: Files;
  #module: string;
  /** Each script's source, by its name in dist/. */
  #sources = new Map<string, string>();

  /** `files` is dist/, and `module` the name of the library's own file there. */
  constructor(context: Context, files: Files, module: string) {
    this.#context = context;
    this.#files = files;
    this.#module = module;
  }

  /**
   * Ships a script twice: as it is, for a script tag, and as the text of a module, which every bundler can follow.
   * Gives the code that tells `loadScript` of both.
   */
  add(script: ListedScript): string {
    const { file, global, specifier } = script;
    const bytes = this.#context.inputs.bytes(file);
    const plain = path.basename(file);
    const isTaken = plain === this.#module || !bytes.equals(bufferOf(this.#files.get(plain) ?? bytes));
    const name = isTaken ? `${global}/${plain}` : plain;
    this.#files.set(name, bytes);
    this.#sources.set(name, file);

    const wrapper = `${name.replace(/(\.min)?\.\w+$/, "")}.text.js`;
    this.#files.set(wrapper, `export default ${quote(textOfScript(this.#context, script))};\n`);
    const url = quote(`./${encodePath(wrapper)}`);
    // A bundler rewrites the import, which is how the library can tell that its files no longer lie beside it.
    return [
      `{ url: () => ${urlExpression(`./${encodePath(name)}`)}, run() {`,
      `const load = () => import(${url});`,
      `return !String(load).includes(${url}) && load().then((text) => __runText(text.default, ${quote(specifier)})); } }`,
    ].join(" ");
  }

  /** Ships the files that the scripts may fetch from their folders, unless they are `bundled` into the library. */
  async addCompanions(bundled: Set<string>): Promise<void> {
    for (const [name, file] of this.#sources) {
      for (const sibling of await assetsNeededBy(this.#context, file)) {
        const place = path.posix.join(path.posix.dirname(name), relative(path.dirname(file), sibling));
        if (bundled.has(sibling) || this.#files.has(place) || place.startsWith("../")) continue;
        this.#files.set(place, this.#context.inputs.bytes(sibling));
      }
    }
  }

  /** Whose licences must come along. A script in the library's own folder may have one of its own beside it. */
  owners(library: Package): Package[] {
    return [...this.#sources].map(([name, file]) => {
      const owner = this.#context.packages.ownerOf(file)!;
      return owner === library ? { ...library, folder: path.dirname(file), name, manifest: {} } : owner;
    });
  }
}
