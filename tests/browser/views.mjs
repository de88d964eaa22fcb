import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import {
  EXAMPLES,
  EXPR,
  HOSTILE,
  boxOf,
  gramlens,
  show,
  hostileTokens,
  openReport,
  openTab,
  page,
  texts,
  write,
} from "./support.mjs";

test("the table is the textbook's", async () => {
  await openReport(EXPR, "table");
  await page.selectOption("#method", "slr");
  const [columns, cells] = [await texts("#table-grid thead th:not(:first-child)"), await texts("#table-grid td")];
  /** @type {{ actions: Record<string, string[]>, gotos: Record<string, number> }[]} */
  const rows = JSON.parse(fs.readFileSync(`${EXAMPLES}/expected.json`, "utf8"))["expr.bnf"].slr_table;
  assert.deepEqual(
    cells,
    rows.flatMap((row) => columns.map((name) => String(row.actions[name] ?? row.gotos[name] ?? ""))),
  );
});

test("a click on a state shows its items and leads to its neighbours", async () => {
  await openReport(EXPR, "automaton");
  await page.click("#automaton .node[data-key=s7]");
  assert.deepEqual(await texts("#details .item"), [
    "T → T * • F[+ * ) $]",
    "F → • ( E )[+ * ) $]",
    "F → • id[+ * ) $]",
  ]);
  await page.click("#details >> text=F → 10");
  assert.deepEqual(await texts("#details .item"), ["T → T * F •[+ * ) $]"]);
  await page.fill("#search", "( E . )");
  assert.deepEqual(await texts("#automaton .selected.node > text:first-of-type"), ["8"]);
});

test("Enter and Shift+Enter go round the states found, from any state", async () => {
  await openReport(EXPR, "automaton");
  await page.fill("#search", ". * F");
  assert.deepEqual(await texts("#matches .chip"), ["2", "9"]);
  await page.dispatchEvent("#automaton .node[data-key=s7]", "click");
  for (const [key, state] of [
    ["Shift+Enter", "9"],
    ["Enter", "2"],
    ["Shift+Enter", "9"],
  ]) {
    await page.press("#search", key);
    assert.deepEqual(await texts("#matches .selected"), [state]);
  }
});

test("the automaton pans and zooms by mouse and by keys", async () => {
  await openReport(EXPR, "automaton");
  const box = () => boxOf("#automaton .node[data-key=s0]");
  const first = await box();
  for (const key of "+++") await page.press("#automaton", key);
  const [zoomed, canvas] = [await box(), await boxOf("#automaton")];
  assert.ok(zoomed.width > first.width * 1.9);
  await page.mouse.move(canvas.x + 300, canvas.y + 200);
  await page.mouse.down();
  await page.mouse.move(canvas.x + 200, canvas.y + 200);
  await page.mouse.up();
  assert.equal(Math.round(zoomed.x - (await box()).x), 100);
  await page.press("#automaton", "0");
  assert.ok((await boxOf("#automaton svg")).width <= canvas.width);
});

test("the keyboard reaches every view, and tokens stay text in each", async () => {
  await openReport(HOSTILE, "conflicts");
  const scripts = await page.locator("script").count();
  await page.focus("[data-tab=conflicts]");
  const seen = new Set();
  for (let view = 0; view < 8; view++) {
    const [id, text] = await page
      .locator("[role=tabpanel]:not([hidden])")
      .evaluate((panel) => [panel.id, panel.textContent ?? ""]);
    seen.add(id);
    if (id !== "panel-conflicts")
      hostileTokens().forEach((token) => assert.ok(text.includes(token), `${token} in ${id}`));
    await page.keyboard.press("ArrowRight");
  }
  assert.equal(seen.size, 8);
  assert.equal(await page.locator("script").count(), scripts);
});

test("Back, Forward and deep links work", async () => {
  await show(gramlens("report", EXPR), "#view=automaton&method=slr&state=7");
  assert.deepEqual(await texts("#details .kernel .item"), ["T → T * • F"]);
  await page.click("#details >> text=F → 10");
  await openTab("parse");
  await page.fill("#input", "id * id");
  await page.goBack();
  assert.deepEqual(await texts("#panel-automaton:not([hidden]) .kernel .item"), ["T → T * F •"]);
  await page.goBack();
  assert.deepEqual(await texts("#details .kernel .item"), ["T → T * • F"]);
  await page.goForward();
  await page.goForward();
  assert.equal(await page.inputValue("#panel-parse:not([hidden]) #input"), "id * id");
});

test("printing gives every view", async () => {
  await openReport(`${EXAMPLES}/ambiguous.bnf`, "sets");
  await page.evaluate(() => window.dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  for (const part of [
    ".cause svg",
    ".production",
    ".sets td",
    "#table-grid td",
    "#automaton .node",
    "#tree .twig",
    ".rails svg",
    ".working td",
  ]) {
    assert.ok((await boxOf(part)).height > 0, part);
  }
  await page.emulateMedia({ media: null });
});

test("railroads are searched by a rule's name and by the symbols that it uses", async () => {
  await openReport(EXPR, "railroad");
  await page.fill("#panel-railroad input", "f");
  assert.deepEqual(await texts("#panel-railroad h3"), ["F", "T"]);
});

test("it is light or dark as the system is, and as the user says", async () => {
  const isDark = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor !== "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  await openReport(EXPR, "grammar");
  assert.ok(await isDark());
  await page.click("#theme");
  assert.ok(!(await isDark()));
  await page.emulateMedia({ colorScheme: "light" });
});

test("thousands of states make few elements, and each is as the command line lists it", async () => {
  const rules = Array.from({ length: 1500 }, (_, index) => `r${index}: A r${index + 1} B | C ;`);
  const file = write("large.y", `%token A B C\n%%\n${rules.join("\n")}\nr1500: C ;\n`);
  const { states } = JSON.parse(gramlens("table", file, "--format", "json"));
  assert.ok(states.length > 6000);
  await openReport(file, "automaton");
  await page.fill("#search", "5000");
  assert.deepEqual(await texts("#details .item > :first-child"), states[5000].items);
  await page.click("text=Show its row of the table");
  assert.deepEqual(await texts("#table-grid .lit"), ["5000"]);
  assert.ok((await page.locator("#panel-table *, #panel-automaton *").count()) < 5000);
  await openTab("parse");
  await page.selectOption("#start", "r7");
  assert.match(await page.innerText("#absence"), /gramlens report .*large.y --start r7/);
  assert.doesNotMatch(await page.innerText(".workbench"), /✓|Accepted/, "the last start's verdicts are gone");
});
