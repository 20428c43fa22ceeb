import { addStyle } from "./style.ts";

const APP = "[data-bivy-app]";

/** Adds a sheet that was written for a whole page, such that it styles only the app's own element. */
export function addScopedStyle(css: string, name: string): string {
  // The rules are changed in place: written out again, a shorthand that uses var() can lose its value.
  addStyle(css, name);
  const { sheet } = document.head.lastElementChild as HTMLStyleElement;
  if (sheet) scope(sheet.cssRules);
  return css;
}

function scope(rules: CSSRuleList): void {
  for (const rule of rules) {
    if (rule instanceof CSSStyleRule)
      rule.selectorText = splitList(rule.selectorText).map(scopeSelector).join();
    else if (rule instanceof CSSGroupingRule) scope(rule.cssRules);
  }
}

/** "body > p" becomes "[data-bivy-app] > p", and "p" becomes "[data-bivy-app] p". */
function scopeSelector(selector: string): string {
  const page = /^(?::root|html|body)(?![\w-])((?:[^\s>(]|\([^)]*\))*)(?:[\s>]+body(?![\w-]))?/;
  const wrapped = /^:(?:where|is)\((?:[^()]*,\s*)?(?::root|html|body)\s*(?:,[^()]*)?\)/;
  if (wrapped.test(selector)) return selector.replace(wrapped, `:where(${APP})`);
  return page.test(selector) ? selector.replace(page, `${APP}$1`) : `${APP} ${selector}`;
}

function splitList(list: string): string[] {
  const selectors = [""];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:[^"\\]|\\.)*"|\\.|./gs)) {
    depth += Number(token === "(") - Number(token === ")");
    if (token === "," && depth === 0) selectors.push("");
    else selectors[selectors.length - 1] += token;
  }
  return selectors.map((selector) => selector.trim());
}
