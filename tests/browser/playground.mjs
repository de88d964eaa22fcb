import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compressedBytes, downloaded, drop, editorText, firstVisit, paste, press, settled } from "./site.mjs";
import {
  EXAMPLES,
  EXPR,
  HOSTILE,
  boxOf,
  context,
  gramlens,
  hostileTokens,
  openTab,
  page,
  printedSteps,
  shownSteps,
  texts,
  withBareErrors,
  write,
} from "./support.mjs";

/** @param {string} input */
async function parse(input) {
  await page.fill("#input", input);
  await settled();
}

test("the whole site is under 2 MB compressed", () => {
  assert.ok(compressedBytes() < 2_000_000, `${compressedBytes()} bytes`);
});

test("it links to the licences of what it is made of", async () => {
  await firstVisit();
  await page.getByRole("button", { name: "Examples" }).click();
  const notices = await fetch(await page.getByRole("link", { name: "Licences" }).evaluate((link) => link.href));
  assert.match(notices.headers.get("content-type"), /^text\/plain/);
  assert.match(await notices.text(), /- regex-automata [^]*- @codemirror\/view [^]*- xz-decompress /);
});

test("it opens on a conflict, which hover explains, a fix removes and undo brings back, all offline", async (test) => {
  await firstVisit();
  await context.setOffline(true);
  test.after(() => context.setOffline(false));
  const first = await editorText();
  assert.ok(await page.locator(".cm-content .colour.nonterminal").count());
  const { x, y } = await boxOf(".cm-lintRange-warning");
  await page.mouse.move(x + 3, y + 8);
  await page.waitForSelector(".cm-tooltip-hover .markdown");
  assert.match(await page.innerText(".cm-tooltip-hover"), /^E is left-recursive[^]*FOLLOW/);

  await page.press(".cm-content", "ControlOrMeta+.");
  await page.click(".fix-panel .action-choice");
  await settled();
  assert.notEqual(await editorText(), first);
  await page.keyboard.press("ControlOrMeta+z");
  await settled();
  assert.equal(await editorText(), first);

  await press("Apply");
  await settled();
  assert.match(await page.innerText("#verdict"), /LALR\(1\) ✓/);
  const { lr } = JSON.parse(gramlens("check", write("fixed.bnf", await editorText()), "--format", "json")).files[0];
  assert.deepEqual([lr.shift_reduce, lr.reduce_reduce], [0, 0]);
});

test("the findings of every dialect are the command line's", async () => {
  await firstVisit();
  const examples = fs
    .readdirSync("grammars", { withFileTypes: true })
    .filter((one) => one.isFile() && !one.name.endsWith(".md"));
  assert.ok(examples.length > 8);
  for (const file of [...examples.map(({ name }) => `grammars/${name}`), `${EXAMPLES}/dangling-else.bnf`]) {
    await drop(file);
    const [{ dialect, diagnostics }] = JSON.parse(
      gramlens("check", file, "--format", "json", "--min-severity", "hint"),
    ).files;
    assert.deepEqual(await texts("#dialect :checked"), [`Read as ${dialect}`]);
    const shown = await page.locator(".findings .origin").evaluateAll((all) =>
      all.map((one) =>
        [...one.children]
          .slice(0, 3)
          .map((part) => part.textContent)
          .join(" "),
      ),
    );
    const printed = diagnostics.map(({ severity, line, code }) => `${severity} line ${line} ${code}`);
    assert.deepEqual(shown.sort(), printed.sort(), file);
  }
});

test("a grammar.js is not run, and the page says so", async () => {
  await firstVisit();
  await drop("grammars/tree-sitter/grammar.js");
  await page.getByText("no JavaScript engine").filter({ visible: true }).first().waitFor();
});

test("every picture and table is exported as the command line writes it", async () => {
  await firstVisit();
  const file = `${EXAMPLES}/ambiguous.bnf`;
  await drop(file);
  await page.selectOption("#method", "slr");
  await settled();
  const [slr, run] = [
    ["--method", "slr"],
    ["--method", "slr", "--input", "number + number"],
  ];
  for (const [view, title, formats, [command, ...flags]] of [
    ["conflicts", "the trees", ["svg", "tikz"], ["diagram", "--view", "conflict", ...slr]],
    ["sets", "the sets", ["markdown", "latex"], ["sets"]],
    ["table", "the table", ["markdown", "latex", "csv"], ["table", ...slr]],
    ["automaton", "the automaton", ["svg", "tikz"], ["diagram", ...slr]],
    ["parse", "the steps", ["markdown", "latex"], ["parse", ...run, "--show", "steps"]],
    ["parse", "the tree", ["svg"], ["parse", ...run, "--show", "tree"]],
    ["railroad", "all diagrams", ["svg"], ["diagram", "--view", "railroad"]],
    ["working", "this working", ["latex"], ["table", ...slr, "--steps"]],
  ]) {
    await openTab(view);
    if (view === "parse") await parse("number + number");
    await press(`Export ${title}`);
    for (const format of formats) {
      await page.selectOption("dialog select", format);
      await page.waitForSelector("dialog .primary:enabled");
      // A browser refuses many downloads in a row.
      const text =
        format === "svg" ? (await downloaded(() => press("Download"))).text : await page.textContent("dialog pre");
      assert.equal(text, gramlens(command, file, ...flags, "--format", format), `${title} as ${format}`);
    }
    await page.keyboard.press("Escape");
  }
});

