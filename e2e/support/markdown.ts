/** The fenced blocks of a page. `file` is the name after its language or in its first line, if it has one. */
export function blocksOf(markdown) {
  return [...markdown.matchAll(/^```(\w*)(?: (\S+))?\n([^]*?)^```$/gm)].map(([, language, named, code]) => {
    return { language, code, file: named ?? /^\/[/*] (\S+\.\w+)(?: \*\/)?\n/.exec(code)?.[1] };
  });
}

/** The second-level sections of a page, by heading. */
export function sectionsOf(markdown) {
  return Object.fromEntries(
    markdown
      .split(/^## /m)
      .slice(1)
      .map((section) => [section.split("\n")[0], section]),
  );
}
