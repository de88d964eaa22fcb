// A railroad diagram of each rule.

import { furnished, html, parsed } from "workbench/parts/dom.js";
import { PICTURE, exportButton } from "workbench/parts/exports.js";
import { RuleList, goToRule, ruleButton } from "workbench/parts/rules.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Report } from "workbench/model/report.js" */

const SVG_ONLY = PICTURE.slice(0, 1);

/**
 * @param {Report} report
 * @param {string} name
 */
function railroadBlock(report, name) {
  const railroad = report.rules.get(name)?.railroad;
  const drawing = html("div.rails", railroad ? parsed(railroad) : "This diagram is left out to keep the page small.");
  for (const box of drawing.querySelectorAll(".nonterminal")) {
    const used = box.textContent?.trim() ?? "";
    if (!report.rules.has(used)) continue;
    furnished(box, { role: "link", tabindex: 0 }).addEventListener("click", () => goToRule(used));
    box.addEventListener(
      "keydown",
      (event) => event instanceof KeyboardEvent && event.key === "Enter" && goToRule(used),
    );
  }
  const tool = exportButton(`the diagram of ${name}`, () => ({ view: "railroad", rule: name }), SVG_ONLY);
  return html("div.block", [html("div.row", [html("h3.grow", ruleButton(name)), tool]), drawing], {
    "data-name": name,
  });
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function railroadsView(panel) {
  const list = new RuleList(
    panel,
    30,
    exportButton("all diagrams", () => ({ view: "railroad" }), SVG_ONLY, "Export all"),
  );
  return {
    draw({ report }) {
      list.draw(report, [...report.rules.keys()], (names) => names.map((name) => railroadBlock(report, name)));
    },
  };
}
