// What scripts/screenshots runs.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

import { eventually, Installation } from "./editor.mjs";

const repository = path.join(import.meta.dirname, "../../..");
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    theme: { type: "string", default: "Dark Modern" },
    out: { type: "string", default: path.join(repository, "docs/images") },
  },
});

const root = fs.mkdtempSync(path.join(os.tmpdir(), "gramlens-screenshots-"));
execFileSync(process.execPath, [path.join(repository, "scripts/package-vscode"), ...positionals, "--out", root]);
const vsix = path.join(root, fs.readdirSync(root)[0]);

const installation = new Installation(root);
installation.install(vsix);
for (const grammar of ["five-mistakes.y", "course/expr.bnf"]) {
  installation.write(path.basename(grammar), fs.readFileSync(path.join(repository, "grammars", grammar), "utf8"));
}
installation.configure({
  "workbench.colorTheme": values.theme,
  "workbench.activityBar.location": "hidden",
  "breadcrumbs.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.wordWrap": "on",
});
// The usual key for the hover would close the light bulb's menu.
const hoverKey = { key: "f9", command: "editor.action.showHover", args: { focus: "noAutoFocus" } };
installation.write(path.join(root, "data/User/keybindings.json"), JSON.stringify([hoverKey]));

const window = await installation.launch("five-mistakes.y", { viewport: { width: 1100, height: 660 } });
const { page, keyboard, workbench } = window;

/** @param {string} name */
async function capture(name) {
  // Colours and layout settle a moment after the content.
  await page.waitForTimeout(3000);
  const { width = 0, height = 0 } = page.viewportSize() ?? {};
  const top = (await page.locator(".part.editor").boundingBox())?.y ?? 0;
  await page.screenshot({ path: path.join(values.out, name), clip: { x: 0, y: top, width, height: height - top } });
}

await window.conflicts.first().waitFor({ state: "attached" });
await window.editor.locator(".codelens-decoration a").first().waitFor();
await window.command("View: Toggle Primary Side Bar Visibility");
await window.goTo(16, 26);
await eventually(async () => {
  await window.action("removes");
  await page.waitForTimeout(1000);
  await keyboard.press("F9");
  await capture("conflict.png");
  await page.locator(".monaco-hover:not(.hidden)", { hasText: "ambiguous" }).waitFor({ timeout: 500 });
});

await keyboard.press("Escape");
await page.setViewportSize({ width: 1400, height: 820 });
await window.command("View: Toggle Primary Side Bar Visibility");
await window.open("expr.bnf");
await window.command("View: Close Other Editors in Group");
await window.command("View: Toggle Primary Side Bar Visibility");
await window.command("gramlens: Open Workbench");
await workbench.locator("body[data-ready]").waitFor();
// Drag the border between the two, to give the workbench most of the room.
await page.mouse.move(700, 400);
await page.mouse.down();
await page.mouse.move(360, 400, { steps: 4 });
await page.mouse.up();
await workbench.locator("[data-tab=parse]").click();
await workbench.locator("#input").fill("id + id * id");
await window.goTo(3, 1);
await capture("workbench.png");

const site = spawn(process.execPath, ["editors/web/serve.mjs", "dist/playground", "0"], { cwd: repository });
const address = String(await once(site.stdout, "data")).match(/http:\S+/)?.[0] ?? "";
page.on("dialog", (dialog) => void dialog.accept());
await page.setViewportSize({ width: 1200, height: 840 });
await page.goto(address);
await page.waitForSelector("body[data-analysis=done]");
await page.screenshot({ path: path.join(values.out, "playground.png") });
site.kill();

process.once("exit", () => fs.rmSync(root, { recursive: true, maxRetries: 5 }));
process.exit(0);
