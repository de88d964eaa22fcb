import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { EXAMPLES, gramlens, openInEditor, openReport, openTab, page, sendReport, texts } from "./support.mjs";

const CONFLICTS = "tests/cases/conflicts";

test("the first view names the file, and shows a conflict as an input, two trees and a diff", async () => {
  await openReport(`${CONFLICTS}/dangling-else.y`, "");
  assert.match(await page.innerText("#name"), /dangling-else\.y$/);
  assert.deepEqual(await texts(".summary h2"), ["1 conflict under LALR(1)"]);
  assert.deepEqual(await texts(".fork .point + .word"), ["ELSE"]);
  assert.deepEqual(await texts(".reading figcaption strong"), ["Shift", "Reduce"]);
  assert.equal(await page.locator(".reading:has(.fill-focus)").count(), 2);
  const added = gramlens("fix", `${CONFLICTS}/dangling-else.y`).match(/(?<=^\+)(?!\+\+).*/gm);
  assert.deepEqual(await texts(".fix >> nth=0 >> ins > :last-child"), added);
  await page.click(".cause .chip");
  assert.equal(await page.locator("#details .contested").count(), 2);
});

/** What each card says, and where its example stops. It runs in the page. */
function runExamples() {
  const text = (/** @type {Element | null} */ element) => element?.textContent ?? "";
  return [...document.querySelectorAll(".cause:has(.run)")].map((card) => {
    const [run, states] = [
      /** @type {HTMLElement} */ (card.querySelector(".run")),
      [...card.querySelectorAll(".chip")],
    ];
    const said = {
      label: text(run),
      input: text(run.querySelector("code")),
      states: states.map((chip) => chip.getAttribute("data-state")),
      rejected: /so it rejects (.*?), although/.exec(text(card))?.[1],
    };
    run.click();
    return {
      ...said,
      typed: /** @type {HTMLTextAreaElement} */ (document.getElementById("input")).value || "ε",
      top: text(document.querySelector("#stack .lit")),
      tokens: [...document.querySelectorAll("#tokens .word")].map(text).join(" "),
      isAtConflict: document.querySelector("#action .conflicting") !== null,
      isRejected: document.querySelector("#outcome .rejected") !== null,
    };
  });
}

test("each card's example is run, and stops at that card's conflict", async () => {
  const inFolder = (/** @type {string} */ folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => /\.(y|bnf)$/.test(name))
      .map((name) => `${folder}/${name}`);
  let count = 0;
  await openInEditor("grammars/five-mistakes.y", "conflicts");
  for (const file of [
    "grammars/five-mistakes.y",
    ...inFolder(CONFLICTS),
    `${EXAMPLES}/ambiguous.bnf`,
    `${EXAMPLES}/dangling-else.bnf`,
  ]) {
    await sendReport(file);
    await page.selectOption("#method", "lalr");
    await openTab("conflicts");
    for (const run of await page.evaluate(runExamples)) {
      const about = `${file}: ${JSON.stringify(run)}`;
      assert.equal(run.typed, run.input, about);
      assert.ok(run.isAtConflict && run.states.includes(run.top), about);
      assert.ok(run.isRejected || !run.label.includes("rejected"), about);
      assert.equal(run.label.includes("rejected"), run.rejected !== undefined, about);
      // The card has the tokens' names, and the input field their spellings.
      if (run.rejected) assert.equal(run.tokens, `${run.rejected} $end`, about);
      count++;
    }
  }
  assert.ok(count > 20, `${count} examples`);
});
