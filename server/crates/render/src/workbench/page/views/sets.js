// Nullable, FIRST and FOLLOW.

import { html, parsed } from "workbench/parts/dom.js";
import { TABLE, exportButton } from "workbench/parts/exports.js";
import { prose } from "workbench/parts/message.js";
import { RuleList, ruleButton } from "workbench/parts/rules.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Start } from "workbench/model/report.js" */

/**
 * The engine's table without its rows, and those by rule.
 * @param {Start} start
 */
function takenApart(start) {
  const frame = parsed(start.data.sets ?? "");
  const rows = [...frame.querySelectorAll("tbody tr")];
  frame.querySelector("tbody")?.replaceChildren();
  return { start, frame, rows: new Map(rows.map((row) => [row.firstElementChild?.textContent ?? "", row])) };
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function setsView(panel) {
  const list = new RuleList(
    panel,
    50,
    exportButton("the sets", () => ({ view: "sets" }), TABLE),
  );
  /** @type {ReturnType<typeof takenApart> | undefined} */
  let sets;
  return {
    draw({ start, report }) {
      if (sets?.start !== start) sets = takenApart(start);
      const { frame, rows } = sets;
      if (rows.size === 0) {
        const note = "This page does not have these sets. `gramlens sets` prints them.";
        return list.draw(start, [...report.rules.keys()], () => [html("p.note", prose(note))]);
      }
      list.draw(start, [...rows.keys()], (names) => {
        const content = html("div.sets", frame.cloneNode(true));
        for (const name of names) {
          const row = rows.get(name);
          row?.setAttribute("data-name", name);
          row?.firstElementChild?.replaceChildren(ruleButton(name));
          content.querySelector("tbody")?.append(row ?? "");
        }
        return [content];
      });
    },
  };
}