test("the engine parses, also source text through a lexer beside the grammar", async () => {
  await firstVisit();
  await drop(EXPR);
  await openTab("parse");
  for (const input of ["(a + b) * c", "id + )"]) {
    await parse(input);
    assert.deepEqual(
      withBareErrors(await shownSteps()),
      withBareErrors(printedSteps(EXPR, "--method", "lalr", "--input", input).rows),
    );
  }
  assert.deepEqual(await texts("#action"), ["error: expected ( or id, but found )"]);

  const folder = "tests/cases/lexers";
  /** @type {Record<string, { text: string, tokens: string, failsAt?: number[] }[]>} */
  const cases = JSON.parse(fs.readFileSync(`${folder}/inputs.json`, "utf8"));
  for (const [file, inputs] of Object.entries(cases)) {
    const beside = path.dirname(`${folder}/${file}`);
    await drop(
      ...fs
        .readdirSync(beside)
        .filter((name) => !name.endsWith(".snap"))
        .map((name) => `${beside}/${name}`),
    );
    await openTab("parse");
    for (const { text, failsAt } of inputs) {
      await parse(text);
      const wanted = failsAt ? `line ${failsAt[0]}, column ${failsAt[1]}` : "Accepted";
      assert.ok((await texts("#outcome"))[0].includes(wanted), `${file}: ${text}: ${await texts("#outcome")}`);
    }
  }
});

test("the working and the marking follow each key", async () => {
  await firstVisit();
  await paste("S -> a S | b");
  await openTab("marking");
  await page.fill("#answer", "FIRST(S) = { a, b }");
  await page.waitForSelector("#marks .summary.good");
  await page.press(".cm-content", "ControlOrMeta+End");
  await page.keyboard.type(" | zed");
  await settled();
  const marked = gramlens(
    "mark",
    write("three.bnf", await editorText()),
    write("sets.txt", "FIRST(S) = { a, b }"),
    "--format",
    "json",
  );
  assert.equal(await page.locator("#marks .card").count(), JSON.parse(marked).mistakes.length);
  assert.match(await page.innerText("#marks .card"), /FIRST\(S\)/);
  await openTab("working");
  assert.match(await page.innerText("#panel-working"), /zed/);
});

test("a new key ends a long search", async () => {
  await firstVisit();
  // No lookahead decides a palindrome and it has one tree, so every search spends its allowance, which takes seconds.
  const rules = Array.from(
    { length: 60 },
    (_, index) => `r${index} -> A r${index} A | B r${index} B | C r${index + 1} C | ε`,
  );
  await page.press(".cm-content", "ControlOrMeta+a");
  await page.keyboard.insertText(`${rules.join("\n")}\nr60 -> C\n`);
  await page.waitForSelector("body[data-analysis=diagnosed]");
  const [worker] = page.workers();
  await paste("S -> a S | b");
  assert.deepEqual(await texts(".summary h2"), ["No conflicts under LL(1) and LALR(1)"]);
  // Chromium reports the end of a busy worker seconds later.
  if (page.workers().includes(worker)) await worker.waitForEvent("close");
  assert.ok(!page.workers().includes(worker), "the busy worker was ended");
});

test("text from a grammar stays text", async () => {
  await firstVisit();
  await drop(HOSTILE);
  for (const view of ["grammar", "sets", "table", "automaton", "parse", "railroad", "working"]) {
    await openTab(view);
    await settled();
    const text = await page.textContent(`#panel-${view}`);
    hostileTokens().forEach((token) => assert.ok(text?.includes(token), `${token} in ${view}`));
  }
  const markup = "<img src=x onerror=alert(1)>`[a](https://example.invalid)";
  await paste(`S -> S "${markup}" S | b`);
  const { x, y } = await boxOf(".cm-lintRange-warning");
  await page.mouse.move(x + 3, y + 8);
  await page.locator(".cm-tooltip-hover .markdown", { hasText: markup }).waitFor();
  await openTab("conflicts");
  assert.equal(await page.locator("#panes :is(img, a, script)").count(), 0);
});

test("each example of the gallery opens, and has no error", async () => {
  await firstVisit();
  await press("Examples");
  const count = await page.locator(".choice").count();
  assert.ok(count > 10);
  for (let index = 0; index < count; index++) {
    await page.locator(".choice").nth(index).click();
    await settled();
    assert.doesNotMatch(await page.innerText(".summary h2"), /has \d+ error/, await page.title());
    await press("Examples");
  }
});
