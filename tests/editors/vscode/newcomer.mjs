// What a student does first in real VS Code. The arguments are the .vsix and an empty folder.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { eventually, Installation } from "./editor.mjs";

const [vsix, folder] = process.argv.slice(2);
const installation = new Installation(folder);
installation.write("typing.bnf", "S -> C H\nC -> c | d\n");
installation.write("typing.answer.md", "FIRST(C) = { c }\n");
installation.write("tokens.y", "%token NUMBER\n%%\nsum: NUMBER ;\n");
installation.write("empty.bnf", "");
installation.write("many.bnf", `S -> ${Array.from({ length: 300 }, (_, index) => `t${index} S`).join(" | ")} | end\n`);
installation.install(vsix);

const window = await installation.launch("typing.bnf", { viewport: { width: 1600, height: 900 } });
const { page, keyboard, workbench } = window;
const activeTabs = async () => (await page.locator(".editor-group-container .tab.active").allInnerTexts()).map((it) => it.trim());
const verdict = (/** @type {string | RegExp} */ text) => window.verdict.filter({ hasText: text }).waitFor();
const dialog = page.locator(".quick-input-widget");

/** @param {string} name */
async function saveAs(name) {
  await eventually(async () => assert.match(await dialog.locator("input").first().inputValue(), /grammars\//));
  await dialog.locator("input").first().fill(path.join(installation.workspace, name));
  await dialog.getByRole("button", { name: "OK" }).click();
}

/**
 * @param {string} step
 * @param {string} button
 */
async function clickInWalkthrough(step, button) {
  await page.locator(".getting-started-step", { hasText: step }).locator(".step-title").click();
  await page.locator(".getting-started-step.expanded .monaco-button", { hasText: button }).click();
}

await window.follow({
  async "Enter accepts no completion, and the exact match is first"() {
    await verdict("LL(1)");
    await window.goTo(3, 1);
    await keyboard.type("H -> x c", { delay: 100 });
    await keyboard.press("Control+Space");
    const first = page.locator(".suggest-widget.visible .monaco-list-row.focused .label-name");
    await eventually(async () => assert.equal(await first.innerText(), "c"));
    await keyboard.press("ArrowDown");
    await keyboard.press("Enter");
    await window.statusBarShows("Ln 4,");
    assert.match(await window.lines.innerText(), /H\s->\sx\sc/);
    await window.command("File: Save");
  },

  async "a restart keeps the chosen method"() {
    await window.verdict.click();
    await window.pick("Method", "SLR(1)");
    await verdict("SLR(1)");
    await window.command("gramlens: Restart Server");
    await window.goTo(3, 9);
    await keyboard.type(" | x c");
    await verdict("SLR(1): 1 conflict");
    await window.command("File: Revert File");
  },

  async "an answer is marked"() {
    await window.open("typing.answer.md");
    await verdict("answer: 1 mistake");
    await window.goTo(1, 3);
    await window.hover("FIRST(C) lacks a member");
    await keyboard.press("Escape");
  },

  async "an empty file has no error"() {
    await window.open("empty.bnf");
    await verdict("no grammar");
    assert.equal(await window.editor.locator(".squiggly-error").count(), 0);
  },

  async "the outline has the declared tokens"() {
    await window.open("tokens.y");
    await verdict("LALR(1)");
    await keyboard.press("Control+Shift+o");
    await page.locator(".quick-input-list").getByText("NUMBER").waitFor();
    await keyboard.press("Escape");
  },

  async "an export's note names no flag"() {
    await window.open("many.bnf");
    await window.command("gramlens: Export a Diagram or Table…");
    await window.pick("View", "State diagram");
    await window.pick("Method", "LR(0)");
    await window.pick("Format", "SVG");
    await saveAs("many.svg");
    assert.doesNotMatch(await window.notification("Left out").innerText(), /--/);
    await page.locator(".statusbar").click();
    await window.command("Notifications: Clear All Notifications");
    await window.command("View: Close All Editor Groups");
  },

  async "the walkthrough's buttons work in order"() {
    await window.command("Welcome: Open Walkthrough...");
    await window.pick(/walkthrough/, "Get started with gramlens");
    await clickInWalkthrough("Open a grammar", "Open the Example");
    await verdict("conflicts");
    await clickInWalkthrough("See the parser", "Open Workbench");
    await eventually(async () => assert.deepEqual((await activeTabs()).slice(1), ["example.bnf", "Workbench: example.bnf"]));
    await clickInWalkthrough("Hand it in", "Export");
    await window.pick("View", "Pairwise disjointness test");
    await window.pick("Format", "Text");
    await saveAs("test.txt");
    await eventually(async () => assert.deepEqual((await activeTabs()).slice(1), ["example.bnf", "test.txt"]));
    await clickInWalkthrough("Hand it in", "Parse a Sample");
    await page.getByPlaceholder("id + id * id").fill("id + + id");
    await keyboard.press("Enter");
    await window.pick("Method", "LALR(1)");
    await window.notification("rejected").getByRole("button", { name: "Parse with Error Recovery" }).click();
    await page.locator('.monaco-editor[data-uri^="gramlens-trace"] .view-line', { hasText: /give\sup/ }).waitFor();
  },

  async "the example is saved under a plain name"() {
    await page.locator(".tab", { hasText: /^example.bnf$/ }).click();
    await keyboard.press("Control+s");
    await eventually(() => assert.match(fs.readFileSync(path.join(installation.workspace, "example.bnf"), "utf8"), /E → E \+ E/));
    // The saved file's editor takes the focus when it opens, which would close the command palette.
    await page.locator('.monaco-editor.focused[data-uri^="vscode-remote"][data-uri$="/example.bnf"]').waitFor();
    await window.command("View: Close All Editor Groups");
  },

  async "saving an untitled grammar keeps its workbench"() {
    await window.command("File: New Untitled Text File");
    await page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
    await keyboard.insertText("L → L a | b");
    await window.command("Change Language Mode");
    await window.pick("Select Language Mode", "BNF");
    await verdict("not LL(1)");
    await window.command("gramlens: Open Workbench");
    await workbench.locator("[data-tab=working]").click();
    await workbench.getByText("α = a").waitFor();
    await window.goTo(1, 12);
    await keyboard.press("Control+s");
    await saveAs("saved.bnf");
    await eventually(async () => assert.deepEqual(await activeTabs(), ["saved.bnf", "Workbench: saved.bnf"]));
    await window.goTo(1, 1);
    await keyboard.press("End");
    await keyboard.type(" | L z");
    await workbench.getByText("α₂ = z").waitFor();
  },

  async "the steps of a rewrite are shown"() {
    await window.command("gramlens: Show the Steps of a Rewrite…");
    await window.pick("Rewrite", "Greibach normal form");
    await page.locator('.monaco-editor[data-uri^="gramlens-trace"] .view-line', { hasText: "Result" }).waitFor();
  },
});
