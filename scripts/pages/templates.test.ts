// Templates that are listed in "pages", and projects that have a public/ folder.
import assert from "node:assert/strict";
import { it } from "node:test";
import { bivy, bivyFails, emptyFolder, ENTRY, pageWith, project, read, write } from "../testing/scratch.ts";

const withTemplate = (name, text, settings = {}) =>
  write(emptyFolder(), {
    "package.json": { bivy: { pages: [name], ...settings } },
    [name]: text,
    "src/main.ts": "console.log(1);",
  });
const script = (type, src) => `<script type="${type}" src="${src}"></script>`;
const INLINE = `<script type="module">console.log(1)</script>`;

it("never passes over a script whose address it cannot follow", async () => {
  const typed = withTemplate(
    "base.html",
    pageWith(script("text/typescript", "{% static 'app.ts' %}") + INLINE),
  );
  const plain = withTemplate("base.html", pageWith(script("module", "<%= url %>") + INLINE));
  for (const command of ["copy-deps", "build"]) {
    assert.match(
      await bivyFails(typed, command),
      /static 'app\.ts' %\}", named by base\.html:8.*\n.*"fragments"/,
    );
    assert.match(await bivy(plain, command), /Warning: Cannot find "<%= url %>".*\n.*"fragments"/);
  }
});

it("needs no index.html, and warns that a template's URLs are relative", async () => {
  const root = withTemplate("templates/base.html", pageWith(script("text/typescript", "/src/main.ts")));
  assert.match(
    await bivy(root, "copy-deps"),
    /Warning: templates\/base\.html looks like a template.*\n.*"fragments"/,
  );
});

it("does not build a page whose TypeScript it would leave behind", async () => {
  const root = withTemplate("a.php", pageWith(script("text/typescript", "<?= $base ?>/src/main.ts")));
  assert.match(await bivyFails(root, "build"), /cannot replace .* at a\.php:8.*\n.*"fragments"/);
});

it("writes nothing before a template's first tag", async () => {
  const csp = { "img-src": ["'self'"] };
  for (const first of [
    "<?php declare(strict_types=1); ?>\n",
    '{% extends "base.html" %}{% block head %}',
    "@model A\n",
  ]) {
    const root = withTemplate("part.html", first + ENTRY, { csp });
    await bivy(root, "build");
    assert.ok(read(root, "dist/part.html").startsWith(first));
    assert.match(read(root, "dist/part.html"), /Content-Security-Policy/);
  }
});

it("gives no policy to a part of a page, and says so", async () => {
  const root = withTemplate("header.php", `<!doctype html><html><head>${ENTRY}</head><body>`);
  assert.match(await bivy(root, "build"), /header\.php is only a part of a page/);
  assert.doesNotMatch(read(root, "dist/header.php"), /Content-Security-Policy/);
});

it("warns of files that are only in public/", async () => {
  const root = project({
    "index.html": pageWith(ENTRY, `<link rel="icon" href="/icon.svg" />`),
    "src/main.ts": `const url = "/data/api.json";\nfetch(url); fetch("/elsewhere.json");`,
    "public/icon.svg": "<svg/>",
    "public/data/api.json": {},
  });
  const output = await bivy(root, "build");
  assert.match(output, /"\/icon\.svg", named by index\.html:5\. It is in public\/.*\n.*"webRoot"/);
  assert.match(output, /"\/data\/api\.json", named by src\/main\.ts:1\./);
  assert.doesNotMatch(output, /elsewhere/);
});
