import { expect } from "chai";
import { h, render } from "preact";
import { useTheme } from "./theme.ts";

describe("useTheme", () => {
  afterEach(() => localStorage.removeItem("bivy-theme"));

  function mount() {
    const element = document.createElement("div");
    function Switch() {
      const [, choose] = useTheme(element);
      return h("button", { onClick: () => choose("dark") });
    }
    render(h(Switch, {}), element);
    return element;
  }

  it("marks the element, and remembers a choice", async () => {
    const element = mount();
    expect(element.dataset.theme).to.equal("system");
    element.firstChild.click();
    await new Promise((rendered) => setTimeout(rendered));
    expect([element.dataset.theme, mount().dataset.theme]).to.eql(["dark", "dark"]);
  });

  it("ignores a stored value that is no theme", () => {
    localStorage.setItem("bivy-theme", "sepia");
    expect(mount().dataset.theme).to.equal("system");
  });
});
