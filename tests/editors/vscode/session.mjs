// One session in real VS Code. The arguments are the .vsix and an empty folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { eventually, Installation } from "./editor.mjs";

const [vsix, folder] = process.argv.slice(2);
const installation = new Installation(folder);
installation.write("sums.y", "%token NUM\n%%\nsum\n  : sum '+' sum\n  | atom\n  ;\natom: NUM ;\n");
installation.write("Calls.g4", "grammar Calls;\na : b 'x' | 'y' ;\nb : a 'z' ;\n");
installation.write("pairs.mly", "%token X\n%start <unit> top\n%%\ntop: pairs X { () }\npairs: pairs pairs { () } | X { () }\n");
installation.write("words.y", "%token WORD GO\n%%\nline: GO WORD ;\n");
installation.write("words.l", "%%\n[a-z]+ return WORD;\ngo return GO;\n");
// The window is untrusted, so this must have no effect.
installation.write(".vscode/settings.json", JSON.stringify({ "gramlens.server.path": "./from-the-workspace" }));
installation.write("project.y", fs.readFileSync(path.join(import.meta.dirname, "../../cases/changes/old.y"), "utf8"));
/** @param {string[]} words */
function git(...words) {
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...words], { cwd: installation.workspace });
}
git("init", "--quiet");
git("add", "project.y");
git("commit", "--message", "first");
installation.install(vsix);

// Stands for the extension that a user of Menhir has already.
const neighbour = { languages: [{ id: "ocaml.menhir", aliases: ["Menhir of OCaml"], extensions: [".mly"] }] };
const manifest = { name: "ocaml", publisher: "test", version: "1.0.0", engines: { vscode: "*" }, contributes: neighbour };
installation.write(path.join(installation.extensions, "test.ocaml-1.0.0/package.json"), JSON.stringify(manifest));
// Without its list, VS Code looks at the folders.
fs.rmSync(path.join(installation.extensions, "extensions.json"));

const window = await installation.launch("sums.y", { trusted: false });
const { page, keyboard, workbench } = window;

/** The process ids of the servers that run from this installation. */
function servers() {
  const lines = execFileSync("ps", ["-A", "-ww", "-o", "pid,args"], { encoding: "utf8" }).split("\n");
  return lines.filter((line) => line.includes(installation.extensions) && line.endsWith("/gramlens lsp")).map((line) => parseInt(line));
}

/** @param {string | RegExp} text */
async function verdict(text) {
  await window.verdict.filter({ hasText: text }).waitFor();
}

const conflictShows = () => window.conflicts.first().waitFor({ state: "attached" });
const conflictGoes = () => window.conflicts.first().waitFor({ state: "detached" });

/**
 * Exports to the file that is proposed, and gives its text once it is open beside the grammar.
 * @param {string} name
 * @param {Record<string, string>} answers by the placeholder of each question
 */
async function exported(name, answers) {
  await window.command("gramlens: Export a Diagram or Table…");
  for (const [question, answer] of Object.entries(answers)) {
    await window.pick(question, answer);
  }
  const file = path.join(installation.workspace, name);
  await eventually(async () => assert.equal(await page.locator(".quick-input-box input").inputValue(), file));
  await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  const tab = page.locator(".editor-group-container.active .tab.active", { hasText: name });
  // Not by a command: a picture's preview may take the keyboard at any moment.
  await tab.getByRole("button", { name: "Close" }).click();
  await tab.waitFor({ state: "detached" });
  return fs.readFileSync(file, "utf8");
}

