import assert from "node:assert/strict";
import { after } from "node:test";
import puppeteer from "puppeteer-core";
import { BROWSER_FLAGS, findBrowser } from "../../scripts/tasks/find-browser.ts";

/** Set FIREFOX_PATH to run a test file in Firefox instead of Chromium. */
export const isFirefox = Boolean(process.env.FIREFOX_PATH);

/** A name for loopback that is not a secure context, like an address on a LAN. */
export const LAN_HOST = "intranet.test";

let launching;
after(async () => (await launching)?.close());

async function launch() {
  if (isFirefox) {
    const extraPrefsFirefox = { "network.dns.localDomains": LAN_HOST };
    return puppeteer.launch({
      browser: "firefox",
      executablePath: process.env.FIREFOX_PATH,
      extraPrefsFirefox,
    });
  }
  const hosts = `--host-resolver-rules=MAP ${LAN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost`;
  return puppeteer.launch({ executablePath: await findBrowser(), args: [...BROWSER_FLAGS, hosts] });
}

/**
 * A page in a fresh profile, closed when test `t` ends.
 * `page.errors` collects console errors and uncaught exceptions, and `page.requests` every URL asked for.
 */
export async function newPage(t) {
  const context = await (await (launching ??= launch())).createBrowserContext();
  t.after(() => context.close());
  const page = Object.assign(await context.newPage(), { errors: [], requests: [] });
  page.on("pageerror", (error) => page.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.errors.push(message.text()));
  page.on("request", (request) => page.requests.push(request.url()));
  return page;
}

export async function open(t, url) {
  const page = await newPage(t);
  await page.goto(url);
  return page;
}

/** Waits until the page shows a text. */
export async function shows(page, text) {
  const read = () => page.evaluate(() => document.documentElement.innerText).catch(() => "");
  await eventually(async () => {
    const seen = await read();
    assert.ok(seen.includes(text), `Wanted "${text}" in:\n${seen}\n${page.errors.join("\n")}`);
  });
}

/** Waits for the page to set `window.result`, and returns it. */
export function resultOf(page) {
  return eventually(async () => {
    const result = await page.evaluate(() => window.result);
    assert.notEqual(result, undefined, `The page set no result.\n${page.errors.join("\n")}`);
    return result;
  });
}

/** Repeats an assertion until it holds. */
export async function eventually(assertion, patience = 20_000) {
  for (const deadline = Date.now() + patience; ;) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((later) => setTimeout(later, 40));
    }
  }
}
