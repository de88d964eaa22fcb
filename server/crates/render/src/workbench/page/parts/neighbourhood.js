// The picture of one state between those that lead to it and those that it leads to.

import { picture, textWidth } from "workbench/parts/canvas.js";
import { around, svg } from "workbench/parts/dom.js";
import { stateBadges } from "workbench/parts/items.js";

/** @import { LrTable } from "workbench/model/tables.js" */
/** @import { Child } from "workbench/types.js" */

const BOX = { heading: 24, line: 18, padding: 10, gap: 14, mostColumns: 44 };
const MOST_SOURCES = 5;
const MOST_TARGETS = 9;

/**
 * @typedef {{ state: number, lines: string[], x: number, y: number, width: number, height: number }} StateBox
 */

/**
 * A long item keeps its head and what is near its dot.
 * @param {string} text
 * @param {number} most
 */
function nearDot(text, most) {
  if (text.length <= most) return text;
  const [head, , ...rhs] = text.split(" ");
  const near = around(rhs, rhs.indexOf("•"), 4);
  const dot = rhs.indexOf("•") - near.indexOf("•");
  return [head, "→", dot > 0 && "…", ...near, dot + near.length < rhs.length && "…"].filter(Boolean).join(" ");
}

/**
 * @param {LrTable} table
 * @param {number[]} states
 * @param {number} mostLines
 * @returns {StateBox[]} one above the other, from the origin
 */
function boxColumn(table, states, mostLines) {
  let y = 0;
  return states.map((state) => {
    const kernel = table.kernel(state);
    const shown = kernel.length > mostLines ? kernel.slice(0, mostLines - 1) : kernel;
    const lines = shown.map((item) => nearDot(table.grammar.itemText(item), BOX.mostColumns));
    if (shown.length < kernel.length) lines.push(`… ${kernel.length - shown.length} more items`);
    const width = Math.max(...[...lines, `${state}   ${stateBadges(table, state)}`].map(textWidth)) + 2 * BOX.padding;
    const box = { state, lines, x: 0, y, width, height: BOX.heading + lines.length * BOX.line + 8 };
    y += box.height + BOX.gap;
    return box;
  });
}

/**
 * @param {LrTable} table
 * @param {StateBox} box
 */
function stateBox(table, { state, lines, x, y, width, height }) {
  const [isConflicting, isAccepting] = [table.conflicting.has(state), table.data.accepting.includes(state)];
  const heading = isConflicting ? "fill-danger-tint" : isAccepting ? "fill-accept" : "fill-heading";
  const text = (/** @type {string} */ content, /** @type {number} */ down, more = {}) =>
    svg("text", { class: "fill-ink", x: BOX.padding, y: down, ...more }, [content]);
  return svg("g", { class: "node", "data-key": `s${state}`, transform: `translate(${x} ${y})` }, [
    svg("rect", { class: "fill-paper", width, height }),
    svg("rect", { class: heading, width, height: BOX.heading }),
    text(String(state), 17, { "font-weight": "bold" }),
    text(stateBadges(table, state), 17, { x: width - BOX.padding, "text-anchor": "end" }),
    ...lines.map((line, index) => text(line, BOX.heading + (index + 1) * BOX.line)),
    svg("rect", {
      class: isConflicting ? "stroke-danger" : "stroke-ink",
      fill: "none",
      width,
      height,
      "stroke-width": isConflicting ? 2.5 : 1,
    }),
  ]);
}

/**
 * Curves to the height of its target, and runs straight from `bend` on.
 * @param {StateBox} from
 * @param {StateBox} to
 * @param {number} bend
 * @param {string} label
 */
function arrow(from, to, bend, label) {
  const [x, y, tip, level] = [from.x + from.width, from.y + from.height / 2, to.x, to.y + to.height / 2];
  const middle = (x + bend) / 2;
  return svg("g", {}, [
    svg("path", {
      class: "stroke-faint",
      fill: "none",
      d: `M${x} ${y}C${middle} ${y} ${middle} ${level} ${bend} ${level}H${tip - 8}`,
    }),
    svg("path", { class: "fill-faint", d: `M${tip} ${level}l-9 -4v8z` }),
    svg("text", { class: "fill-ink", x: tip - 12, y: level - 6, "text-anchor": "end", "font-weight": "bold" }, [label]),
  ]);
}

/**
 * The successors of a state, and first those that a conflict or the kernel leads to.
 * @param {LrTable} table
 * @param {number} state
 */
function targetsOf(table, state) {
  const awaited = table.kernel(state).flatMap((item) => table.grammar.nextSymbol(item) ?? []);
  const telling = [...table.contestedTokens(state), ...awaited].flatMap((symbol) => table.goto(state, symbol) ?? []);
  return [...new Set([...telling, ...table.successors(state)])];
}

/**
 * @param {LrTable} table
 * @param {number} state
 */
export function neighbourhood(table, state) {
  const { grammar } = table;
  const targets = targetsOf(table, state);
  const sources = table.predecessors(state);
  const columns = [
    boxColumn(table, sources.slice(0, MOST_SOURCES), 2),
    boxColumn(table, [state], 14),
    boxColumn(table, targets.slice(0, MOST_TARGETS), 2),
  ];
  const label = (/** @type {StateBox} */ box) => grammar.spelled([table.accessingSymbol(box.state)]);
  const depth = (/** @type {StateBox[]} */ column) => Math.max(0, ...column.map((box) => box.y + box.height));
  const height = Math.max(...columns.map(depth));
  /** @type {Child[][]} */
  const [arrows, notes] = [[], []];
  let right = 0;
  columns.forEach((column, index) => {
    const before = column.length > 0 ? (columns[index - 1] ?? []) : [];
    const [bend, top] = [right + 44, (height - depth(column)) / 2];
    const x = before.length > 0 ? bend + Math.max(...column.map((box) => textWidth(label(box)))) + 16 : right;
    const width = Math.max(0, ...column.map((box) => box.width));
    column.forEach((box) => Object.assign(box, { x, y: box.y + top, width }));
    for (const to of column) arrows.push(...before.map((from, nth) => arrow(from, to, bend, nth ? "" : label(to))));
    const missing = [sources, [state], targets][index].length - column.length;
    if (missing > 0)
      notes.push(svg("text", { class: "fill-faint", x, y: depth(column) + 20 }, [`and ${missing} more`]));
    right = x + width;
  });
  return picture(right, height + 24, [...arrows, ...columns.flat().map((box) => stateBox(table, box)), ...notes]);
}
