import { argumentsOf, lastName, memberReadFrom, type Node, stringOf } from "../../../js/nodes.ts";
import type { ModuleRecord } from "../../../js/record.ts";
import type { Reference } from "../../../js/references.ts";
import { variableOf } from "../../../js/scopes.ts";

const EVENTS = /^(install|activate|fetch|push|notificationclick|sync)$/;

/** Whether the URL goes to `serviceWorker.register`, or else its file listens to what only a service worker hears. */
export function isServiceWorker(
  { syntax }: ModuleRecord,
  { whole }: Reference,
  worker: ModuleRecord,
): boolean {
  const isRegistered = syntax.nodesOf("CallExpression").some(({ callee, arguments: [url] }) => {
    const isCall =
      callee.type === "MemberExpression" &&
      lastName(callee) === "register" &&
      lastName(callee.object) === "serviceWorker";
    const name = url?.type === "MemberExpression" ? url.object : url;
    const given = (name && variableOf(name)?.declarations[0]?.parent) || url;
    return isCall && given && given.start <= whole.start && whole.end <= given.end;
  });
  const listens = (call: Node): boolean => EVENTS.test(stringOf(argumentsOf(call)?.[0]) ?? "");
  const scopes = ["self", "globalThis"].flatMap((name) => worker.usesOfGlobal(name));
  const listeners = scopes.flatMap((use) => (memberReadFrom(use) === "addEventListener" ? use.parent! : []));
  return isRegistered || [...listeners, ...worker.usesOfGlobal("addEventListener")].some(listens);
}
