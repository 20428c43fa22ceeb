import { expect } from "chai";
import fc from "fast-check";
import { hashRoutes, memoryRoutes, pageRoutes } from "./routes.ts";

const AWKWARD = [
  "",
  ".",
  "..",
  "a/b",
  "a\\b",
  "%2F",
  "~",
  "~2E",
  "?#",
  " a ",
  "index.html",
  "Zoë 😀",
  "\uD800",
  "\0",
];
const anyRoute = fc.array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: "binary" })), {
  maxLength: 3,
});

describe("routes", () => {
  const home = location.href;
  const added = [];
  afterEach(() => {
    for (const element of added.splice(0)) element.remove();
    history.replaceState(null, "", home);
  });

  function markForPaths() {
    added.push(Object.assign(document.createElement("base"), { href: "/app/" }));
    added.push(Object.assign(document.createElement("meta"), { name: "routes", content: "path" }));
    document.head.prepend(...added);
  }

  function expectAnyRouteSurvives(routes) {
    const survives = (route) => {
      history.replaceState(null, "", routes.href(route));
      expect(routes.current()).to.eql(route);
    };
    survives(AWKWARD);
    // Browsers ignore a page that changes its URL hundreds of times.
    fc.assert(fc.property(anyRoute, survives), { seed: 3, numRuns: 40 });
  }

  it("keeps any strings in the hash", () => {
    expect(pageRoutes().href(["2026-07", "Zoë"])).to.equal("#/2026-07/Zo%C3%AB");
    expectAnyRouteSurvives(pageRoutes());
  });

  it("keeps any strings in a path below the base, which ends in a slash", () => {
    markForPaths();
    const routes = pageRoutes();
    expect([routes.href([]), routes.href(["..", "a/b"])]).to.eql(["/app/", "/app/~2E~2E/a~2Fb/"]);
    expectAnyRouteSurvives(routes);
    history.replaceState(null, "", "/app/index.html");
    expect(routes.current()).to.eql([]);
  });

  it("takes a mistyped URL for an unknown route", () => {
    history.replaceState(null, "", "#/100%");
    expect(hashRoutes().current()).to.eql(["100%"]);
  });

  it("tells subscribers of each move, Back included, and adds no entry for staying", async () => {
    const routes = hashRoutes();
    const seen = [];
    const unsubscribe = routes.subscribe(() => seen.push(routes.current().join()));
    for (const segment of ["a", "b", "b"]) routes.go([segment]);
    history.back();
    await new Promise((moved) => addEventListener("popstate", moved, { once: true }));
    unsubscribe();
    routes.go(["c"]);
    expect(seen).to.eql(["a", "b", "a"]);
  });

  it("leaves the URL alone in memory", () => {
    const routes = memoryRoutes();
    routes.go(["a"]);
    expect([routes.current(), routes.href(["a"]), location.href]).to.eql([["a"], undefined, home]);
  });
});
