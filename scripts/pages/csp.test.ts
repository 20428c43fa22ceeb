import assert from "node:assert/strict";
import { it } from "node:test";
import { hashSource, policyFor } from "./csp.ts";
import { policyFaults } from "./csp-faults.ts";
import { evaluatesText } from "./csp-needs.ts";
import { parsePage } from "./page.ts";

const policy = (page, code = "", own = {}) =>
  policyFor({ pages: [parsePage(page)], code: [code], inlineScripts: [], sources: [] }, own).text;

it("lists scripts that run, and not data", () => {
  const text = policy(
    `<script>a()\r\n</script><script type="application/json">1</script><script src="https://a.example/b.js"></script>`,
  );
  assert.ok(text.startsWith(`script-src 'self' ${hashSource("a()\n")} https://a.example;`), text);
});

it("tells code that evaluates text from code that does not", () => {
  for (const code of [
    `new Function("a",b)`,
    `x=Function(a)`,
    `eval(a)`,
    `(0,eval)(a)`,
    `window.eval (a)`,
    `Function.apply(null, a)`,
    `var Function = context.Function; Function(a, b)`,
    `(async function () {}).constructor`,
    "`${eval(a)}`",
    `Object.getPrototypeOf(async function(){}).constructor`,
  ])
    assert.ok(evaluatesText(code), code);
  for (const code of [
    `self||Function("return this")()`,
    `isFunction(a)`,
    `a.eval(b)`,
    `a instanceof Function`,
    `({ match: "^(Function(End)?|Function(?!s))" })`,
    `warn("Do not call eval(a)"); // new Function(a)`,
    `class A { eval(a) {} }`,
    `/eval(a)/.test(\`eval(a)\`)`,
    `new Function(""); eval("require")`,
    `Function.prototype.call`,
  ])
    assert.ok(!evaluatesText(code), code);
});

it("allows eval only for code that needs it, and not against the settings", () => {
  assert.match(policy("", "eval(a)"), /'unsafe-eval'/);
  assert.doesNotMatch(policy("", "eval(a)", { "script-src": [] }), /unsafe/);
  assert.match(
    policy("", "", { "img-src": ["data:"], "object-src": ["'none'"] }),
    /object-src 'none'; .*img-src data:$/,
  );
});

it("allows the origin from which a snippet adds a script", () => {
  const snippet = `<script>var s = document.createElement("script"); s.src = "https://widget.example/w.js?id=" + 1;</script>`;
  assert.match(policy(snippet), /script-src [^;]* https:\/\/widget\.example;/);
  assert.doesNotMatch(policy(`<script>fetch("https://api.example/")</script>`), /api\.example/);
});

it("gives script-src-elem what the page's scripts need", () => {
  const text = policy("<script>a()</script>", "", { "script-src-elem": ["https://a.example"] });
  assert.ok(text.endsWith(`script-src-elem 'self' ${hashSource("a()")} https://a.example`), text);
});

it("names what browsers would ignore in the setting", () => {
  for (const [own, fault] of [
    [{ "image-src": ["data:"] }, /do not know image-src/],
    [{ "img-src": ["self"] }, /single quotes: "'self'"/],
    [{ "img-src": ["'none'", "data:"] }, /ignore 'none'/],
    [{ "style-src": ["'unsafe-inline'", "'nonce-a'"] }, /ignore 'unsafe-inline'/],
    [{ "script-src": ["'strict-dynamic'"] }, /stops the page's own scripts/],
  ])
    assert.match([...policyFaults(own)].join(), fault);
  assert.deepEqual(
    [...policyFaults({ "style-src": ["'self'", "'unsafe-inline'"], "object-src": ["'none'"] })],
    [],
  );
});
