// More cases in the form of corpus.ts. They are installed apart from those, as some versions differ.
export default [
  [
    "date-fns",
    "esm",
    "date-fns@4.4.0",
    `import { format } from "date-fns";
    import { de } from "date-fns/locale/de";
    export default format(new Date(2020, 2, 1), "MMMM", { locale: de });`,
    "März",
  ],
  [
    "zod",
    "esm",
    "zod@4.6.7",
    `import { z } from "zod";
    export default z.string().parse("a");`,
    "a",
  ],
  [
    "uuid",
    "esm",
    "uuid@14.0.3",
    `import { v4 } from "uuid";
    export default v4().length;`,
    36,
  ],
  [
    "yaml",
    "esm",
    "yaml@2.9.1",
    `import YAML from "yaml";
    export default YAML.parse("a: 1");`,
    { a: 1 },
  ],
  [
    "js-yaml",
    "esm",
    "js-yaml@4.3.3",
    `import yaml from "js-yaml";
    export default yaml.load("a: 1");`,
    { a: 1 },
  ],
  [
    "markdown-it",
    "esm",
    "markdown-it@15.0.3",
    `import md from "markdown-it";
    export default md().renderInline("*a*");`,
    "<em>a</em>",
  ],
  [
    "shoelace",
    "esm",
    "@shoelace-style/shoelace@2.20.1",
    `import "@shoelace-style/shoelace/dist/components/button/button.js";
    export default !!customElements.get("sl-button");`,
    true,
  ],
  [
    "jspdf",
    "esm",
    "jspdf@4.2.1",
    `import { jsPDF } from "jspdf";
    export default new jsPDF().output().slice(0, 4);`,
    "%PDF",
  ],
  [
    "cheerio",
    "esm",
    "cheerio@1.2.0",
    `import { load } from "cheerio";
    export default load("<b>a</b>")("b").text();`,
    "a",
  ],
  [
    "quill",
    "esm",
    "quill@2.0.3",
    `import Q from "quill";
    export default new Q(box()).getLength();`,
    1,
  ],
  [
    "hljs",
    "instance",
    "highlight.js@11.12.0",
    `import hljs from "highlight.js/lib/core";
    import js from "highlight.js/lib/languages/javascript";
    import "highlight.js/styles/github.css";
    hljs.registerLanguage("js", js);
    export default hljs.highlight("let", { language: "js" }).value;`,
    '<span class="hljs-keyword">let</span>',
  ],
  [
    "dayjs",
    "instance",
    "dayjs@1.11.23",
    `import dayjs from "dayjs";
    import "dayjs/locale/de";
    import utc from "dayjs/plugin/utc";
    dayjs.extend(utc);
    export default dayjs.utc("2020-03-01").locale("de").format("MMMM");`,
    "März",
  ],
  [
    "moment-tz",
    "instance",
    "moment@2.31.0 moment-timezone@0.6.6",
    `import moment from "moment";
    import "moment-timezone";
    export default moment.utc("2020-03-01").tz("Asia/Tokyo").hour();`,
    9,
  ],
  [
    "numeral",
    "instance",
    "numeral@2.0.6",
    `import numeral from "numeral";
    import "numeral/locales/de";
    numeral.locale("de");
    export default numeral(1.5).format("0.0");`,
    "1,5",
  ],
  [
    "gsap",
    "instance",
    "gsap@3.15.1",
    `import gsap from "gsap";
    import { ScrollTrigger } from "gsap/ScrollTrigger";
    gsap.registerPlugin(ScrollTrigger);
    export default typeof ScrollTrigger.create;`,
    "function",
  ],
  [
    "cm5",
    "instance",
    "cm5@npm:codemirror@5.65.21",
    `import CM from "cm5";
    import "cm5/mode/python/python";
    import "cm5/lib/codemirror.css";
    export default CM(box(), { mode: "python" }).getMode().name;`,
    "python",
  ],
  [
    "flatpickr",
    "instance",
    "flatpickr@4.6.13",
    `import flatpickr from "flatpickr";
    import { German } from "flatpickr/dist/l10n/de.js";
    import "flatpickr/dist/flatpickr.css";
    export default flatpickr(box(), { locale: German }).l10n.months.longhand[2];`,
    "März",
  ],
  [
    "yjs",
    "instance",
    "yjs@13.6.33 y-protocols@1.0.7",
    `import * as Y from "yjs";
    import { Awareness } from "y-protocols/awareness";
    const d = new Y.Doc();
    export default new Awareness(d).clientID === d.clientID;`,
    true,
  ],
  [
    "firebase",
    "instance",
    "@firebase/app@0.16.2 @firebase/auth@1.13.6",
    `import { initializeApp } from "@firebase/app";
    import { getAuth } from "@firebase/auth";
    export default getAuth(initializeApp({ apiKey: "a" })).name;`,
    "[DEFAULT]",
  ],
  [
    "mobx",
    "node-globals",
    "mobx@7.1.8",
    `import { observable, autorun } from "mobx";
    const o = observable({ a: 1 });
    let r;
    autorun(() => (r = o.a));
    o.a = 2;
    export default r;`,
    2,
  ],
  [
    "redux-toolkit",
    "node-globals",
    "@reduxjs/toolkit@2.16.0",
    `import { configureStore } from "@reduxjs/toolkit";
    export default configureStore({ reducer: (s = 1) => s }).getState();`,
    1,
  ],
  [
    "graphql",
    "node-globals",
    "graphql@16.15.0 graphql-tag@2.12.7",
    `import gql from "graphql-tag";
    import { print } from "graphql";
    export default print(gql("{a}")).replace(/\\s/g, "");`,
    "{a}",
  ],
  [
    "dragula",
    "node-globals",
    "dragula@3.7.3",
    `import dragula from "dragula";
    export default dragula([box()]).containers.length;`,
    1,
  ],
  [
    "util",
    "node-globals",
    "util@0.12.5",
    `import { format } from "util";
    export default format("%d", 1);`,
    "1",
  ],
  [
    "assert",
    "node-globals",
    "assert@2.1.0",
    `import assert from "node:assert";
    assert.deepStrictEqual([1], [1]);
    export default 1;`,
    1,
  ],
  [
    "readable-stream",
    "node-globals",
    "readable-stream@4.8.0",
    `import { Readable } from "readable-stream";
    export default Readable.from(["a"]).toArray();`,
    ["a"],
  ],
  [
    "xml2js",
    "node-globals",
    "xml2js@0.6.2 events@3.3.0 timers-browserify@2.0.12 stream-browserify@3.0.0 buffer@6.0.3",
    `import { parseStringPromise } from "xml2js";
    export default parseStringPromise("<a>b</a>");`,
    { a: "b" },
  ],
  [
    "iconv",
    "node-globals",
    "iconv-lite@0.7.3 buffer@6.0.3 string_decoder@1.4.0",
    `import iconv from "iconv-lite";
    export default iconv.decode(new Uint8Array([228]), "win1252");`,
    "ä",
  ],
  [
    "gray-matter",
    "node-globals",
    "gray-matter@4.0.3 buffer@6.0.3",
    `import matter from "gray-matter";
    export default matter("---\\na: 1\\n---\\nb").data;`,
    { a: 1 },
  ],
  [
    "postcss",
    "node-globals",
    "postcss@8.5.35",
    `import postcss from "postcss";
    export default postcss.parse("a{b:c}").first.selector;`,
    "a",
  ],
  [
    "sanitize",
    "node-globals",
    "sanitize-html@2.17.5",
    `import s from "sanitize-html";
    export default s("<b>a</b><script>x</script>");`,
    "<b>a</b>",
  ],
  [
    "sha.js",
    "node-globals",
    "sha.js@2.4.12",
    `import sha from "sha.js";
    export default sha("sha1").update("a").digest("hex").slice(0, 6);`,
    "86f7e4",
  ],
  [
    "peer",
    "node-globals",
    "simple-peer@9.11.1",
    `import Peer from "simple-peer";
    export default Peer.WEBRTC_SUPPORT;`,
    true,
  ],
  [
    "pouch",
    "node-globals",
    "pouchdb-browser@9.0.0 events@3.3.0",
    `import P from "pouchdb-browser";
    export default new P("a").info().then((i) => i.db_name);`,
    "a",
  ],
  [
    "mqtt",
    "node-globals",
    "mqtt@5.17.0",
    `import mqtt from "mqtt";
    export default typeof mqtt.connect;`,
    "function",
  ],
  [
    "ejs",
    "node-globals",
    "ejs@3.1.10",
    `import ejs from "ejs";
    export default ejs.render("<%= a %>", { a: 1 });`,
    "1",
  ],
  [
    "isomorphic",
    "node-globals",
    "isomorphic-git@1.45.7 buffer@6.0.3",
    `import git from "isomorphic-git";
    export default git.hashBlob({ object: "a" }).then((r) => r.oid.slice(0, 4));`,
    "2e65",
  ],
  [
    "handlebars",
    "commonjs",
    "handlebars@4.7.10",
    `import H from "handlebars";
    export default H.compile("{{a}}")({ a: 1 });`,
    "1",
  ],
  [
    "jszip",
    "commonjs",
    "jszip@3.10.2",
    `import JSZip from "jszip";
    export default new JSZip()
      .file("a", "b")
      .generateAsync({ type: "string" })
      .then((s) => s.slice(0, 2));`,
    "PK",
  ],
  [
    "xlsx",
    "commonjs",
    "xlsx@0.18.5",
    `import * as X from "xlsx";
    export default X.utils.sheet_to_csv(X.utils.aoa_to_sheet([[1, 2]])).trim();`,
    "1,2",
  ],
  [
    "papa",
    "commonjs",
    "papaparse@5.7.2",
    `import Papa, { parse } from "papaparse";
    export default [parse("a,b").data, typeof Papa.unparse];`,
    [[["a", "b"]], "function"],
  ],
  [
    "ajv",
    "commonjs",
    "ajv@8.20.0 ajv-formats@3.0.1",
    `import Ajv from "ajv";
    import f from "ajv-formats";
    const a = new Ajv();
    f(a);
    export default a.validate({ type: "string", format: "email" }, "x");`,
    false,
  ],
  [
    "validator",
    "commonjs",
    "validator@13.15.35",
    `import v, { isEmail } from "validator";
    import isURL from "validator/lib/isURL";
    export default [v.isInt("1"), isEmail("a@b.cd"), isURL("x")];`,
    [true, true, false],
  ],
  [
    "bluebird",
    "commonjs",
    "bluebird@3.7.2",
    `import P from "bluebird";
    export default P.map([1], (n) => n + 1);`,
    [2],
  ],
  [
    "corejs",
    "commonjs",
    "core-js@3.52.0",
    `import "core-js/actual/array/group-by";
    export default typeof [].groupBy;`,
    "function",
  ],
  [
    "forge",
    "commonjs",
    "node-forge@1.4.5",
    `import forge from "node-forge";
    export default forge.md.sha1.create().update("a").digest().toHex().slice(0, 6);`,
    "86f7e4",
  ],
  [
    "nacl",
    "commonjs",
    "tweetnacl@1.0.3",
    `import nacl from "tweetnacl";
    export default nacl.randomBytes(3).length;`,
    3,
  ],
  [
    "bcrypt",
    "commonjs",
    "bcryptjs@2.4.3",
    `import b from "bcryptjs";
    export default b.compareSync("a", b.hashSync("a", 4));`,
    true,
  ],
  [
    "qrcode",
    "commonjs",
    "qrcode@1.5.4",
    `import Q from "qrcode";
    export default Q.toDataURL("a").then((s) => s.slice(0, 10));`,
    "data:image",
  ],
  [
    "protobuf",
    "commonjs",
    "protobufjs@8.8.1",
    `import p from "protobufjs";
    export default [...p.Writer.create().uint32(3).finish()];`,
    [3],
  ],
  [
    "styled",
    "commonjs",
    "react@19.3.1 react-dom@19.3.1 styled-components@6.7.0",
    `import styled from "styled-components";
    import { createElement as h } from "react";
    import { createRoot } from "react-dom/client";
    const el = box();
    createRoot(el).render(
      h(styled.b\`
        order: 2;
      \`),
    );
    export default until(() => el.firstChild && getComputedStyle(el.firstChild).order);`,
    "2",
  ],
  [
    "react-select",
    "commonjs",
    "react@19.3.1 react-dom@19.3.1 react-select@5.10.2 react-modal@3.16.3 react-draggable@4.7.2",
    `import S from "react-select";
    import M from "react-modal";
    import D, { DraggableCore } from "react-draggable";
    import { createElement as h } from "react";
    import { createRoot } from "react-dom/client";
    const el = box();
    createRoot(el).render(h(S, { placeholder: "p" }));
    export default until(() => el.textContent).then((t) => [t, typeof M, typeof D, typeof DraggableCore]);`,
    ["p", "function", "function", "function"],
  ],
  [
    "backbone",
    "commonjs",
    "backbone@1.6.1 jquery@3.8.0",
    `import B from "backbone";
    import $ from "jquery";
    export default [new B.Model({ a: 1 }).get("a"), B.$ === $];`,
    [1, true],
  ],
  [
    "knockout",
    "commonjs",
    "knockout@3.5.3",
    `import ko from "knockout";
    export default ko.observable(2)();`,
    2,
  ],
  [
    "angular",
    "commonjs",
    "angular@1.8.3",
    `import angular from "angular";
    export default angular.injector(["ng"]).get("$parse")("1+1")();`,
    2,
  ],
  [
    "select2",
    "commonjs",
    "jquery@3.8.0 select2@4.0.13",
    `import $ from "jquery";
    import s from "select2";
    s(window, $);
    export default typeof $.fn.select2;`,
    "function",
  ],
  [
    "datatables",
    "commonjs",
    "jquery@3.8.0 datatables.net@3.1.6",
    `import D from "datatables.net";
    export default typeof D.version;`,
    "string",
  ],
  [
    "validate",
    "commonjs",
    "jquery@3.8.0 jquery-validation@1.22.1",
    `import $ from "jquery";
    import "jquery-validation";
    export default typeof $.fn.validate;`,
    "function",
  ],
  [
    "leaflet-providers",
    "commonjs",
    "leaflet@1.9.4 leaflet-providers@4.0.0",
    `import L from "leaflet";
    import "leaflet-providers";
    export default typeof L.tileLayer.provider;`,
    "function",
  ],
  [
    "snap",
    "commonjs",
    "snapsvg@0.5.1",
    `import Snap from "snapsvg";
    export default Snap(10, 10).circle(1, 1, 1).type;`,
    "circle",
  ],
  [
    "raphael",
    "commonjs",
    "raphael@2.3.0",
    `import R from "raphael";
    export default R(box(), 10, 10).circle(1, 1, 1).type;`,
    "circle",
  ],
  [
    "d3v3",
    "commonjs",
    "d3v3@npm:d3@3.5.17",
    `import d3 from "d3v3";
    export default d3.select("body").size();`,
    1,
  ],
  [
    "sjcl",
    "commonjs",
    "sjcl@1.0.9",
    `import s from "sjcl";
    export default s.decrypt("p", s.encrypt("p", "a"));`,
    "a",
  ],
  [
    "dojo",
    "amd",
    "dojo@1.17.3",
    `import s from "dojo/string";
    export default s.pad("1", 3);`,
    "001",
  ],
  [
    "jquery-source",
    "amd",
    "jquery@3.8.0",
    `import c from "jquery/src/core/camelCase";
    export default c("a-b");`,
    "aB",
  ],
  [
    "lodashamd",
    "amd",
    "lodash-amd@4.18.1",
    `import chunk from "lodash-amd/chunk";
    export default chunk([1, 2], 1);`,
    [[1], [2]],
  ],
  [
    "jquery-ui-dialog",
    "amd",
    "jquery@3.8.0 jquery-ui@1.14.2",
    `import $ from "jquery";
    import "jquery-ui/ui/widgets/dialog";
    import "jquery-ui/themes/base/all.css";
    export default $(box()).dialog().dialog("isOpen");`,
    true,
  ],
  [
    "when",
    "amd",
    "when@3.7.8",
    `import w from "when";
    export default w(1).then((n) => n + 1);`,
    2,
  ],
  [
    "bs3",
    "classic",
    "jquery@3.8.0 bs3@npm:bootstrap@3.4.1",
    `import $ from "jquery";
    import "bs3";
    export default typeof $.fn.modal;`,
    "function",
  ],
  [
    "owl",
    "classic",
    "jquery@3.8.0 owl.carousel@2.3.4",
    `import $ from "jquery";
    import "owl.carousel";
    export default typeof $.fn.owlCarousel;`,
    "function",
  ],
  [
    "chosen",
    "classic",
    "jquery@3.8.0 chosen-js@1.8.7",
    `import $ from "jquery";
    import "chosen-js";
    export default typeof $.fn.chosen;`,
    "function",
  ],
  [
    "flot",
    "classic",
    "jquery@3.8.0 flot@0.8.3",
    `import $ from "jquery";
    import "flot";
    export default typeof $.plot;`,
    "function",
  ],
  [
    "fancybox",
    "classic",
    "jquery@3.8.0 @fancyapps/fancybox@3.5.7",
    `import $ from "jquery";
    import "@fancyapps/fancybox";
    export default typeof $.fancybox.open;`,
    "function",
  ],
  [
    "easing",
    "classic",
    "jquery@3.8.0 jquery.easing@1.4.1",
    `import $ from "jquery";
    import "jquery.easing";
    export default typeof $.easing.easeOutBounce;`,
    "function",
  ],
  [
    "jquery-ui-dist",
    "classic",
    "jquery@3.8.0 jquery-ui-dist@1.13.3",
    `import $ from "jquery";
    import "jquery-ui-dist/jquery-ui";
    export default typeof $.fn.datepicker;`,
    "function",
  ],
  [
    "leaflet-draw",
    "classic",
    "leaflet@1.9.4 leaflet-draw@1.0.4",
    `import L from "leaflet";
    import "leaflet-draw";
    import "leaflet-draw/dist/leaflet.draw.css";
    export default typeof L.Control.Draw;`,
    "function",
  ],
  [
    "htmx1",
    "classic",
    "htmx.org@1.9.12",
    `import "htmx.org";
    export default typeof window.htmx.ajax;`,
    "function",
  ],
  [
    "createjs",
    "classic",
    "easeljs@1.0.2",
    `import "easeljs/lib/easeljs.js";
    export default typeof window.createjs.Stage;`,
    "function",
  ],
  [
    "tracking",
    "classic",
    "tracking@1.1.3",
    `import "tracking";
    export default typeof window.tracking.ColorTracker;`,
    "function",
  ],
  [
    "prettify",
    "classic",
    "google-code-prettify@1.0.5",
    `import "google-code-prettify/src/prettify.js";
    export default typeof window.PR.prettyPrintOne;`,
    "function",
  ],
  [
    "zepto",
    "classic",
    "zepto@1.2.0",
    `import Z from "zepto";
    export default Z("body").length;`,
    1,
  ],
  [
    "wow",
    "classic",
    "wowjs@1.1.3",
    `import { WOW } from "wowjs";
    export default typeof new WOW().init;`,
    "function",
  ],
  [
    "ace",
    "classic",
    "ace-builds@1.45.2",
    `import ace from "ace-builds";
    import "ace-builds/src-noconflict/mode-python";
    const e = ace.edit(box());
    e.session.setMode("ace/mode/python");
    export default until(() => e.session.getMode().$id);`,
    "ace/mode/python",
  ],
  [
    "tinymce",
    "classic",
    "tinymce@6.8.6",
    `import tinymce from "tinymce";
    import "tinymce/themes/silver";
    import "tinymce/models/dom";
    export default typeof tinymce.ThemeManager.get("silver");`,
    "function",
  ],
  [
    "fontsource",
    "assets",
    "@fontsource/inter@5.3.1",
    `import "@fontsource/inter";
    export default until(async () => (await document.fonts.load("12px Inter")).length);`,
    1,
  ],
  [
    "normalize",
    "assets",
    "normalize.css@8.0.1",
    `import "normalize.css";
    export default getComputedStyle(document.body).margin;`,
    "0px",
  ],
  [
    "katex",
    "assets",
    "katex@0.19.1",
    `import k from "katex";
    import "katex/dist/katex.min.css";
    export default document.fonts
      .load("12px KaTeX_Main")
      .then((f) => [f.length, k.renderToString("a").length > 9]);`,
    [1, true],
  ],
  [
    "swiper",
    "assets",
    "swiper@14.4.0",
    `import S from "swiper";
    import "swiper/css";
    const e = box();
    e.className = "swiper";
    export default [typeof S, getComputedStyle(e).overflow];`,
    ["function", "hidden"],
  ],
  [
    "pdfjs",
    "assets",
    "pdfjs-dist@4.10.38",
    `import * as p from "pdfjs-dist";
    p.GlobalWorkerOptions.workerSrc = import.meta.resolve("pdfjs-dist/build/pdf.worker.mjs");
    const w = new p.PDFWorker();
    export default w.promise.then(() => w.port instanceof Worker);`,
    true,
  ],
  [
    "esbuildwasm",
    "assets",
    "esbuild-wasm@0.28.2",
    `import * as e from "esbuild-wasm";
    export default e
      .initialize({ wasmURL: import.meta.resolve("esbuild-wasm/esbuild.wasm") })
      .then(() => e.transform("let a:1", { loader: "ts" }))
      .then((r) => r.code);`,
    "let a;\n",
  ],
  [
    "sqlite",
    "assets",
    "@sqlite.org/sqlite-wasm@3.41.2",
    `import init from "@sqlite.org/sqlite-wasm";
    export default init().then((s) => new s.oo1.DB().selectValue("select 2"));`,
    2,
  ],
  [
    "brotli",
    "assets",
    "brotli-wasm@3.0.1",
    `import b from "brotli-wasm";
    export default b.then((m) => [...m.decompress(m.compress(new Uint8Array([1])))]);`,
    [1],
  ],
  [
    "secp",
    "assets",
    "tiny-secp256k1@2.2.5",
    `import { isPrivate, pointFromScalar } from "tiny-secp256k1";
    export default pointFromScalar(new Uint8Array(32).fill(1)).length;`,
    33,
  ],
  [
    "webp",
    "assets",
    "@jsquash/webp@1.5.0",
    `import { encode } from "@jsquash/webp";
    export default encode(new ImageData(1, 1)).then((b) => new TextDecoder().decode(b.slice(0, 4)));`,
    "RIFF",
  ],
  [
    "sql.js",
    "assets",
    "sql.js@1.17.0",
    `import init from "sql.js";
    export default init().then((S) => new S.Database().exec("select 1")[0].values);`,
    [[1]],
  ],
  [
    "fflate",
    "assets",
    "fflate@0.8.4",
    `import { gzip } from "fflate";
    export default new Promise((d) => gzip(new Uint8Array(9), (e, r) => d(e ? "" + e : r[0])));`,
    31,
  ],
  [
    "mime-db",
    "assets",
    "mime-db@1.54.0",
    `import db from "mime-db";
    export default db["text/css"].extensions;`,
    ["css"],
  ],
];
