import { expect } from "chai";
import { html } from "htm/preact";
import { render } from "preact";
import { act } from "preact/test-utils";
import { Counter } from "./counter.ts";

it("counts clicks", async () => {
  const container = document.createElement("div");
  render(html`<${Counter} title="Test" />`, container);
  const button = container.querySelector("button")!;
  await act(() => button.click());
  expect(button.textContent).to.equal("Clicks: 1");
});
