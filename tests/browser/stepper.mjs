import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import {
  EXAMPLES,
  EXPR,
  HOSTILE,
  hostileTokens,
  openInEditor,
  openReport,
  page,
  printedSteps,
  sendReport,
  shownSteps,
  texts,
  withBareErrors,
  write,
} from "./support.mjs";

/**
 * Runs an input in the open page and on the command line, and compares their steps.
 * @param {string} file
 * @param {{ method: string, input: string, start?: string }} run
 * @returns {Promise<number[]>} the productions that were applied
 */
async function compare(file, { method, input, start = "" }) {
  const accepted = await page.evaluate(
    (fields) => {
      for (const [id, value] of Object.entries(fields)) {
        Object.assign(document.getElementById(id) ?? {}, { value });
        document.getElementById(id)?.dispatchEvent(new Event("input"));
      }
      return document.querySelector("#outcome .accepted") !== null;
    },
    { start, method, input },
  );
  const flags = ["--method", method, `--input=${input}`, ...(start ? ["--start", start] : [])];
  const printed = printedSteps(file, ...flags);
  assert.deepEqual(
    [accepted, withBareErrors(await shownSteps())],
    [printed.accepted, withBareErrors(printed.rows)],
    `${file} ${flags.join(" ")}`,
  );
  return printed.productions;
}

test("the page's steps are the command line's, and apply the expected productions", async () => {
  const expected = JSON.parse(fs.readFileSync(`${EXAMPLES}/expected.json`, "utf8"));
  const traced = Object.keys(expected).filter((name) => expected[name].traces?.length);
  assert.ok(traced.length > 3);
  await openInEditor(EXPR, "parse");
  for (const name of traced) {
    await sendReport(`${EXAMPLES}/${name}`);
    for (const { method, input, productions } of expected[name].traces) {
      assert.deepEqual(await compare(`${EXAMPLES}/${name}`, { method, input }), productions);
    }
  }
});

test("so are they for rejected inputs, conflicts, loops, typed text and other starts", async () => {
  const entries = write(
    "entries.y",
    "%token ID NUM\n%start a b\n%nonassoc '<'\n%%\na: a '<' a | ID ;\nb: NUM b | %empty ;\n",
  );
  /** @type {[file: string, inputs: string[], start?: string][]} */
  const cases = [
    [EXPR, ["", "id +", "(sum + b1)*total", "id+id*id", "id id", "id $"]],
    [EXPR, ["id*id", "id+id"], "T"],
    [write("else.bnf", "S -> if c S | if c S else S | x"), ["if c if c x else x"]],
    [write("cycle.bnf", "S -> A x\nA -> A | B A | y\nB -> ε\n"), ["y x", "x"]],
    [write("marker.bnf", "S -> A b $\nA -> a A | ε\n"), ["aab", "a b $", "b b"]],
    ["grammars/json.ebnf", ['{"a": [1, true], "b c": null}', "[1,]"]],
    ["grammars/calculator.y", ["1+2.5*3", "-(4"]],
    [entries, ["x < y", "x < y < z"]],
    [HOSTILE, [hostileTokens().join(" ")]],
  ];
  await openInEditor(EXPR, "parse");
  for (const [file, inputs, start] of cases) {
    await sendReport(file);
    for (const method of ["ll1", "lr0", "lalr", "lr1"]) {
      for (const input of inputs) await compare(file, { method, input, start });
    }
  }
});

test("the tree follows each key, and a step lights stack, cell, state and tree together", async () => {
  await openReport(EXPR, "parse");
  await page.fill("#input", "id");
  assert.deepEqual(await texts("#tree .twig:not(.unborn)"), ["E", "T", "F", "id"]);
  await page.keyboard.type("*id");
  assert.deepEqual(await texts("#tree .twig:not(.unborn)"), ["E", "T", "T", "F", "id", "*", "F", "id"]);

  await page.focus("#first");
  for (const key of ["Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  assert.deepEqual(await texts("#stack .entry"), ["0", "F3"]);
  assert.deepEqual(await texts("#cell .lit"), ["*", "3", "r4"]);
  assert.deepEqual(await texts("#items .item.lit > :first-child"), ["T → F •"]);
  assert.deepEqual(await texts("#tokens .lit"), ["*"]);
  assert.deepEqual(await texts("#tree .twig:not(.unborn)"), ["F", "id"]);
  assert.deepEqual(await texts("#tree .lit"), ["T"]);
});

test("an error step says what was found, and what could have come", async () => {
  await openReport(EXPR, "parse");
  for (const [input, words] of [
    ["id + )", "expected ( or id, but found )"],
    ["( id", "expected +, * or ), but found the end of the input"],
    ["id ?", "expected +, * or the end of the input, but found ?, which is not a token of the grammar"],
  ]) {
    await page.fill("#input", input);
    assert.deepEqual(await texts("#action"), [`error: ${words}`]);
  }
});
