import { expect } from "chai";
import { html } from "htm/preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { startIslands } from "./islands.ts";

let page, stop, errors, loads, unmounts, open;
const realReportError = window.reportError;

function Counter({ start = 0, limit = Infinity }) {
  const [count, setCount] = useState(start);
  useLayoutEffect(() => () => unmounts++, []);
  if (count > limit) throw new Error("Too many");
  return html`<button onClick=${() => setCount(count + 1)}>Add</button><output>${count}</output>`;
}

function Form() {
  const [[first, last, isNew], setFields] = useState(["", "", false]);
  const [sent, setSent] = useState("");
  const send = (event) => (event.preventDefault(), setSent(`${first} ${last} ${isNew}`));
  return html`<form onSubmit=${send}>
    <input value=${first} onInput=${(event) => setFields([event.target.value, last, isNew])} />
    <input value=${last} onInput=${(event) => setFields([first, event.target.value, isNew])} />
    <input
      type="checkbox"
      checked=${isNew}
      onChange=${(event) => setFields([first, last, event.target.checked])}
    />
    <output>${sent}</output>
  </form>`;
}

const Article = ({ body }) => html`<article dangerouslySetInnerHTML=${{ __html: body }} />`;

const json = (props) =>
  `<script type="application/json">${JSON.stringify(props).replaceAll("<", "\\u003c")}</script>`;
const COUNTER = "\n  <button>Add</button>\n  <output>0</output>\n";
const island = (name, wake, inside = COUNTER) =>
  `<div data-island="${name}" data-wake="${wake}">${inside}</div>`;
const one = (selector) => page.querySelector(selector);
const all = (selector) => [...page.querySelectorAll(selector)];
const states = () => all("[data-island]").map((host) => host.dataset.islandState);
const pause = () => new Promise((later) => setTimeout(later, 10));

async function until(read, expected) {
  for (let tries = 0; tries < 500 && JSON.stringify(read()) !== JSON.stringify(expected); tries++)
    await pause();
  expect(read()).to.deep.equal(expected);
}

function start(markup) {
  page.innerHTML = markup;
  const gate = new Promise((resolve) => (open = resolve));
  const loaders = {
    counter: async () => (loads++, { default: Counter }),
    slow: () => gate.then(() => Counter),
    form: () => gate.then(() => Form),
    article: async () => Article,
    offline: () => Promise.reject(new Error("No network")),
    empty: async () => ({}),
  };
  stop = startIslands(loaders, page);
}