/** Each goes on from the one before. */
const steps = {
  async "a conflict shows, by the server in the package"() {
    await conflictShows();
    await window.statusBarShows("Restricted Mode");
    assert.equal(servers().length, 1);
  },

  async "hover has the sets"() {
    await window.goTo(3, 2);
    assert.match(await (await window.hover("FOLLOW")).innerText(), /FIRST.*NUM[^]*FOLLOW.*\+/);
  },

  async "the quick fix removes the conflict"() {
    await window.goTo(4, 10);
    await window.action(/\+.*removes/);
    await keyboard.press("Enter");
    await window.lines.getByText("%left").waitFor();
    await conflictGoes();
    await verdict("LALR(1) ✓");
  },

  async "a new conflict shows as it is typed"() {
    await window.goTo(6, 9);
    await keyboard.type(" | sum '*' sum");
    await conflictShows();
  },

  async "diagrams and tables of the unsaved text are exported"() {
    const diagram = { View: "State diagram", Method: "SLR(1)" };
    assert.match(await exported("sums.y.automaton.dot", { ...diagram, Format: "DOT" }), /digraph[^]*'\*'/);
    assert.match(await exported("sums.y.automaton.svg", { ...diagram, Format: "SVG" }), /<svg[^]*<\/svg>/);
    const sets = await exported("sums.y.sets.tex", { View: "FIRST and FOLLOW sets", Format: "LaTeX" });
    assert.match(sets, /\\begin\{[^]*NUM/);
  },

  async "a conflict's lens opens the workbench at it"() {
    await window.editor.locator(".codelens-decoration a", { hasText: "conflict" }).first().click();
    await workbench.locator("#panel-conflicts .cause.selected").waitFor();
  },

  async "the workbench follows an edit and keeps its input"() {
    await workbench.locator("[data-tab=parse]").click();
    await workbench.locator("#input").fill("NUM + NUM");
    await window.goTo(8, 10);
    await keyboard.type(" | name ;\nname: 'x'");
    await workbench.locator("[data-tab=grammar]").click();
    await workbench.locator('#panel-grammar .selected [data-rule="name"]').first().waitFor();
    await workbench.locator("[data-tab=parse]").click();
    assert.equal(await workbench.locator("#input").inputValue(), "NUM + NUM");
  },

  async "the workbench keeps its zoom across an edit"() {
    await workbench.locator("[data-tab=automaton]").click();
    const stage = workbench.locator("#automaton .stage");
    const scale = async () => Number((await stage.locator(".node text").first().boundingBox())?.height.toFixed());
    await stage.locator(".node").first().waitFor({ state: "attached" });
    const fitted = await scale();
    await workbench.locator("#panel-automaton").getByRole("button", { name: "Zoom in" }).click();
    const zoomed = await scale();
    assert(zoomed > fitted, `${fitted} became ${zoomed}`);
    await window.goTo(9, 10);
    await keyboard.type(" 'z'");
    await stage.getByText("'z'").first().waitFor({ state: "attached" });
    assert.equal(await scale(), zoomed);
  },

  async "the workbench parses and marks by the engine, and applies a fix"() {
    await workbench.locator("[data-tab=parse]").click();
    await workbench.locator("#input").fill("sum '+' atom");
    await workbench.locator("#outcome", { hasText: /Accepted.*sentential form/ }).waitFor();
    await workbench.locator("[data-tab=marking]").click();
    await workbench.locator("#answer").fill("FIRST(name) = { NUM }");
    await workbench.locator("#marks .summary.bad").waitFor();
    await workbench.locator("[data-tab=conflicts]").click();
    await workbench.locator(".cause .apply").first().click();
    await conflictGoes();
    await workbench.locator(".findings .summary.good").waitFor();
  },

  async "a click in the workbench jumps to the source"() {
    await workbench.locator("[data-tab=grammar]").click();
    await workbench.locator('#panel-grammar [data-rule="atom"]').first().click();
    await window.statusBarShows("Ln 9,");
    await window.command("View: Close Editors in Other Groups");
  },

  async "an unclaimed .g4 gets our language, and a claimed .mly keeps its own"() {
    await window.open("Calls.g4");
    await window.statusBarShows("ANTLR 4 (gramlens)");
    await window.editor.locator(".squiggly-error").first().waitFor({ state: "attached" });
    await window.open("pairs.mly");
    await window.statusBarShows("Menhir of OCaml");
    await conflictShows();
  },

  async "the effect of a change is shown"() {
    await window.command("gramlens: What Did My Change Do?");
    await page.locator('.monaco-editor[data-uri^="gramlens-trace"] .view-line', { hasText: "parsers" }).first().waitFor();
    await window.command("View: Close Editors in Other Groups");
  },

  async "a new conflict is at its edit, in few rows of the Problems panel, until it is committed"() {
    await window.open("project.y");
    await window.goTo(19, 7);
    await keyboard.type(" | e '!'");
    await verdict("+4 conflicts since HEAD");
    await window.goTo(19, 11);
    await window.hover("counterexample");
    await window.command("View: Focus Problems (Errors, Warnings, Infos)");
    const panel = page.locator(".markers-panel");
    await panel.getByPlaceholder("Filter").or(page.locator(".viewpane-filter input")).first().fill("project.y");
    await panel.getByText("brings 4 conflicts").waitFor();
    await panel.getByText("(old)").waitFor();
    await eventually(async () => assert((await panel.locator(".monaco-list-row").count()) <= 1 + 2 * 4));
    await window.command("View: Toggle Panel Visibility");
    await window.command("File: Save");
    await eventually(() => git("commit", "--message", "second", "project.y"));
    await window.verdict.filter({ hasNotText: "since" }).waitFor();
  },

  async "a token is renamed from its lexer"() {
    await window.open("words.l");
    await window.goTo(3, 1);
    await window.hover("can never match");
    await window.goTo(2, 16);
    await keyboard.press("F2");
    await page.locator(".rename-box input").fill("NAME");
    await keyboard.press("Enter");
    await window.lines.getByText("NAME").waitFor();
    await window.open("words.y");
    await window.lines.locator(".view-line", { hasText: /line:\sGO\sNAME/ }).waitFor();
    await window.goTo(3, 11);
    await window.hover(/Pattern.*words\.l/);
    await keyboard.press("Escape");
  },

  async "a grammar pasted into an untitled buffer is analysed"() {
    await window.command("File: New Untitled Text File");
    await page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
    await keyboard.insertText("E → E + T | T\nT → T * id | id");
    await window.command("Change Language Mode");
    await window.pick("Select Language Mode", "BNF");
    await verdict("LALR(1) ✓ · not LL(1)");
  },

  async "settings take effect at once"() {
    installation.configure({ "gramlens.inlayHints": true, "gramlens.severity": { "left-recursion": "error" } });
    await window.lines.getByText("FIRST").first().waitFor();
    await window.editor.locator(".squiggly-error").first().waitFor({ state: "attached" });
  },

  async "the status bar chooses the method"() {
    await window.verdict.click();
    await window.pick("Method", "LR(0)");
    await verdict("LR(0)");
    await conflictShows();
  },

  async "a sample is parsed"() {
    await window.command("gramlens: Parse a Sample…");
    await page.getByPlaceholder("id + id * id").fill("id * id");
    await keyboard.press("Enter");
    await window.pick("Method", "SLR(1)");
    await page.locator('.monaco-editor[data-uri^="gramlens-trace"] .view-line', { hasText: "T → id" }).first().waitFor();
  },

  async "a crash is reported, and the server comes back"() {
    process.kill(servers()[0], "SIGKILL");
    await window.notification("crashed and was restarted").waitFor();
    await eventually(() => assert.equal(servers().length, 1));
    await verdict("LR(0)");
  },

  async "a wrong path names the remedy, which works"() {
    installation.configure({ "gramlens.server.path": "/nowhere/gramlens" });
    await window.notification(/nowhere.gramlens was not found. Correct the setting/).waitFor();
    await eventually(() => assert.deepEqual(servers(), []));
    installation.configure({ "gramlens.server.path": "" });
    await verdict("LR(0)");
  },

  async "a grammar.js gets its conflicts and fixes, and keeps JavaScript's formatter"() {
    const rules = "e: $ => choice('1', seq($.e, '+', $.e))";
    installation.write("grammar.js", `module.exports = grammar({ name: 'a', rules: {\n${rules} } });\n`);
    await window.open("grammar.js");
    await verdict("LR(1): 1 conflict");
    await window.goTo(2, rules.indexOf("+") + 1);
    await window.hover("two parse trees");
    await window.action("prec.left");
    await keyboard.press("Enter");
    await verdict("LR(1) ✓");
    // With two formatters, VS Code would ask for a choice and change nothing.
    await eventually(async () => {
      await window.command("Format Document");
      await page.locator(".statusbar-item", { hasText: "Ln 3," }).waitFor({ timeout: 5000 });
    });
  },

  async "the server ends with the window"() {
    assert.equal(servers().length, 1);
    page.on("dialog", (dialog) => void dialog.accept());
    await page.goto("about:blank");
    await eventually(() => assert.deepEqual(servers(), []));
  },
};

await window.follow(steps);
