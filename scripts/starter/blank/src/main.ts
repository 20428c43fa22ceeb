import { html } from "htm/preact";
import { render } from "preact";
import { Counter } from "./counter.ts";

render(html`<${Counter} title="Hello" />`, document.querySelector("#app")!);
