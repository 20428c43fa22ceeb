// Swaps components where they stand. Preact only ever sees a component's first version as an element's type, so it keeps
// the instance and its DOM, also for elements that were made before the save. The instance then runs the latest version.
import { options as publicOptions, type VNode } from "preact";
import {
  arePropsEquivalent,
  hasLastingEffect,
  type Instance,
  refreshHooks,
  remount,
  resetHooks,
  type Type,
  upgrade,
} from "./hot-instances.ts";
import { type Candidate, candidates, hooks } from "./hot-modules.ts";

type Element = VNode & { __c?: Instance };
const options = publicOptions as typeof publicOptions & {
  __r?(vnode: Element): void; // before a render
  __h?(instance: Instance, index: number, kind: number): void; // at each hook
  __e(error: unknown, vnode: Element, ...rest: unknown[]): void; // on an error
};

/** All versions of one component. */
interface Family {
  id: string;
  first: Type;
  current: Type;
  /** A version that waits for the other modules of its save. */
  next?: Type;
  needsRefresh?: boolean;
  needsReset?: boolean;
}

const STATICS = [
  "displayName",
  "defaultProps",
  "contextType",
  "getDerivedStateFromProps",
  "getDerivedStateFromError",
];

const familyById = new Map<string, Family>();
const familyOf = new WeakMap<object, Family>();
const mounted = new Map<Instance, { type: Type; hookKinds: number[]; props: unknown }>();
/** The types that have been rendered to a string, which stays as it is. */
const inStrings = new WeakSet<Type>();
const failed = new Set<Instance>();
/** Set from the first swap on. */
let onSwapError: ((error: unknown) => void) | undefined;
let isSwapping = false;
let isStopped = false;

/** The type that Preact is about to call, and by id, the types whose renders have called each component. */
let rendering: Type | undefined;
const callers = new Map<string, Set<Type | undefined>>();

const isClass = (type: Type): boolean => Boolean(type.prototype?.render);

function registerCandidate({ id, value, needsRefresh, needsReset }: Candidate): void {
  if (typeof value !== "function" || familyOf.has(value)) return;
  const type: Type = value;
  const known = familyById.get(id);
  const isSameKind = known && isClass(known.first) === isClass(type);
  const family = isSameKind ? known : { id, first: type, current: type };
  if (family === known) {
    known.next = type;
    known.needsRefresh ||= needsRefresh;
    known.needsReset ||= needsReset;
  }
  familyById.set(id, family);
  familyOf.set(type, family);
}

function swap(onError: (error: unknown) => void): boolean {
  onSwapError = onError;
  isSwapping = true;
  setTimeout(() => (isSwapping = false));
  let isShown = false;
  const remounting = new Map<Instance, boolean>();
  for (const [instance, { type, hookKinds }] of mounted) {
    const { next, needsRefresh, needsReset } = familyOf.get(type) ?? {};
    if (next && isClass(next)) remounting.set(instance, !needsReset);
    else if (needsReset) resetHooks(instance);
    else if (needsRefresh) refreshHooks(instance, hookKinds);
    if (!failed.delete(instance) && !next) continue;
    instance.forceUpdate();
    isShown = true;
  }
  // Before the first version, whose prototype they may have, gets the new methods.
  for (const [instance, keepsData] of remounting) {
    try {
      remount(instance, familyOf.get(mounted.get(instance)!.type)!.next!, keepsData);
    } catch (error) {
      onError(error);
    }
  }
  for (const family of familyById.values()) {
    const { first, next } = family;
    if (family.needsRefresh && inStrings.has(first)) hooks.reload?.("string", family.id);
    if (!next) continue;
    Object.assign(family, { current: next, next: undefined, needsRefresh: false, needsReset: false });
    // Preact reads these from the first version, before an instance can be brought up to date.
    copyMembers(next, first, STATICS);
    if (!isClass(next)) continue;
    const methods = [next.prototype, first.prototype].flatMap(Object.getOwnPropertyNames);
    copyMembers(
      next.prototype,
      first.prototype,
      methods.filter((name) => name !== "constructor"),
    );
    Object.setPrototypeOf(first.prototype, Object.getPrototypeOf(next.prototype));
  }
  return isShown;
}

function copyMembers(from: object, to: object, names: string[]): void {
  for (const name of names) {
    const member = Object.getOwnPropertyDescriptor(from, name);
    if (member) Reflect.defineProperty(to, name, member);
    else Reflect.deleteProperty(to, name);
  }
}

const { vnode: onElement, __r: onRender, __h: onHook, __e: onError, unmount: onUnmount } = options;

options.vnode = (vnode) => {
  if (typeof vnode.type === "function") vnode.type = (familyOf.get(vnode.type)?.first as never) ?? vnode.type;
  onElement?.(vnode);
};

options.__r = (vnode) => {
  const instance = vnode.__c!;
  const type = vnode.type as Type;
  const current = familyOf.get(type)?.current;
  if (current && instance.constructor !== current) {
    if (isClass(current)) upgrade(instance, current, false);
    else instance.constructor = current;
  }
  rendering = type;
  const known = mounted.get(instance);
  // An effect or a memo may have used a prop that the save has changed.
  if (
    isSwapping &&
    known &&
    current &&
    !arePropsEquivalent(known.props, vnode.props, (value) => familyOf.has(value))
  )
    refreshHooks(instance, known.hookKinds);
  if (known) known.props = vnode.props;
  else if (Reflect.get(instance, "__P")) mounted.set(instance, { type, hookKinds: [], props: vnode.props });
  else inStrings.add(type);
  onRender?.(vnode);
};

options.__h = (instance, index, kind) => {
  const kinds = mounted.get(instance)?.hookKinds;
  if (kinds) kinds[index] = kind;
  onHook?.(instance, index, kind);
};

options.__e = (error, vnode, ...rest) => {
  if (typeof Object(error).then === "function") return onError(error, vnode, ...rest);
  if (vnode.__c) failed.add(vnode.__c);
  // An error in a save must not reach an error boundary, which would take the state with it.
  if (isSwapping) return onSwapError!(error);
  try {
    onError(error, vnode, ...rest);
    // A boundary has caught it, and would go on showing it after a correction.
    isStopped = true;
  } catch (uncaught) {
    // While the code is being edited, the rest of the tree renders on, so that a correction finds it whole.
    if (onSwapError) return onSwapError(uncaught);
    isStopped = true;
    throw uncaught;
  }
};

options.unmount = (vnode: Element) => {
  const family = familyOf.get(vnode.type as Type);
  if (isSwapping && family && vnode.__c && hasLastingEffect(vnode.__c))
    hooks.reload?.("lasting effect", family.id);
  mounted.delete(vnode.__c!);
  failed.delete(vnode.__c!);
  onUnmount?.(vnode);
};

hooks.onCall = (id) => {
  const types = callers.get(id) ?? callers.set(id, new Set()).get(id)!;
  const isNew = types.size < types.add(rendering).size;
  rendering = undefined;
  if (isNew) hooks.onPlainCall?.();
};
hooks.wasCalledPlainly = (id) => [...(callers.get(id) ?? [])].some((type) => familyOf.get(type!)?.id !== id);
hooks.swap = swap;
hooks.firstVersionOf = (component) => familyOf.get(component as object)?.first;
hooks.isStopped = () => isStopped;
hooks.registerCandidates = () => candidates.splice(0).forEach(registerCandidate);
hooks.registerCandidates();
