// Replaying a parser's moves, to get the stack before each and the tree that grows.

import { END } from "workbench/model/grammar.js";
import { LrTable } from "workbench/model/tables.js";

/** @import { Table } from "workbench/model/tables.js" */
/** @import { Move, RunData } from "workbench/types.js" */

/**
 * A node of the parse tree. It is shown from step `born` on, and has its children or its text from step `done` on.
 * A leaf that was read has its position in the input.
 * @typedef {{ symbol: number, children: TreeNode[], born: number, done?: number, position?: number }} TreeNode
 */

/**
 * A stack is its top entry. Stacks share their lower parts, so that every step can keep its own.
 * The value is a state, or under LL(1) a symbol.
 * @typedef {{ value: number, node: TreeNode | null, below: Stack | null, height: number }} Stack
 */

/**
 * `others` are the further moves of a cell with a conflict.
 * @typedef {{ stack: Stack, position: number, token: number, move: Move, others: Move[], error?: string }} Step
 * @typedef {{ table: Table, data: RunData, steps: Step[], roots: TreeNode[] }} Run
 */

/**
 * @param {Stack | null} below
 * @param {number} value
 * @param {TreeNode | null} node
 * @returns {Stack}
 */
function pushed(below, value, node) {
  return { value, node, below, height: (below?.height ?? 0) + 1 };
}

/**
 * From the bottom.
 * @param {Stack} top
 * @param {number} most
 */
export function stackEntries(top, most = Infinity) {
  const entries = [];
  for (let at = /** @type {Stack | null} */ (top); at && entries.length < most; at = at.below) entries.push(at);
  return entries.reverse();
}

/**
 * @param {Table} table
 * @param {number} entry
 */
export function firstStack(table, entry) {
  const body = table.grammar.rhs(entry);
  const selector = table.grammar.data.entries.length > 1 ? body.shift() : undefined;
  if (table instanceof LrTable) return pushed(null, selector === undefined ? 0 : (table.goto(0, selector) ?? 0), null);
  let stack = pushed(null, END, null);
  for (const symbol of body.slice(0, -1).reverse()) stack = pushed(stack, symbol, { symbol, children: [], born: 0 });
  return stack;
}

/**
 * The first is the one that the parser takes by default.
 * @param {Table} table
 * @param {Stack} stack
 * @param {number} token
 * @returns {Move[]}
 */
export function movesFor(table, stack, token) {
  if (table instanceof LrTable || !table.grammar.isTerminal(stack.value)) return table.moves(stack.value, token);
  return stack.value === token ? [{ kind: stack.below ? "match" : "accept", operand: 0 }] : [];
}

/**
 * The stack after a move. Under LL(1) this also fills in the node on top.
 * @param {Table} table
 * @param {Pick<Step, "stack" | "move" | "position">} step
 * @param {number} born the number of the next step
 */
export function afterMove(table, { stack: top, move: { kind, operand }, position }, born) {
  const { grammar } = table;
  if (kind === "accept" || kind === "error" || kind === "skip") return top;
  let stack = top.below ?? top;
  if (kind === "pop") return stack;
  if (table instanceof LrTable && kind === "reduce") {
    const [symbol, handle] = [grammar.lhs(operand), stackEntries(top, grammar.rhs(operand).length)];
    const [below, children] = [handle[0]?.below ?? top, handle.flatMap((entry) => entry.node ?? [])];
    return pushed(below, table.goto(below.value, symbol) ?? 0, { symbol, children, born, done: born });
  }
  if (table instanceof LrTable) {
    const leaf = { symbol: table.accessingSymbol(operand), children: [], born, done: born };
    return pushed(top, operand, { ...leaf, position: kind === "shift" ? position : -1 });
  }
  const children = (kind === "expand" ? grammar.rhs(operand) : []).map((symbol) => ({ symbol, children: [], born }));
  for (const child of children.toReversed()) stack = pushed(stack, child.symbol, child);
  Object.assign(top.node ?? {}, { children, done: born }, kind === "match" && { position });
  return stack;
}

/**
 * @param {Table} table
 * @param {RunData} data
 * @returns {Run}
 */
export function replay(table, data) {
  const first = firstStack(table, data.entry);
  /** @type {RunData["steps"]} */
  const moves = data.stoppedAt === null ? data.steps : [...data.steps, [data.stoppedAt, "error", 0]];
  let [stack, errors] = [first, 0];
  const steps = moves.map(([position, kind, operand], index) => {
    const token = data.words[position]?.token ?? END;
    const cell = movesFor(table, stack, token);
    const others = cell.filter((one) => one.kind !== kind || one.operand !== operand);
    /** @type {Step} */
    const step = { stack, position, token, move: { kind, operand }, others: others.length < cell.length ? others : [] };
    if (kind === "error") step.error = data.errors[errors++];
    stack = afterMove(table, step, index + 1);
    return step;
  });
  const entries = table instanceof LrTable ? stackEntries(stack) : stackEntries(first).reverse();
  return { table, data, steps, roots: entries.flatMap((one) => one.node ?? []) };
}
