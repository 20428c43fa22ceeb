// Real npm packages, imported as their READMEs show, with no settings.
// A case is [id, kind, packages, module source, expected default export]. The page offers `until(fn)` and `box()`.
export default [
  // ES modules
  ["nanoid", "esm", "nanoid@6.0.2", `import { nanoid } from "nanoid"; export default nanoid(9).length;`, 9],
  [
    "d3",
    "esm",
    "d3@7.9.2",
    `import * as d3 from "d3"; export default d3.scaleLinear([0, 10], [0, 200])(4);`,
    80,
  ],
  [
    "lodash-es",
    "esm",
    "lodash-es@4.18.1",
    `import { chunk } from "lodash-es"; export default chunk([1, 2, 3], 2);`,
    [[1, 2], [3]],
  ],
  [
    "chalk",
    "esm",
    "chalk@5.6.2",
    `import { Chalk } from "chalk"; export default new Chalk({ level: 0 }).red("a");`,
    "a",
  ],
  [
    "rxjs",
    "esm",
    "rxjs@7.8.2",
    `import { of, firstValueFrom } from "rxjs"; import { map } from "rxjs/operators";
    export default firstValueFrom(of(2).pipe(map((n) => n * 3)));`,
    6,
  ],
  [
    "chart.js",
    "esm",
    "chart.js@4.6.1",
    `import Chart from "chart.js/auto";
    const canvas = box().appendChild(document.createElement("canvas"));
    export default new Chart(canvas, { type: "bar", data: { labels: ["a", "b"], datasets: [{ data: [1, 2] }] } }).getDatasetMeta(0).data.length;`,
    2,
  ],
  [
    "faker-js",
    "esm",
    "@faker-js/faker@9.9.0",
    `import { faker } from "@faker-js/faker/locale/en"; export default faker.string.alpha(5).length;`,
    5,
  ],
  [
    "socket.io-client",
    "esm",
    "socket.io-client@4.8.4",
    `import { io } from "socket.io-client"; export default io({ autoConnect: false }).connected;`,
    false,
  ],
  [
    "alpine",
    "esm",
    "alpinejs@3.17.5",
    `import Alpine from "alpinejs"; const el = box();
    el.innerHTML = '<p x-data="{ n: 4 }" x-text="n"></p>'; Alpine.start(); export default until(() => el.textContent);`,
    "4",
  ],
  [
    "axios",
    "esm",
    "axios@1.21.1",
    `import axios from "axios"; export default axios.getUri({ url: "/a", params: { b: 1 } });`,
    "/a?b=1",
  ],

  // One instance behind several specifiers
  [
    "signals",
    "instance",
    "preact@11.3.0 htm@3.1.1 @preact/signals@2.11.4",
    `import { render } from "preact"; import { html } from "htm/preact"; import { signal } from "@preact/signals";
    const n = signal(1), el = box(), View = () => html\`<b>\${n.value}</b>\`; render(html\`<\${View} />\`, el); n.value = 2;
    export default until(() => el.textContent === "2");`,
    true,
  ],
  [
    "lit",
    "instance",
    "lit@3.3.3",
    `import { html, render } from "lit"; import { repeat } from "lit/directives/repeat.js";
    const el = box(); render(html\`\${repeat([1, 2], (n) => html\`<i>\${n}</i>\`)}\`, el); export default el.textContent;`,
    "12",
  ],
  [
    "three",
    "instance",
    "three@0.187.0",
    `import * as THREE from "three"; import { OrbitControls } from "three/addons/controls/OrbitControls.js";
    export default new OrbitControls(new THREE.PerspectiveCamera(), box()).target instanceof THREE.Vector3;`,
    true,
  ],
  [
    "codemirror",
    "instance",
    "codemirror@6.0.2 @codemirror/lang-javascript@6.2.5",
    `import { EditorView, basicSetup } from "codemirror"; import { javascript } from "@codemirror/lang-javascript";
    export default new EditorView({ doc: "let a", extensions: [basicSetup, javascript()], parent: box() }).state.doc.length;`,
    5,
  ],
  [
    "moment-locale",
    "instance",
    "moment@2.30.1",
    `import moment from "moment"; import "moment/locale/de";
    export default moment("2023-03-01").locale("de").format("MMMM");`,
    "März",
  ],
  [
    "two-versions",
    "instance",
    "lodash@4.18.1 lodash3@npm:lodash@3.10.1",
    `import four from "lodash"; import three from "lodash3"; export default [four.VERSION, three.VERSION];`,
    ["4.18.1", "3.10.1"],
  ],

  // Code that expects Node's globals or built-in modules
  [
    "vue",
    "node-globals",
    "vue@3.5.47",
    `import { createApp, h } from "vue"; const el = box(); createApp({ render: () => h("p", "hi") }).mount(el); export default el.textContent;`,
    "hi",
  ],
  [
    "tippy",
    "node-globals",
    "tippy.js@6.3.7",
    `import tippy from "tippy.js"; export default tippy(box(), { content: "tip" }).props.content;`,
    "tip",
  ],
  [
    "immer",
    "node-globals",
    "immer@11.2.10",
    `import { produce } from "immer"; export default produce({ a: 1 }, (d) => { d.a = 2; });`,
    { a: 2 },
  ],
  [
    "sockjs",
    "node-globals",
    "sockjs-client@1.6.1",
    `import SockJS from "sockjs-client"; export default SockJS.CLOSED;`,
    3,
  ],
  [
    "csv-parse",
    "node-globals",
    "csv-parse@7.0.3 buffer@6.0.3",
    `import { parse } from "csv-parse/sync"; export default parse("a,b\\n1,2");`,
    [
      ["a", "b"],
      ["1", "2"],
    ],
  ],

  // CommonJS and UMD
  [
    "react",
    "commonjs",
    "react@19.3.1 react-dom@19.3.1",
    `import { createElement, useState } from "react"; import { createRoot } from "react-dom/client";
    const el = box(); createRoot(el).render(createElement(() => useState("ok")[0])); export default until(() => el.textContent);`,
    "ok",
  ],
  [
    "mdi-react",
    "commonjs",
    "@mdi/react@1.6.1 react@19.3.1 react-dom@19.3.1",
    `import Icon from "@mdi/react"; import { createElement } from "react"; import { createRoot } from "react-dom/client";
    const el = box(); createRoot(el).render(createElement(Icon, { path: "M0 0" })); export default until(() => el.querySelector("path")?.getAttribute("d"));`,
    "M0 0",
  ],
  [
    "lodash",
    "commonjs",
    "lodash@4.18.1",
    `import { sum } from "lodash"; import range from "lodash/range"; export default sum(range(4));`,
    6,
  ],
  [
    "escape-html",
    "commonjs",
    "escape-html@1.0.3",
    `import escape from "escape-html"; export default escape("<");`,
    "&lt;",
  ],
  [
    "qs",
    "commonjs",
    "qs@6.17.1",
    `import qs, { parse } from "qs"; export default [qs.stringify({ a: 1 }), parse("b[c]=2")];`,
    ["a=1", { b: { c: "2" } }],
  ],
  [
    "crypto-js",
    "commonjs",
    "crypto-js@4.2.0",
    `import CryptoJS from "crypto-js"; import md5 from "crypto-js/md5"; export default md5("a").toString(CryptoJS.enc.Hex);`,
    "0cc175b9c0f1b6a831c399e269772661",
  ],
  [
    "rework-css",
    "commonjs",
    "css@3.0.0",
    `import parse from "css/lib/parse"; export default parse("a{b:c}").stylesheet.rules[0].selectors;`,
    ["a"],
  ],
  [
    "packery",
    "commonjs",
    "packery@2.1.2",
    `import Packery from "packery"; const el = box(); el.innerHTML = "<p>a</p><p>b</p>"; export default new Packery(el).items.length;`,
    2,
  ],
  [
    "prism",
    "commonjs",
    "prismjs@1.30.0",
    `import Prism from "prismjs"; import "prismjs/components/prism-python";
    export default Prism.highlight("def", Prism.languages.python, "python");`,
    '<span class="token keyword">def</span>',
  ],
  [
    "slick",
    "commonjs",
    "jquery@3.7.1 slick-carousel@1.8.1",
    `import $ from "jquery"; import "slick-carousel"; export default typeof $.fn.slick;`,
    "function",
  ],
  [
    "markercluster",
    "commonjs",
    "leaflet@1.9.4 leaflet.markercluster@1.5.3",
    `import L from "leaflet"; import "leaflet.markercluster"; export default L.markerClusterGroup().getLayers();`,
    [],
  ],

  // AMD only
  [
    "mout-amd",
    "amd",
    "mout@1.2.4",
    `import unique from "mout/src/array/unique"; export default unique([1, 1, 2]);`,
    [1, 2],
  ],
  [
    "jquery-ui",
    "amd",
    "jquery@3.7.1 jquery-ui@1.14.2",
    `import $ from "jquery"; import "jquery-ui/ui/widgets/progressbar";
    export default $(box()).progressbar({ value: 30 }).attr("aria-valuenow");`,
    "30",
  ],

  // Classic scripts: they need sloppy mode, `this === window` and top-level `var` as a global
  [
    "qrcodejs",
    "classic",
    "qrcodejs@1.0.0",
    `import "qrcodejs/qrcode.js"; const el = box(); new window.QRCode(el, "a"); export default el.querySelectorAll("canvas").length;`,
    1,
  ],
  [
    "particles",
    "classic",
    "particles.js@2.0.0",
    `import "particles.js"; box().id = "dots"; window.particlesJS("dots", { particles: { number: { value: 3, density: { enable: false } } } });
    export default window.pJSDom[0].pJS.particles.array.length;`,
    3,
  ],
  [
    "uplot-iife",
    "classic",
    "uplot@1.6.32",
    `import "uplot/dist/uPlot.iife.min.js"; export default typeof window.uPlot.fmtDate;`,
    "function",
  ],
  [
    "asn1",
    "classic",
    "@root/asn1@1.0.2",
    `import "@root/asn1/dist/asn1.all.min.js"; export default window.ASN1.parseVerbose(new Uint8Array([2, 1, 5])).type;`,
    2,
  ],
  [
    "leaflet-heat",
    "classic",
    "leaflet@1.9.4 leaflet.heat@0.2.0",
    `import L from "leaflet"; import "leaflet.heat"; export default typeof L.heatLayer([]).addLatLng;`,
    "function",
  ],
  [
    "mootools",
    "classic",
    "mootools@1.5.2",
    `import "mootools"; export default [1, [2, [3]]].flatten();`,
    [1, 2, 3],
  ],
  [
    "cbor-sodium",
    "commonjs",
    "cbor-js@0.1.0 libsodium-wrappers@0.7.15",
    `import CBOR from "cbor-js"; import sodium from "libsodium-wrappers";
    export default sodium.ready.then(() => sodium.to_hex(new Uint8Array(CBOR.encode([1, 2]))));`,
    "820102",
  ],

  // Stylesheets, fonts, JSON and WebAssembly
  [
    "leaflet-css",
    "assets",
    "leaflet@1.9.4",
    `import "leaflet/dist/leaflet.css"; const el = box(); el.className = "leaflet-pane";
    export default until(() => getComputedStyle(el).position === "absolute");`,
    true,
  ],
  [
    "icon-font",
    "assets",
    "bootstrap-icons@1.13.2",
    `import "bootstrap-icons/font/bootstrap-icons.css";
    export default until(async () => (await document.fonts.load("12px bootstrap-icons")).length);`,
    1,
  ],
  [
    "json",
    "assets",
    "world-atlas@2.0.2",
    `import world from "world-atlas/countries-110m.json" with { type: "json" }; export default world.type;`,
    "Topology",
  ],
  [
    "jsquash-wasm",
    "assets",
    "@jsquash/png@3.1.1",
    `import { encode } from "@jsquash/png";
    export default encode(new ImageData(1, 1)).then((png) => new TextDecoder().decode(png.slice(1, 4)));`,
    "PNG",
  ],
  [
    "sql.js-wasm",
    "assets",
    "sql.js@1.13.0",
    `import init from "sql.js";
    export default init({ locateFile: () => import.meta.resolve("sql.js/dist/sql-wasm.wasm") }).then((SQL) => new SQL.Database().exec("select 6*7")[0].values);`,
    [[42]],
  ],
];
