import assert from "node:assert/strict";
import { test } from "node:test";
import { EXPR, WINDOW, boxOf, openReport, openTab, page } from "./support.mjs";

const FIVE = "grammars/five-mistakes.y";
const SIZES = [
  { width: 390, height: 740 },
  { width: 640, height: 520 },
  { width: 1024, height: 768 },
];

/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/**
 * @param {Box} one
 * @param {Box} other
 */
function overlap(one, other) {
  const across = Math.min(one.x + one.width, other.x + other.width) - Math.max(one.x, other.x);
  return across > 1 && Math.min(one.y + one.height, other.y + other.height) - Math.max(one.y, other.y) > 1;
}

/** @param {string} selector */
function boxesOf(selector) {
  return page
    .locator(selector)
    .evaluateAll((all) => all.map((one) => /** @type {Box} */ (one.getBoundingClientRect().toJSON())));
}

/**
 * @param {string} title
 * @param {string} file
 * @param {string} view
 * @param {(window: Box) => Promise<void>} check
 */
function atEachSize(title, file, view, check) {
  test(title, async (context) => {
    context.after(() => page.setViewportSize(WINDOW));
    for (const size of SIZES) {
      await page.setViewportSize(size);
      await openReport(file, view);
      await check({ x: 0, y: 0, ...size });
    }
  });
}

atEachSize(
  "no tree of a conflict is cut off, and no view is wider than the window",
  FIVE,
  "conflicts",
  async (window) => {
    const trees = await boxesOf(".reading svg");
    assert.ok(trees.length >= 8);
    for (const tree of trees) assert.ok(tree.x >= 0 && tree.x + tree.width <= window.width, JSON.stringify(tree));
    for (const view of ["grammar", "sets", "table", "automaton", "parse", "railroad", "working"]) {
      await openTab(view);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), window.width, view);
    }
  },
);

atEachSize("the automaton opens readable, at the selected state", EXPR, "automaton&state=9", async () => {
  assert.ok((await boxOf("#automaton .selected.node text")).height >= 13);
  assert.ok(overlap(await boxOf("#automaton .selected.node"), await boxOf("#automaton")));
});

atEachSize(
  "Parse shows stack, input, action and tree together",
  EXPR,
  "parse&input=id%2Bid*id&step=8",
  async (window) => {
    for (const part of ["#stack .lit", "#tokens .lit", "#action", "#tree .twig.lit"]) {
      assert.ok(overlap(await boxOf(part), window), `${part} in ${JSON.stringify(window)}`);
    }
  },
);

atEachSize(
  "the zoom buttons cover nothing, and no zoom leaves the tree blank",
  EXPR,
  "parse&input=id%2B(id*id)",
  async () => {
    const canvas = await boxOf("#tree");
    assert.ok(!overlap(await boxOf("#panel-parse .zoom"), canvas));
    for (const key of "+++++++------------") {
      await page.press("#tree", key);
      assert.ok((await boxesOf("#tree .twig")).some((twig) => overlap(twig, canvas)));
    }
  },
);
