// A run's steps: all of them as rows in the words of `gramlens parse`, and one of them as its stack, input and action.

import { END } from "workbench/model/grammar.js";
import { stackEntries } from "workbench/model/run.js";
import { LlTable } from "workbench/model/tables.js";
import { around, html, upTo } from "workbench/parts/dom.js";
import { moveWords } from "workbench/parts/items.js";
import { prose } from "workbench/parts/message.js";
import { choose } from "workbench/state.js";

/** @import { Run, Stack, Step } from "workbench/model/run.js" */
/** @import { Table } from "workbench/model/tables.js" */
/** @import { Child, Word } from "workbench/types.js" */

/** Of the stack, the matched tokens and the input, a row shows this many symbols. */
const MOST_SYMBOLS = 30;
const MOST_ROWS = 150;
const MOST_CHIPS = 200;

/** @param {Word} word */
export function wordLabel({ name, text }) {
  return text === null ? name : `${name}(${text.replaceAll("\n", "\\n")})`;
}

/**
 * @param {Table} table
 * @param {Step} step
 */
function handleLength({ grammar }, { move }) {
  return move.kind === "reduce" ? grammar.rhs(move.operand).length : 0;
}

/**
 * @param {Run} run
 * @param {number} index
 * @returns {Child[]}
 */
function actionText({ table: { grammar }, data, steps }, index) {
  const { move, token, error } = steps[index];
  const { kind, operand } = move;
  const top = steps.at(index + 1)?.stack;
  switch (kind) {
    case "error":
      return error ? prose(`${data.ending === "looping" ? "loop" : "error"}: ${error}`) : ["give up"];
    case "expand":
      return [`predict ${operand}: ${grammar.productionText(operand)}`];
    case "reduce": {
      const goto = `GOTO[${top?.below?.value}, ${grammar.names[grammar.lhs(operand)]}] = ${top?.value}`;
      return [`reduce ${operand}: ${grammar.productionText(operand)}`, html("span.goto", `; ${goto}`)];
    }
    case "match":
    case "skip":
    case "pop":
      return [`${kind} ${grammar.names[kind === "pop" ? operand : token]}`];
    case "shift error":
      return [`shift error, and go to ${operand}`];
    default:
      return [moveWords(grammar, move)];
  }
}

/** @param {string[]} names one more than are shown, if there are more */
function abridged(names) {
  return names.map((name, index) => (index < MOST_SYMBOLS ? name : "…"));
}

/**
 * `0 E 1 + 6` with the handle marked, or under LL(1) the symbols from the top.
 * @param {Table} table
 * @param {Step} step
 * @returns {Child[]}
 */
function stackText(table, step) {
  const { names } = table.grammar;
  const entries = stackEntries(step.stack, MOST_SYMBOLS + 1);
  if (table instanceof LlTable) return [abridged(entries.reverse().map((entry) => names[entry.value])).join(" ")];
  const parts = entries.map(({ value, below }, index) =>
    index > 0 ? `${names[table.accessingSymbol(value)]} ${value}` : `${below ? "… " : ""}${value}`,
  );
  const handle = parts.splice(Math.max(1, parts.length - handleLength(table, step))).join(" ");
  return [parts.join(" "), handle && " ", handle && html("mark", handle)];
}

/**
 * @param {Run} run
 * @param {number} current
 */
export function traceTable(run, current) {
  const { table, data, steps } = run;
  const names = [...data.words.map((word) => word.name), table.grammar.names[END]];
  const matches = steps.flatMap((step) => (step.move.kind === "match" ? step.position : []));
  const row = (/** @type {number} */ index) => {
    const step = steps[index];
    const count = matches.findLastIndex((position) => position < step.position) + 1;
    const matched = matches.slice(Math.max(0, count - MOST_SYMBOLS - 1), count).map((position) => names[position]);
    const element = html(index === current ? "tr.lit" : index > current ? "tr.later" : "tr", [
      html("td", String(index + 1)),
      table instanceof LlTable && html("td", abridged(matched.reverse()).reverse().join(" ")),
      html("td", stackText(table, step)),
      html("td", abridged(names.slice(step.position, step.position + MOST_SYMBOLS + 1)).join(" ")),
      html(step.others.length > 0 ? "td.conflict" : "td", actionText(run, index)),
    ]);
    element.addEventListener("click", () => choose({ step: index }));
    return element;
  };
  const titles = ["Step", table instanceof LlTable && "Matched", "Stack", "Input", "Action"];
  const headings = titles.map((title) => title && html("th", title, { scope: "col" }));
  const rows = around(upTo(steps.length), current, MOST_ROWS).map(row);
  return html("table", [html("thead", html("tr", headings)), html("tbody", rows)]);
}

/**
 * With its top on the right.
 * @param {Table} table
 * @param {Step} step
 */
export function stackChips(table, step) {
  const { names } = table.grammar;
  const handle = step.stack.height - handleLength(table, step);
  const chip = (/** @type {Stack} */ entry) => {
    const lit = entry === step.stack ? ".lit" : "";
    if (table instanceof LlTable) return html("span.entry", html(`span.state${lit}`, names[entry.value]));
    const parts = [entry.node && html("span", names[entry.node.symbol]), html(`span.state${lit}`, String(entry.value))];
    return html(entry.height > handle ? "span.entry.handle" : "span.entry", parts);
  };
  return [step.stack.height > MOST_CHIPS && "…", ...stackEntries(step.stack, MOST_CHIPS).map(chip)];
}

/**
 * @param {Run} run
 * @param {number} position of the lookahead
 */
export function wordChips({ table, data }, position) {
  const labels = [...data.words.map(wordLabel), table.grammar.names[END]];
  return around(upTo(labels.length), position, MOST_CHIPS).map((index) => {
    const classes = [index < position && ".read", index === position && ".lit", index === data.stoppedAt && ".wrong"];
    return html(`span.word${classes.filter(Boolean).join("")}`, labels[index]);
  });
}

/**
 * @param {Run} run
 * @param {number} index
 */
export function actionLine(run, index) {
  const { move, others } = run.steps[index];
  const alternatives = others.map((other) => moveWords(run.table.grammar, other)).join(" or ");
  return [
    html(move.kind === "error" ? "span.action.rejected" : "span.action", actionText(run, index)),
    others.length > 0 &&
      html("span.conflicting", ["This is a conflict: the cell also says ", html("code", alternatives)]),
  ];
}
