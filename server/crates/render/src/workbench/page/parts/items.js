// One state in full: its items, its conflicts and its neighbours.

import { button, counted, folded, html } from "workbench/parts/dom.js";
import { choices, jump, report, revealProduction } from "workbench/state.js";

/** @import { Grammar } from "workbench/model/grammar.js" */
/** @import { LrTable } from "workbench/model/tables.js" */
/** @import { Choices, Move } from "workbench/types.js" */

/**
 * @param {number} state
 * @param {Partial<Choices>} also
 */
export function stateButton(state, label = String(state), also = {}) {
  return button(".chip", label, () => jump({ view: "automaton", state, ...also }), { "data-state": state });
}

/**
 * @param {Grammar} grammar
 * @param {Move} move
 */
export function moveWords(grammar, { kind, operand }) {
  if (kind === "shift") return `shift ${operand}`;
  if (kind === "reduce") return `reduce ${grammar.productionText(operand)}`;
  return kind === "expand" ? `predict ${grammar.productionText(operand)}` : kind;
}

/**
 * Whether an item asks for one of these moves on a token.
 * @param {Grammar} grammar
 * @param {number} item
 * @param {number} token
 * @param {Move[]} moves
 */
function asksFor(grammar, item, token, moves) {
  const next = grammar.nextSymbol(item);
  return moves.some((move) =>
    move.kind === "reduce" ? next === undefined && move.operand === grammar.productionOf[item] : next === token,
  );
}

/**
 * @param {LrTable} table
 * @param {number} state
 * @param {string} mark a class for the items that ask for the moves of `cells`
 * @param {{ token: number, moves: Move[] }[]} cells
 */
export function itemLists(table, state, mark, cells) {
  const { grammar } = table;
  const items = table.items(state);
  const kernel = table.kernel(state).length;
  const isMarked = (/** @type {{ item: number }} */ { item }) =>
    cells.some(({ token, moves }) => asksFor(grammar, item, token, moves));
  const row = (/** @type {typeof items[0]} */ entry) => {
    const tokens = grammar.tokensOf(entry.lookaheads ?? "");
    const shown = tokens.length > 12 ? counted(tokens.length, "token") : grammar.spelled(tokens);
    const lookaheads = tokens.length > 0 && html("span.lookaheads", `[${shown}]`, { title: grammar.spelled(tokens) });
    const jump = () => revealProduction(grammar, grammar.productionOf[entry.item]);
    return button(
      isMarked(entry) ? `.item.${mark}` : ".item",
      [html("span", grammar.itemText(entry.item)), lookaheads],
      jump,
    );
  };
  const closure = items.slice(kernel);
  // In a long closure, what matters must not be behind the fold.
  if (closure.length > 16) closure.sort((one, other) => Number(isMarked(other)) - Number(isMarked(one)));
  return html("div.items", [
    html("div.kernel", folded(items.slice(0, kernel), 40, row)),
    closure.length > 0 && html("div.closure", folded(closure, 15, row)),
  ]);
}

/**
 * @param {LrTable} table
 * @param {number} state
 */
export function stateBadges(table, state) {
  const badges = [
    state === 0 && "start",
    table.data.accepting.includes(state) && "accept",
    table.conflicting.has(state) && "conflict",
  ];
  return badges.filter(Boolean).join(", ");
}

/**
 * @param {LrTable} table
 * @param {number} state
 */
export function stateDetails(table, state) {
  const { grammar } = table;
  const cells = table.contestedTokens(state).map((token) => ({ token, moves: table.moves(state, token) }));
  const conflictLine = (/** @type {typeof cells[0]} */ { token, moves }) =>
    html("p.conflicting", `on ${grammar.names[token]}: ${moves.map((move) => moveWords(grammar, move)).join(" or ")}`);
  const arrival = (/** @type {number} */ to) =>
    stateButton(to, to ? `${grammar.spelled([table.accessingSymbol(to)])} → ${to}` : "0");
  const section = (/** @type {string} */ title, /** @type {number[]} */ states, /** @type {typeof arrival} */ draw) =>
    states.length > 0 ? [html("h3", title), html("div.chips", folded(states, 24, draw))] : [];
  const isBorrowed = report?.subject(choices)?.table !== table;
  const showRow = () => jump({ view: "table", row: state, ...(isBorrowed && { method: table.data.method }) });
  return [
    html("h2", [`State ${state} `, html("span.note", stateBadges(table, state))]),
    itemLists(table, state, "contested", cells),
    ...folded(cells, 6, conflictLine),
    ...section("Goes to", table.successors(state), arrival),
    ...section("Comes from", table.predecessors(state), (from) => stateButton(from)),
    ...section("A shortest path to this state", state ? table.pathTo(state) : [], arrival),
    html("p", button(".link", "Show its row of the table", showRow)),
  ];
}
