// The automaton's view: the picture, the search, and the selected state beside them.

import { Canvas } from "workbench/parts/canvas.js";
import {
  VERBATIM,
  classify,
  control,
  counted,
  fill,
  folded,
  furnished,
  html,
  parsed,
  setValue,
} from "workbench/parts/dom.js";
import { PICTURE, TABLE, exportButton } from "workbench/parts/exports.js";
import { stateBadges, stateButton, stateDetails } from "workbench/parts/items.js";
import { neighbourhood } from "workbench/parts/neighbourhood.js";
import { choices, choose, jump } from "workbench/state.js";

/** @import { View } from "workbench/frame.js" */
/** @import { LrTable } from "workbench/model/tables.js" */
/** @import { Choices } from "workbench/types.js" */

/** The text of a picture is 13 px. */
const READABLE_SCALE = 1;

/** @type {WeakMap<LrTable, string[]>} */
const searchTexts = new WeakMap();

/**
 * The states with this number, or with an item of this rule, or with this text in a kernel item.
 * @param {LrTable} table
 * @param {string} search
 */
function findStates(table, search) {
  const { grammar } = table;
  const query = search.trim();
  if (query === "") return [];
  if (/^\d+$/.test(query) && Number(query) < table.rows.length) return [Number(query)];
  const rule = grammar.names.lastIndexOf(query);
  if (rule >= 0 && !grammar.isTerminal(rule)) {
    const holds = (/** @type {number} */ state) =>
      table.kernel(state).some((item) => grammar.lhs(grammar.productionOf[item]) === rule);
    return table.rows
      .filter(holds)
      .concat(table.rows.filter((state) => !holds(state) && table.closureNonterminals(state).includes(rule)));
  }
  const kernelText = (/** @type {number} */ state) =>
    [stateBadges(table, state), ...table.kernel(state).map((item) => grammar.itemText(item))].join("\n").toLowerCase();
  const texts = searchTexts.get(table) ?? table.rows.map(kernelText);
  searchTexts.set(table, texts);
  const wanted = query
    .toLowerCase()
    .replace("->", "→")
    .replace(/(^| )\.( |$)/, "$1•$2")
    .replace(/\s+/g, " ");
  return table.rows.filter((state) => texts[state].includes(wanted));
}

/**
 * @param {LrTable | undefined} table
 * @param {string} search
 * @returns {Partial<Choices>} the choices that show what it finds
 */
export function searchFor(table, search) {
  return { search, state: (table && findStates(table, search)[0]) ?? choices.state };
}

/**
 * @param {Canvas} canvas
 * @param {LrTable} table
 * @param {number} state
 * @param {Set<number>} found
 */
function drawStates(canvas, table, state, found) {
  const whole = choices.whole && table.data.picture;
  const isNew = canvas.put([whole || table, whole || state], () => [
    whole ? parsed(whole) : neighbourhood(table, state),
  ]);
  const nodes = canvas.stage.querySelectorAll(".node");
  const number = (/** @type {DOMStringMap} */ { key }) => Number(key?.slice(1));
  for (const node of isNew ? nodes : []) {
    furnished(node, { tabindex: 0, role: "button", "aria-label": `State ${node.getAttribute("data-key")?.slice(1)}` });
  }
  classify(nodes, "found", (data) => found.has(number(data)));
  classify(canvas.stage.querySelectorAll(".edge"), "selected", ({ key }) => key?.startsWith(`s${state} `) ?? false);
  if (classify(nodes, "selected", (data) => number(data) === state)) canvas.show();
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function automatonView(panel) {
  /** @type {LrTable | undefined} */
  let table;
  const selected = () => Math.min(choices.state, (table?.rows.length ?? 1) - 1);
  const canvas = new Canvas("automaton", "The automaton", READABLE_SCALE);
  const attributes = { id: "search", type: "search", placeholder: "State, rule, item or “conflict”", ...VERBATIM };
  const search = control("input", { ...attributes, "aria-label": "Search the states" }, ({ value }) =>
    choose(searchFor(table, value)),
  );
  const whole = control("input", { id: "whole", type: "checkbox" }, ({ checked }) => choose({ whole: checked }));
  const [wholeChoice, summary] = [html("label", [whole, "Whole automaton"]), html("span.note.grow")];
  const matches = html("div.chips", [], { id: "matches", role: "group", "aria-label": "States found" });
  const details = html("aside", [], { id: "details", "aria-label": "The selected state" });
  const part = () => !(choices.whole && table?.data.picture) && { state: selected(), depth: 1 };
  const tools = [
    exportButton("the automaton", () => ({ view: "automaton", method: table?.data.method, ...part() }), PICTURE),
    exportButton("the item sets", () => ({ view: "states", method: table?.data.method }), TABLE, "Item sets"),
  ];
  panel.append(
    html("div.toolbar", [search, wholeChoice, summary, html("span.row", [canvas.tools, ...tools])]),
    matches,
    html("div.split", [canvas.box, details]),
  );

  const select = (/** @type {Event} */ { target }) => {
    const key = target instanceof Element && target.closest(".node")?.getAttribute("data-key");
    if (key) jump({ state: Number(key.slice(1)) });
  };
  canvas.stage.addEventListener("click", select);
  canvas.stage.addEventListener("keydown", (event) => event.key === "Enter" && select(event));
  search.addEventListener("keydown", (event) => {
    const found = event.key === "Enter" && table ? findStates(table, choices.search) : [];
    const at = found.indexOf(choices.state);
    const next = found.at(event.shiftKey ? Math.max(at, 0) - 1 : (at + 1) % found.length);
    if (next !== undefined) choose({ state: next });
  });

  return {
    draw({ automaton, table: chosen }) {
      table = automaton;
      const borrowed = automaton?.data.summary ?? "This page has no LR table. Choose an LR method.";
      summary.textContent = automaton && automaton === chosen ? counted(automaton.rows.length, "state") : borrowed;
      [wholeChoice.hidden, whole.checked] = [!automaton?.data.picture, choices.whole];
      setValue(search, choices.search);
      if (!automaton) return [canvas.stage, details, matches].forEach((one) => fill(one, [null], () => []));
      const [state, found] = [selected(), findStates(automaton, choices.search)];
      fill(matches, [automaton, choices.search], () =>
        choices.search.trim()
          ? [html("span.note", `${found.length} found`), ...folded(found, 12, (one) => stateButton(one))]
          : [],
      );
      classify(matches.querySelectorAll(".chip"), "selected", (data) => data.state === String(state));
      fill(details, [automaton, state], () => stateDetails(automaton, state));
      drawStates(canvas, automaton, state, new Set(found));
    },
  };
}
