import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { EXAMPLES, HOSTILE, gramlens, hostileTokens, page, show } from "./support.mjs";

/**
 * The lines of text that Mermaid draws for a diagram.
 * @param {string[]} args
 */
function drawn(...args) {
  return page.evaluate(
    async (chart) => {
      const { svg } = await Reflect.get(window, "mermaid").render("chart", chart);
      const holder = document.body.appendChild(document.createElement("div"));
      holder.innerHTML = svg;
      const labels = [...holder.querySelectorAll("span")].flatMap((label) => label.innerText.split("\n"));
      holder.remove();
      return labels.map((line) => line.trim());
    },
    gramlens("diagram", ...args, "--format", "mermaid"),
  );
}

test("Mermaid draws every view, and tokens stay text", async () => {
  await show("<!DOCTYPE html><meta charset=utf-8><body>");
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("mermaid/dist/mermaid.min.js") });
  const automaton = await drawn(HOSTILE, "--method", "slr");
  for (const token of hostileTokens()) {
    assert.ok(automaton.includes(token) && automaton.includes(`T → ${token} •`), `${token} in ${automaton}`);
  }
  const file = `${EXAMPLES}/ambiguous.bnf`;
  assert.ok((await drawn(file, "--view", "nfa")).includes("ε"));
  assert.ok((await drawn(file, "--view", "conflict")).includes("•"));
  assert.ok((await drawn("tests/pictures/scripts.bnf", "--view", "rules")).includes("表达式"));
});
