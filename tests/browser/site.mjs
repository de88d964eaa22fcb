// The built playground, served to this machine, and what a visitor does there.

import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { after } from "node:test";
import { gzipSync } from "node:zlib";
import { page } from "./support.mjs";

const BUILT = "dist/playground";

export function compressedBytes() {
  const sizes = fs.readdirSync(BUILT).map((name) => gzipSync(fs.readFileSync(`${BUILT}/${name}`)).length);
  return sizes.reduce((sum, size) => sum + size);
}

const server = spawn("node", ["editors/web/serve.mjs", BUILT, "0"], { stdio: ["pipe", "pipe", "inherit"] });
after(() => server.kill());
export const SITE = String(await once(server.stdout, "data")).match(/http:\S+/)?.[0] ?? "";

export async function settled(tab = page) {
  await tab.waitForSelector("body[data-analysis=done]");
  await tab.waitForSelector("[aria-busy=true]:not([hidden])", { state: "detached" });
}

export async function visit(address = SITE) {
  await page.goto("about:blank");
  await page.goto(address);
  await settled();
}

export async function firstVisit() {
  if (page.url().startsWith(SITE)) {
    // The page stores its text once more as it is left.
    await page.goto(`${SITE}icon.svg`);
    await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
  }
  await visit();
}

/** @param {string[]} files */
export async function drop(...files) {
  const given = files.map((file) => ({ name: path.basename(file), bytes: fs.readFileSync(file).toString("base64") }));
  await page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    for (const { name, bytes } of given) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (one) => one.charCodeAt(0))], name));
    }
    document.body.dataset.analysis = "";
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, given);
  await settled();
}

/** @param {string} text */
export async function paste(text) {
  await page.press(".cm-content", "ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await settled();
}

/** Of a short text, since the editor draws only the lines in view. */
export async function editorText(tab = page) {
  return (await tab.locator(".cm-line").allTextContents()).join("\n");
}

/** @param {() => Promise<void>} action */
export async function downloaded(action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), text: fs.readFileSync(await download.path(), "utf8") };
}

/** @param {string} name */
export function press(name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}
