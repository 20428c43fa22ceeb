// The kinds of declaration that generated apps are made of. `x` is an expression that gives a string, and `n` a name.

/** What the declarations build on. It is never edited. */
export const KIT = `export const registry = [];
export const enrol = (text) => (registry.push(text), text);
export const hear = (text) => void (window.heard ??= []).push(text);
export const listen = (say) => (addEventListener("ping", () => hear(say())), "listening");
const memory = new Map();
export function remember(key, make) { if (!memory.has(key)) memory.set(key, make()); return memory.get(key); }`;

const plain = (n) => n;
const called = (n) => `${n}()`;
const got = (n) => `${n}.get()`;

/** Each has its code, and the way to read a string from it. */
export const VALUES = {
  constant: [(n, x) => `export const ${n} = ${x} as string`, plain],
  declared: [(n, x) => `export function ${n}(): string { return ${x}; }`, called],
  arrow: [(n, x) => `export const ${n} = () => ${x};`, called],
  pattern: [(n, x) => `export const { a: [${n}] } = { a: [${x}] };`, plain],
  awaited: [(n, x) => `export const ${n} = await Promise.resolve(${x});`, plain],
  amended: [(n, x) => `export const ${n} = { a: "" }; ${n}.a = ${x};`, (n) => `${n}.a`],
  enum: [(n, x) => `export enum ${n} { A = (${x}).length, B }`, (n) => `${n}.B`],
  class: [(n, x) => `export class ${n} { get() { return ${x}; } }`, (n) => `new ${n}().get()`],
  instance: [
    (n, x) => `class C${n} { s = ${x}; get() { return this.s; } } export const ${n} = new C${n}();`,
    got,
  ],
  methods: [(n, x) => `export const ${n} = { get: () => ${x} };`, got],
  store: [
    (n, x) =>
      `function make${n}() { let s = ${x}; return { get: () => s, set(t) { s = t; } }; } export const ${n} = make${n}();`,
    got,
  ],
  assigned: [(n, x) => `export let ${n} = ""; ${n} += ${x};`, plain],
  singleton: [(n, x) => `let c${n}; export const ${n} = () => (c${n} ??= ${x});`, called],
  cache: [
    (n, x) =>
      `const c${n} = new Map(); export function ${n}() { let v = c${n}.get(1); if (!v) c${n}.set(1, (v = ${x})); return v; }`,
    called,
  ],
  accessors: [
    (n, x) => `const c${n} = {}; const get${n} = () => c${n}.v; const put${n} = (v) => { c${n}.v = v; };
      export function ${n}() { if (!get${n}()) put${n}(${x}); return get${n}(); }`,
    called,
  ],
  remembered: [(n, x) => `export const ${n} = () => remember("${n}", () => ${x});`, called],
  registered: [(n, x) => `export const ${n} = enrol(${x});`, plain],
  listener: [(n, x) => `export const ${n} = listen(() => ${x});`, plain],
};

const p = (x, c) => `html\`<p>\${${x}}\${${c}}</p>\``;
const tag = (n) => `h(${n})`;
const withHooks = (n, hooks, x, c) => `export function ${n}() { ${hooks} return ${p(x, c)}; }`;
const onPing = (x) => `const on = () => hear(${x}); addEventListener("ping", on);`;

/** The same for what renders. `c` is an expression that gives a child. */
export const VIEWS = {
  function: [(n, x, c) => withHooks(n, "", x, c), tag],
  jsx: [(n, x, c) => `export const ${n} = () => <p key={${x}}>{${x}}{${c}}</p>;`, (n) => `<${n} />`],
  memo: [(n, x, c) => `export const ${n} = memo(() => ${p(x, c)});`, tag],
  forwarded: [(n, x, c) => `const F${n} = () => ${p(x, c)}; export const ${n} = forwardRef(F${n});`, tag],
  wrapped: [
    (n, x, c) => `const w${n} = (C) => () => h(C); export const ${n} = w${n}(() => ${p(x, c)});`,
    tag,
  ],
  called: [(n, x, c) => `export const ${n} = () => ${p(x, c)};`, called],
  mapped: [(n, x, c) => `const R${n} = () => ${p(x, c)}; export const ${n} = [1].map(R${n});`, plain],
  table: [
    (n, x, c) => `const R${n} = () => ${p(x, c)}; export const ${n} = new Map([[1, R${n}]]);`,
    (n) => `h(${n}.get(1))`,
  ],
  boxed: [
    (n, x, c) =>
      `const R${n} = () => ${p(x, c)}; const b${n} = (f) => ({ f }); export const ${n} = b${n}(R${n});`,
    (n) => `${n}.f()`,
  ],
  compound: [(n, x, c) => `export const ${n} = () => h(${n}.Part); ${n}.Part = () => ${p(x, c)};`, tag],
  state: [(n, x, c) => withHooks(n, `const [s] = useState(${x});`, "s", c), tag],
  memoized: [(n, x, c) => withHooks(n, `const s = useMemo(() => ${x}, []);`, "s", c), tag],
  hook: [(n, x, c) => `const use${n} = () => useRef(${x}).current; ${withHooks(n, "", `use${n}()`, c)}`, tag],
  prop: [
    (n, x, c) =>
      `const I${n} = ({ s }) => h("i", null, useMemo(() => s, [])); export const ${n} = () => [h(I${n}, { s: ${x} }), ${c}];`,
    tag,
  ],
  effect: [
    (n, x, c) =>
      withHooks(
        n,
        `useLayoutEffect(() => { ${onPing(x)} return () => removeEventListener("ping", on); }, []);`,
        1,
        c,
      ),
    tag,
  ],
  leak: [(n, x, c) => withHooks(n, `useLayoutEffect(() => { ${onPing(x)} }, []);`, 1, c), tag],
  handler: [
    (n, x, c) => `export const ${n} = () => html\`<a onClick=\${() => hear(${x})} />\${${c}}\`;`,
    tag,
  ],
  context: [
    (n, x, c) => `const X${n} = createContext(${x}); ${withHooks(n, "", `useContext(X${n})`, c)}`,
    tag,
  ],
  class: [
    (n, x, c) => `export class ${n} extends Component { s = ${x}; on = () => hear(${x});
      componentDidMount() { addEventListener("ping", this.on); }
      componentWillUnmount() { removeEventListener("ping", this.on); }
      render() { return ${p("this.s", c)}; } }`,
    tag,
  ],
};
