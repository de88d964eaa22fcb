import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, afterEach } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const EXAMPLES = "tests/cases/examples";
export const EXPR = `${EXAMPLES}/expr.bnf`;
export const HOSTILE = "tests/pictures/hostile.bnf";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "gramlens-"));
const candidates = (process.env.PATH ?? "").split(path.delimiter).map((one) => path.join(one, "chromium"));
const executablePath = candidates.find((file) => fs.existsSync(file)) ?? assert.fail("chromium is not on PATH");
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-quic", "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND"],
});
export const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });

/** @type {string[]} Errors, breaches of the content security policy, dialogs and requests for anything but the page. */
const mishaps = [];
page.on("pageerror", (error) => mishaps.push(String(error.stack)));
page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
page.on("dialog", (dialog) => (mishaps.push(dialog.message()), dialog.dismiss()));
page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));

afterEach(() => assert.deepEqual(mishaps.splice(0), []));
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

/** @param {string[]} args */
export function gramlens(...args) {
  const run = spawnSync(process.env.GRAMLENS ?? "gramlens", args, { encoding: "utf8", maxBuffer: Infinity });
  assert.ok(run.stdout, `gramlens ${args.join(" ")}: ${run.error ?? run.stderr}`);
  return run.stdout;
}

/**
 * @param {string} name
 * @param {string} text
 */
export function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

/** @param {string} html */
export async function show(html) {
  await page.goto(pathToFileURL(write("page.html", html)).href);
}

/**
 * @param {string} file
 * @param {string} tab
 */
export async function openReport(file, tab) {
  await show(gramlens("report", file));
  await openTab(tab);
}

/** @param {object} message as from the page's host */
export function send(message) {
  return page.evaluate((data) => window.dispatchEvent(new MessageEvent("message", { data, source: window })), message);
}

/** @param {string} file for the page that is open, which is much quicker than opening another */
export function sendReport(file) {
  return send({ type: "grammar", data: gramlens("report", file, "--format", "json") });
}

/** @param {string} tab */
export function openTab(tab) {
  return page.dispatchEvent(`[data-tab=${tab}]`, "click");
}

/** @param {string} selector */
export function texts(selector) {
  return page.locator(selector).allTextContents();
}

/** @returns {string[]} */
export function hostileTokens() {
  return JSON.parse(gramlens("sets", HOSTILE, "--format", "json")).terminals.filter(
    (/** @type {string} */ one) => one !== "$",
  );
}
