import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import {
  EXAMPLES,
  EXPR,
  HOSTILE,
  gramlens,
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
  const box = async () => (await page.locator("#automaton .node[data-key=s0]").boundingBox()) ?? assert.fail();
  const first = await box();
  await page.mouse.move(first.x + 9, first.y + 9);
  await page.mouse.down();
  await page.mouse.move(first.x + 109, first.y + 59);
  await page.mouse.up();
  assert.equal(Math.round((await box()).x - first.x), 100);
  await page.press("#automaton", "+");
  assert.ok((await box()).width > first.width * 1.2);
  await page.press("#automaton", "0");
  assert.deepEqual(await box(), first);
});

test("the keyboard reaches every view, and tokens stay text in each", async () => {
  await openReport(HOSTILE, "grammar");
  await page.focus("[data-tab=grammar]");
  const seen = [];
  for (let view = 0; view < 7; view++) {
    const shown = await page
      .locator("[role=tabpanel]:not([hidden])")
      .evaluate((panel) => [panel.id, panel.textContent]);
    seen.push(shown[0]);
    if (shown[0] !== "panel-conflicts")
      hostileTokens().forEach((token) => assert.ok(shown[1]?.includes(token), `${token} in ${shown[0]}`));
    await page.keyboard.press("ArrowRight");
  }
  assert.equal(new Set(seen).size, 7);
  assert.equal(await page.locator("script").count(), 2);
});

test("a conflict has its trees, its states and an example to run", async () => {
  await openReport("tests/cases/conflicts/dangling-else.y", "conflicts");
  assert.equal((await texts(".cause .trees .node")).filter((text) => text === "•").length, 2);
  await page.click(".cause .chip");
  assert.equal(await page.locator("#details .contested").count(), 2);
  await openTab("conflicts");
  await page.click("text=Run an example");
  assert.match((await texts("#outcome"))[0], /Accepted.*meets a conflict/);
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
  await page.selectOption("#start", "r7");
  assert.match((await texts("#banner"))[0], /gramlens report FILE --start r7/);
});
