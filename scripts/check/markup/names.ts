// Names that do not mean in htm and Preact what they mean in JSX or HTML.
import type { Child, Reporter, Tag } from "./template.ts";

/** Preact sets these as properties, so that "" turns them off. `readonly` is not one: its property is `readOnly`. */
const SWITCHES = new Set(
  "async autofocus autoplay checked controls default defer disabled hidden inert loop multiple muted open required reversed selected".split(
    " ",
  ),
);

export function checkNames(children: Child[], complain: Reporter): void {
  for (const tag of children.filter((child) => child.kind === "tag")) {
    if (typeof tag.name === "string") checkElement(tag.name, tag, complain);
    checkNames(tag.children, complain);
  }
}

function checkElement(
  name: string,
  { at, attributes, isClosed, isUnfinished }: Tag,
  complain: Reporter,
): void {
  if (name === "" && isClosed && !isUnfinished) {
    const remedy = "Leave it out, as a template may have several roots, or write <${Fragment}>.";
    complain(at, 'htm has no <>: Preact would show "[object Object]".', remedy);
  } else if (/^[A-Z]/.test(name)) {
    complain(at, `<${name}> makes an element of that name.`, `For a component, write <\${${name}}>.`);
  } else if (!name.includes("-")) {
    for (const attribute of attributes) {
      if (attribute.kind === "spread" || !SWITCHES.has(attribute.name)) continue;
      const [value, more] = attribute.parts;
      if (value?.kind !== "text" || value.text || more) continue;
      const remedy = `Write ${attribute.name} alone, or ${attribute.name}=\${condition}.`;
      complain(attribute.at, `In Preact, ${attribute.name}="" turns it off.`, remedy);
    }
  }
}
