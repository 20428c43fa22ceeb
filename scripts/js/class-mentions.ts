// A look at the text, which spares most of a package's files the parse that classes.ts needs.

/** The `name` of `.name`, of `["name"]`, or of `{ name } = source`. V8 is quickest at a pattern that starts with a word. */
const NAME_READ =
  /name(?:(?:\b(?<=\.\s*name)|["']\](?<=\[["']name..))(?!\s*=[^=])|\b(?<!\wname)[^{}=;]{0,80}\}\s*=([^;]{0,80}))/g;
const CONSTRUCTOR = /constructor(?:(?<=\.constructor)(?![\w$])|["']\])|new\.target\b/g;
const ENDS_IN_CONSTRUCTOR = new RegExp(`(${CONSTRUCTOR.source})$`);
/** The class of `a.b` is that of some data, such as a typed array, and matters only if it is compared. */
const OF_DATA = /\.[\w$]+\??\.constructor$/;
const COMPARISON = /([=!]=\s*|\bswitch\s*\(\s*)[\w$.?]+$/;
/** Babel and SWC put a helper into many files that tells a Map or a Set by its name, and has no use for others. */
const BUILT_IN_TEST = /"Object"[^;]{0,20}&&\s*[\w$]+\.constructor\b[^;]{0,30}\.constructor$/;
/** The `foo` of `class foo`, and all that an import declares. A shorter name than that is a minifier's. */
const DECLARED = /class\s+([\w$]{3,})|import\b([^"'`;().]*)\bfrom\s*["']/g;
/** The `foo` of `foo = class`, `foo = lib.Foo` or `foo = test ? Foo : Bar`. */
const ASSIGNED =
  /=(?=\s*(?:class\b|(?:[\w$.!?:|&\s]{0,100}[.?:|&\s])?_*[A-Z][\w$]*\s*[;,)}\n:|?]))(?<=([\w$]{3,})\s*=)/g;
const LONGEST_MEMBER = 10_000;

/** For `record.fact`. */
export function mayReadClassName({ code }: { code: string }): boolean {
  let holders: Set<string> | undefined;
  for (const { 0: read, 1: source, index } of code.matchAll(NAME_READ)) {
    const owner = (source ?? textBefore(code, index)).replace(/\s*\??(\.?\[["']|\.\s*)?$/, "");
    if (source ? source.match(CONSTRUCTOR) : ENDS_IN_CONSTRUCTOR.test(owner)) {
      const isCompared = COMPARISON.test(owner) || /^\s*[=!]=/.test(textAfter(code, index + read.length));
      if (BUILT_IN_TEST.test(owner) || (OF_DATA.test(owner) && !isCompared)) continue;
      return true;
    }
    const [name = ""] = /(?<![\w$])[\w$]+$/.exec(owner) ?? [];
    if (name === "this" ? isInStaticMember(code, index) : /^_*[A-Z]/.test(name)) return true;
    if (name && (holders ??= classHolders(code)).has(name)) return true;
  }
  return false;
}

const textBefore = (code: string, offset: number): string => code.slice(Math.max(0, offset - 100), offset);
const textAfter = (code: string, offset: number): string => code.slice(offset, offset + 100);

/** The variables that may hold a class, whatever their names. */
function classHolders(code: string): Set<string> {
  const declared = [...code.matchAll(DECLARED)].flatMap(
    ([, name, clause]) => name ?? clause!.match(/[\w$]+/g) ?? [],
  );
  const assigned = [...code.matchAll(ASSIGNED)].map(([, name]) => name!);
  return new Set([...declared, ...assigned, ...constructorAliases(code)]);
}

/** The `made` of each `made = value.constructor`. */
function constructorAliases(code: string): string[] {
  return [...code.matchAll(CONSTRUCTOR)].flatMap(({ 0: read, index }) => {
    const endsValue = /^\s*[;,)}\n]/.test(textAfter(code, index + read.length));
    return (endsValue && /([\w$]+)\s*=\s*[^=;,\n]*$/.exec(textBefore(code, index))?.[1]) || [];
  });
}

function isInStaticMember(code: string, offset: number): boolean {
  const before = code.slice(Math.max(0, offset - LONGEST_MEMBER), offset);
  const start = before.lastIndexOf("static");
  if (start < 0) return false;
  // A method ends with its braces, and a field with a semicolon. Parameters and templates may have braces too.
  let depth = 0;
  for (const [sign] of before.slice(start).matchAll(/\([^()]*\)|\$\{[^{}]*\}|[{};]/g)) {
    depth += sign === "{" ? 1 : sign === "}" ? -1 : 0;
    if (depth <= 0 && sign.length === 1) return false;
  }
  return true;
}
