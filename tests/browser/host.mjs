import assert from "node:assert/strict";
import { test } from "node:test";
import { EXPR, boxOf, openInEditor, openTab, page, send, sendReport, texts, write } from "./support.mjs";

function lastSent() {
  return page.evaluate(() => Reflect.get(window, "sent").at(-1));
}

test("a new grammar keeps the zoom and the input", async () => {
  await openInEditor(EXPR, "parse");
  assert.deepEqual(await lastSent(), { type: "ready" });
  await page.fill("#input", "id - id");
  assert.equal(await page.locator("#outcome .rejected").count(), 1);
  await openTab("automaton");
  await page.press("#automaton", "+");
  const line = async () => Math.round((await boxOf("#automaton .node text")).height);
  const zoomed = await line();

  await send({ type: "problem", message: "the file has no rules" });
  assert.match((await texts("#banner"))[0], /the file has no rules/);
  await sendReport(write("minus.bnf", "E -> E - id | id"));
  assert.ok(await page.isHidden("#banner"));
  assert.equal(await page.locator("#automaton .node").count(), 5);
  assert.equal(await line(), zoomed);
  await openTab("parse");
  assert.equal(await page.inputValue("#input"), "id - id");
  assert.equal(await page.locator("#outcome .accepted").count(), 1);
});

test("clicks are reported, and the cursor and a conflict are followed", async () => {
  await openInEditor(write("two.bnf", "S -> A | B\nA -> A + A | a\nB -> B * B\n   | b\n"), "grammar");
  await page.click('#panel-grammar [data-rule="A"]');
  assert.deepEqual(await lastSent(), { type: "reveal", rule: "A", line: 2, column: 1, endLine: 2, endColumn: 2 });

  await openTab("automaton");
  await send({ type: "cursor", line: 4, column: 6 });
  assert.deepEqual(await texts("#matches .chip"), ["3", "5", "7", "9", "0"]);
  await page.click("#details .item:has-text('B → B • * B')");
  assert.deepEqual(await lastSent(), { type: "reveal", rule: "B", line: 3, column: 6, endLine: 3, endColumn: 11 });

  await send({ type: "conflict", line: 3, column: 8 });
  assert.match((await texts("#panel-conflicts:not([hidden]) .cause.selected .origin"))[0], /line 3/);
  await send({ type: "conflict", line: 3, column: 6, method: "ll1" });
  assert.deepEqual(await texts(".cause.selected .origin .link"), ["line 3"]);
  assert.match((await page.getAttribute(".cause.selected", "data-cause")) ?? "", /^ll1/);
});

test("inside an editor the page has its own Back and Forward", async () => {
  await openInEditor(EXPR, "sets");
  await openTab("table");
  await page.getByRole("button", { name: "Back", exact: true }).click();
  assert.deepEqual(await texts("[aria-selected=true]"), ["Sets"]);
  await page.keyboard.press("Alt+ArrowRight");
  assert.deepEqual(await texts("[aria-selected=true]"), ["Table"]);
});
