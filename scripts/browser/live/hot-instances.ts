// Brings a mounted component's hooks or fields into line with its new code.
import { lastingEffects } from "./hot-modules.ts";

// Preact's short names for its internals, which are the same in versions 10 and 11.
interface Hook {
  __?: unknown; // its value
  __H?: unknown[]; // its dependencies
  __c?: unknown; // an effect's cleanup
}
export interface Instance {
  constructor: Type;
  props: unknown;
  context: unknown;
  forceUpdate(): void;
  componentDidMount?(): void;
  componentWillUnmount?(): void;
  __h: (() => void)[]; // what to call after the render
  __H?: { __: Hook[]; __h: Hook[] }; // its hooks, and the effects that wait
}

export type Type = Function;

const EFFECTS = [3, 4, 6];
const [MEMO, CALLBACK] = [7, 8];

export const hasLastingEffect = ({ __H }: Instance): boolean =>
  __H?.__.some((hook) => lastingEffects.has(hook.__ as object)) ?? false;

export function resetHooks(instance: Instance): void {
  const hooks = instance.__H?.__ ?? [];
  instance.__H &&= { __: [], __h: [] };
  for (const { __c: cleanup } of hooks) if (typeof cleanup === "function") cleanup();
}

/** Effects and memos run again, as their code may be new. State, refs and signals stay. */
export function refreshHooks(instance: Instance, kinds: number[]): void {
  const hooks = instance.__H?.__ ?? [];
  const models = hooks.filter((hook, at) => kinds[at] === MEMO && isModel(hook.__)).map((hook) => hook.__);
  for (const [at, hook] of hooks.entries()) {
    const isStale = EFFECTS.includes(kinds[at]!)
      ? // An effect on a model alone is the one that disposes of it.
        !(hook.__H?.length === 1 && models.includes(hook.__H[0])) && !lastingEffects.has(hook.__ as object)
      : kinds[at] === CALLBACK || (kinds[at] === MEMO && !isSignal(hook.__) && !models.includes(hook.__));
    if (isStale) hook.__H = undefined;
  }
}

/** `useSignal` and `useModel` keep theirs in a memo. A computed signal, which has no setter, holds no state. */
function isSignal(value: unknown): boolean {
  const isBranded = Object(value).brand === Symbol.for("preact-signals");
  return isBranded && Boolean(Object.getOwnPropertyDescriptor(Object.getPrototypeOf(value), "value")?.set);
}

function isModel(value: unknown): boolean {
  const dispose: symbol | undefined = Reflect.get(Symbol, "dispose");
  return dispose !== undefined && dispose in Object(value) && Object.values(value as object).some(isSignal);
}

/** Runs a class's new constructor on an instance that exists, so that its handlers are new and still bound to it. */
export function upgrade(instance: Instance, type: Type, keepsData: boolean): void {
  const data = Object.entries(instance).filter(([, value]) => keepsData && typeof value !== "function");
  const base = Object.getPrototypeOf(type);
  Object.setPrototypeOf(instance, type.prototype);
  Object.setPrototypeOf(type, function standIn() {
    return instance;
  });
  try {
    Reflect.construct(type, [instance.props, instance.context]);
  } finally {
    Object.setPrototypeOf(type, base);
  }
  const state = { ...Reflect.get(instance, "state"), ...(keepsData && Reflect.get(instance, "__s")) };
  // `__s` is the state for the next render.
  Object.assign(instance, Object.fromEntries(data), { __s: state });
}

/** What a class has set up as it mounted holds its old handlers, so it takes that down and sets it up again. */
export function remount(instance: Instance, type: Type, keepsData: boolean): void {
  instance.componentWillUnmount?.();
  upgrade(instance, type, keepsData);
  instance.__h.push(() => instance.componentDidMount?.());
}

/** Whether two props would make a component do the same. A function that is written inline is new at each render. */
export function arePropsEquivalent(
  a: unknown,
  b: unknown,
  isTopLevel: (value: object) => boolean,
  depth = 4,
): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a === "function" && typeof b === "function") return !isTopLevel(b) && `${a}` === `${b}`;
  const isPlain = (value: object): boolean =>
    Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (!isPlain(a) || !isPlain(b)) return a.constructor === b.constructor;
  // An element is rendered, and so shows its changes by itself.
  if (depth === 0 || "__v" in b) return true;
  const [one, other] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys({ ...one, ...other }).filter((key) => key !== "children");
  return keys.every((key) => arePropsEquivalent(one![key], other![key], isTopLevel, depth - 1));
}
