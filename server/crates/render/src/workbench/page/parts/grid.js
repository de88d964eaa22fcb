// A window on a parse table. A whole table may have millions of cells, so only the window becomes elements.

import { LrTable } from "workbench/model/tables.js";
import { button, html } from "workbench/parts/dom.js";
import { ruleButton } from "workbench/parts/rules.js";
import { jump } from "workbench/state.js";

/** @import { Table } from "workbench/model/tables.js" */
/** @import { Move } from "workbench/types.js" */

/** A wider table loses the columns that are blank in the window. */
export const MOST_COLUMNS = 48;

/**
 * @param {Table} table
 * @param {Move} move
 * @param {number} column
 */
function moveText({ grammar }, move, column) {
  switch (move.kind) {
    case "shift":
      return grammar.isTerminal(column) ? `s${move.operand}` : String(move.operand);
    case "reduce":
      return `r${move.operand}`;
    case "expand":
      return grammar.productionText(move.operand);
    default:
      return "acc";
  }
}

/**
 * @param {Table} table
 * @param {number} row
 * @param {number} column
 * @param {boolean} isLit
 */
function gridCell(table, row, column, isLit) {
  const moves = table.moves(row, column);
  const text = moves.map((move) => moveText(table, move, column)).join(table instanceof LrTable ? "/" : "\n");
  const title = moves.flatMap((move) => (move.kind === "reduce" ? table.grammar.productionText(move.operand) : []));
  return html(`td${moves.length > 1 ? ".conflict" : ""}${isLit ? ".lit" : ""}`, text, {
    title: title.join("\n") || false,
  });
}

/**
 * The columns that are not blank in these rows; all of them in a narrow table.
 * @param {Table} table
 * @param {number[]} rows
 * @param {number} kept
 */
export function columnsFor(table, rows, kept = -1) {
  const isUsed = (/** @type {number} */ column) =>
    column === kept || rows.some((row) => table.moves(row, column).length);
  return table.columns.length <= MOST_COLUMNS ? table.columns : table.columns.filter(isUsed);
}

/**
 * @param {Table} table
 * @param {number[]} rows
 * @param {number[]} columns
 * @param {{ row?: number, column?: number }} lit
 */
export function grid(table, rows, columns, lit) {
  const { grammar } = table;
  const isLr = table instanceof LrTable;
  const firstGoto = columns.find((column) => !grammar.isTerminal(column));
  const heading = (/** @type {number} */ column) =>
    html(`th${column === lit.column ? ".lit" : ""}${column === firstGoto ? ".goto" : ""}`, grammar.names[column], {
      scope: "col",
    });
  const name = (/** @type {number} */ row) =>
    isLr ? button(".link", String(row), () => jump({ view: "automaton", state: row })) : ruleButton(grammar.names[row]);
  const line = (/** @type {number} */ row) =>
    html("tr", [
      html(row === lit.row ? "th.lit" : "th", name(row), { scope: "row" }),
      ...columns.map((column) => gridCell(table, row, column, row === lit.row && column === lit.column)),
    ]);
  const head = html("thead", html("tr", [html("th", isLr ? "State" : "Rule"), ...columns.map(heading)]));
  return html("table.grid", [head, html("tbody", rows.map(line))]);
}
