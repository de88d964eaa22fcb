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
  page,
  sendReport,
  texts,
  write,
} from "./support.mjs";

/**
 * Runs an input in the open page and on the command line, and compares their steps.
 * @param {string} file
 * @param {{ method: string, input: string, start?: string }} run
 * @returns {Promise<number[]>} the productions that were applied
 */
async function compare(file, { method, input, start = "" }) {
  const shown = await page.evaluate(
    (fields) => {
      for (const [id, value, event] of fields) {
        Object.assign(document.getElementById(id) ?? {}, { value });
        document.getElementById(id)?.dispatchEvent(new Event(event));
      }
      const rows = [...document.querySelectorAll("#trace tbody tr")];
      const steps = rows.map((row) => [...row.children].slice(-3).map((cell) => cell.textContent));
      return { steps, accepted: document.querySelector("#outcome .accepted") !== null };
    },
    [
      ["start", start, "change"],
      ["method", method, "change"],
      ["input", input, "input"],
    ],
  );
  const flags = ["--method", method, `--input=${input}`, "--format", "json", ...(start ? ["--start", start] : [])];
  /** @type {{ accepted: boolean, steps: { stack: string, input: string, action: string, production: number | null, goto?: { from: number, symbol: string, to: number } }[] }} */
  const { accepted, steps } = JSON.parse(gramlens("parse", file, ...flags));
  const rows = steps.map(({ stack, input, action, goto }) => [
    stack,
    input,
    goto ? `${action}; GOTO[${goto.from}, ${goto.symbol}] = ${goto.to}` : action,
  ]);
  const printed = { steps: rows, accepted };
  assert.deepEqual(shown, printed, `${file} ${flags.join(" ")}`);
  return steps.flatMap((step) => step.production ?? []);
}

test("the page's steps are the command line's, and apply the expected productions", async () => {
  const expected = JSON.parse(fs.readFileSync(`${EXAMPLES}/expected.json`, "utf8"));
  const traced = Object.keys(expected).filter((name) => expected[name].traces?.length);
  assert.ok(traced.length > 3);
  await openReport(EXPR, "parse");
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
  await openReport(EXPR, "parse");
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
  assert.deepEqual(await texts("#now .entry"), ["0", "F3"]);
  assert.deepEqual(await texts("#cell .lit"), ["*", "3", "r4"]);
  assert.deepEqual(await texts("#now .item.lit > :first-child"), ["T → F •"]);
  assert.deepEqual(await texts("#tokens .lit"), ["*"]);
  assert.deepEqual(await texts("#tree .twig:not(.unborn)"), ["F", "id"]);
  assert.deepEqual(await texts("#tree .lit"), ["T"]);

  await page.fill("#input", "id + )");
  assert.deepEqual(await texts("#outcome"), ["✗ Rejected at ), token 3. Expected (, id."]);
});

test("source text gives the tokens and the place of the error that the command line gives", async () => {
  const folder = "tests/cases/lexers";
  /** @type {Record<string, { text: string, tokens: string, failsAt?: number[] }[]>} */
  const cases = JSON.parse(fs.readFileSync(`${folder}/inputs.json`, "utf8"));
  await openReport(EXPR, "parse");
  for (const [file, inputs] of Object.entries(cases)) {
    await sendReport(`${folder}/${file}`);
    for (const { text, tokens, failsAt } of inputs) {
      await page.fill("#input", text);
      const names = (await texts("#tokens .word")).map((word) => word.replace(/(?<=.)\(.*/s, ""));
      assert.equal(names.slice(0, tokens.split(" ").length).join(" "), tokens, text);
      const wanted = failsAt ? `, line ${failsAt[0]}, column ${failsAt[1]}` : "✓ Accepted";
      assert.ok((await texts("#outcome"))[0].includes(wanted), `${text}: ${await texts("#outcome")}`);
    }
  }
});
