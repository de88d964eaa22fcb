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
  args: ["--disable-quic", "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});
export const WINDOW = { width: 1280, height: 800 };
export const context = await browser.newContext({ viewport: WINDOW });
export const page = await context.newPage();

/** @type {string[]} Errors, breaches of the content security policy, dialogs and requests for anything but the page. */
const mishaps = [];
const OWN = /^(data:|blob:|http:\/\/127\.0\.0\.1:)/;
page.on("pageerror", (error) => mishaps.push(String(error.stack)));
page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
page.on("dialog", (dialog) => (mishaps.push(dialog.message()), dialog.dismiss()));
page.on(
  "request",
  (request) => request.isNavigationRequest() || OWN.test(request.url()) || mishaps.push(request.url()),
);
page.setDefaultTimeout(60_000);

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
 * @param {string | Buffer} text
 */
export function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

/** @param {string} html */
export async function show(html, fragment = "") {
  await page.goto("about:blank");
  await page.goto(pathToFileURL(write("page.html", html)).href + fragment);
}

/**
 * @param {string} file
 * @param {string} view
 */
export function openReport(file, view) {
  return show(gramlens("report", file), `#view=${view}`);
}

/** What an editor puts before the page: a way to send messages, which here end up in `window.sent`. */
const EDITOR = `<script>window.sent = [];
  window.acquireVsCodeApi = () => ({ postMessage: (one) => sent.push(one), getState() {}, setState() {} });</script>`;

/**
 * @param {string} file
 * @param {string} view
 */
export async function openInEditor(file, view) {
  await show(gramlens("report", file).replaceAll("GRAMLENS_NONCE", "c2VjcmV0").replace("<head>", `<head>${EDITOR}`));
  await openTab(view);
}

/** @param {object} message as from the page's host */
export function send(message) {
  return page.evaluate((data) => window.dispatchEvent(new MessageEvent("message", { data })), message);
}

/** @param {string} file for a page in an editor, which is much quicker than opening another */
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

/** @param {string} selector */
export async function boxOf(selector) {
  return (await page.locator(selector).first().boundingBox()) ?? assert.fail(`${selector} is not shown`);
}

/** @returns {Promise<string[][]>} the stack, the input and the action of each step on show */
export function shownSteps() {
  return page
    .locator("#trace tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.children].slice(-3).map((cell) => cell.textContent ?? "")));
}

/**
 * The same as `gramlens parse` gives them, with the productions that it applied.
 * @param {string} file
 * @param {string[]} flags
 */
export function printedSteps(file, ...flags) {
  /** @type {{ accepted: boolean, steps: { stack: string, input: string, action: string, production: number | null, goto?: { from: number, symbol: string, to: number } }[] }} */
  const { accepted, steps } = JSON.parse(gramlens("parse", file, ...flags, "--format", "json"));
  const rows = steps.map(({ stack, input, action, goto }) => [
    stack,
    input,
    goto ? `${action}; GOTO[${goto.from}, ${goto.symbol}] = ${goto.to}` : action,
  ]);
  return { accepted, rows, productions: steps.flatMap((step) => step.production ?? []) };
}

/** @param {string[][]} rows the page says more of an error than the command line's row does */
export function withBareErrors(rows) {
  return rows.map(([stack, input, action]) => [stack, input, action.replace(/^(error|loop).*/s, "error")]);
}
