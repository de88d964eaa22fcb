// The numbered productions.

import { button, html } from "workbench/parts/dom.js";
import { RuleList, ruleButton } from "workbench/parts/rules.js";
import { revealProduction } from "workbench/state.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Grammar } from "workbench/model/grammar.js" */

/**
 * @param {Grammar} grammar
 * @param {number} head
 */
function ruleBlock(grammar, head) {
  const symbol = (/** @type {number} */ one) => [
    html(grammar.isTerminal(one) ? "span.token" : "span", grammar.names[one]),
    " ",
  ];
  const line = (/** @type {number} */ production, /** @type {number} */ index) => {
    const rhs = grammar.shownRhs(production).filter((one) => !grammar.hidden.has(one));
    const parts = [html("span.number", String(production)), html("span.sign", index ? "|" : "→")];
    const body = html("span", rhs.length ? rhs.flatMap(symbol) : "ε");
    return button(".production", [...parts, body], () => revealProduction(grammar, production), { tabindex: -1 });
  };
  const name = grammar.names[head];
  const lines = grammar.productionsOf(head).map(line);
  return html("div.block", [html("div", ruleButton(name)), html("div", lines)], { "data-name": name });
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function grammarView(panel) {
  const list = new RuleList(panel, 100, null);
  return {
    draw({ table, start }) {
      const { grammar } = table ?? start;
      const heads = new Map(grammar.data.productions.map(([head]) => [grammar.names[head], head]));
      list.draw(grammar, [...heads.keys()], (names) => [
        html(
          "div.rules",
          names.map((name) => ruleBlock(grammar, heads.get(name) ?? 0)),
        ),
      ]);
    },
  };
}