describe("islands", function () {
  this.timeout(20_000);
  beforeEach(() => {
    page = document.body.appendChild(document.createElement("div"));
    [errors, loads, unmounts] = [[], 0, 0];
    window.reportError = (error) => errors.push(error.message);
  });
  afterEach(() => {
    stop();
    page.remove();
    window.reportError = realReportError;
  });

  it("hydrates several roots in place, with their props, and keeps the focus", async () => {
    start(
      `<div data-island="counter">${json({ start: 5 })}\n <button>Add</button>\n <output>5</output>\n</div>`,
    );
    const before = all("button, output");
    before[0].focus();
    await until(states, ["awake"]);
    expect(all("button, output")).to.have.ordered.members(before);
    expect(document.activeElement).to.equal(before[0]);
    before[0].click();
    await until(() => one("div").innerText, "Add6");
  });

  it("wakes when idle, but not before an interaction or while out of sight", async () => {
    start(
      island("counter", "interaction") +
        `<section hidden>${island("counter", "visible")}</section>` +
        island("counter", "idle"),
    );
    await until(states, [undefined, undefined, "awake"]);
    expect(loads).to.equal(1);
  });

  it("holds clicks while it loads, and the page sees each once", async () => {
    start(island("slow", "interaction"));
    let seen = 0;
    page.addEventListener("click", () => seen++);
    for (let click = 0; click < 3; click++) one("button").click();
    expect(seen).to.equal(0);
    open();
    await until(() => one("output").textContent, "3");
    expect(seen).to.equal(3);
  });

  it("keeps what was typed, ticked and submitted while it loads", async () => {
    start(
      island(
        "form",
        "load",
        '<form> <input /> <input /> <input type="checkbox" /> <output></output> </form>',
      ),
    );
    const [first, last, box] = all("input");
    for (const [field, value] of [
      [first, "A"],
      [first, "Ada"],
      [last, "King"],
    ]) {
      field.value = value;
      field.dispatchEvent(new InputEvent("input", { bubbles: true }));
    }
    box.click();
    one("form").requestSubmit();
    open();
    await until(() => one("output").textContent, "Ada King true");
    expect([first.value, last.value, box.checked]).to.deep.equal(["Ada", "King", true]);
  });

  it("fills an empty island, and replaces stand-ins", async () => {
    start(
      ["", "Loading…", '<button class="grey" data-placeholder>Wait</button>']
        .map((inside) => island("counter", "load", inside))
        .join(""),
    );
    await until(
      () => all("div").map((host) => host.innerHTML),
      Array(3).fill("<button>Add</button><output>0</output>"),
    );
  });

  for (const isRendered of [true, false]) {
    it(`wakes a placeholder in an HTML string that ${isRendered ? "the server" : "an island"} renders`, async () => {
      const body = `<p><b>one</b>\n<i>two</i></p>${island("counter", "interaction")}`;
      start(island("article", "load", json({ body }) + (isRendered ? `<article>${body}</article>` : "")));
      await until(states, ["awake", undefined]);
      one("button").click();
      await until(() => one("output").textContent, "1");
      expect(one("p").innerText).to.equal("one two");
    });
  }

  it("wakes islands added later, and unmounts those removed", async () => {
    start("");
    page.innerHTML = `<section>${island("counter", "load")}</section>${island("counter", "load")}`;
    await until(states, ["awake", "awake"]);
    one("section").remove();
    await until(() => unmounts, 1);
    stop();
    expect(unmounts).to.equal(2);
  });

  it("keeps its state when moved, and starts afresh when put back or copied", async () => {
    start(island("counter", "interaction", json({ start: 5 }) + COUNTER));
    const host = one("div");
    const counts = () => all("output").map((output) => output.textContent);
    one("button").click();
    await until(counts, ["6"]);
    page.append(host, host.cloneNode(true));
    await until(counts, ["6", "5"]);
    host.remove();
    await until(() => unmounts, 1);
    page.append(host);
    await until(counts, ["5", "5"]);
  });

  it("does not mount an island that is removed while it loads", async () => {
    start(island("slow", "load") + island("slow", "load"));
    const gone = one("div");
    gone.remove();
    await pause();
    open();
    await until(states, ["awake"]);
    expect(gone.innerHTML).to.equal(COUNTER);
  });

  const script = (text) => `<script type="application/json">${text}</script>`;
  for (const [name, wake, props, message] of [
    ["absent", "load", "", 'The island "absent" failed. It has no loader'],
    ["constructor", "load", "", "no loader"],
    ["offline", "load", "", "No network"],
    ["empty", "load", "", "default export"],
    ["counter", "soon", "", 'data-wake is "soon"'],
    ["counter", "load", script("{&quot;a&quot;: 1}"), "not JSON"],
    ["counter", "load", script("[1]"), "must be a JSON object"],
    ["counter", "load", json({ limit: -1 }), "Too many"],
  ]) {
    it(`says ${message}, keeps that island's markup, and wakes the rest`, async () => {
      start(island(name, wake, props + COUNTER) + island("counter", "load", script("[]") + COUNTER));
      await until(states, ["failed", "awake"]);
      expect(errors).to.have.length(1);
      expect(errors[0]).to.include(message);
      expect(one("div").innerHTML).to.equal(props + COUNTER);
    });
  }

  it("lets a held click have its usual effect if the island fails", async () => {
    start(island("offline", "interaction", "<details><summary>More</summary></details>"));
    one("summary").click();
    await until(() => one("details").open, true);
  });

  it("updates the others when one throws later on", async () => {
    start(island("counter", "load", json({ limit: 0 }) + COUNTER) + island("counter", "load"));
    await until(states, ["awake", "awake"]);
    for (const button of all("button")) button.click();
    await until(states, ["failed", "awake"]);
    expect(all("output").map((output) => output.textContent)).to.deep.equal(["0", "1"]);
  });
});
