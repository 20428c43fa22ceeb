import { expect } from "chai";
import { h, render } from "preact";
import { lazy } from "./lazy.ts";

const Greeting = ({ name }) => `Hello, ${name}`;

function show(Component) {
  const element = document.createElement("div");
  render(h(Component, { name: "Zoë" }), element);
  return element;
}

const textOnChange = (element) =>
  new Promise((resolve) =>
    new MutationObserver(() => resolve(element.textContent)).observe(element, { childList: true }),
  );

describe("lazy", () => {
  it("loads when first shown, and is there at once after that", async () => {
    let loads = 0;
    const Lazy = lazy(async () => (loads++, Greeting));
    expect(loads).to.equal(0);
    expect(await textOnChange(show(Lazy))).to.equal("Hello, Zoë");
    expect(show(Lazy).textContent).to.equal("Hello, Zoë");
  });

  it("shows a failure, and tries again at the next showing", async () => {
    let isOnline = false;
    const Lazy = lazy(
      async () => (isOnline ? Greeting : Promise.reject(new Error("Offline"))),
      (error) => error.message,
    );
    expect(await textOnChange(show(Lazy))).to.equal("Offline");
    isOnline = true;
    expect(await textOnChange(show(Lazy))).to.equal("Hello, Zoë");
  });
});
