// How the sets, the table and the rewrites are worked out by hand.

import { fill, html, parsed } from "workbench/parts/dom.js";
import { TABLE, exportButton } from "workbench/parts/exports.js";
import { prose } from "workbench/parts/message.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Subject } from "workbench/model/report.js" */
/** @import { EngineRequest } from "workbench/types.js" */

/** A shorter cell never wraps. A table that is still too wide scrolls by itself. */
const LONG_CELL = 26;

/** @param {[EngineRequest, string]} part */
function partBlock([request, markup]) {
  const content = parsed(markup);
  for (const paragraph of content.querySelectorAll("p"))
    paragraph.replaceWith(html("p", prose(paragraph.textContent ?? "")));
  for (const cell of content.querySelectorAll("td"))
    cell.classList.toggle("long", (cell.textContent ?? "").length > LONG_CELL);
  for (const table of content.querySelectorAll("table")) {
    const box = html("div.wide", [], { tabindex: 0 });
    table.replaceWith(box);
    box.append(table);
  }
  return html("div.part", [exportButton("this working", () => request, TABLE), content]);
}

/** @param {Subject} subject */
function content({ report, start, table }) {
  const working = new Map(report.data.working);
  const method = table?.data.method ?? "";
  const ofTable = method === "ll1" ? [] : working.get(method);
  const missing = "The working of this table is too long for this page. `gramlens table --steps` prints it.";
  return [
    start !== report.ownStart && html("p.note", "This is the working for the file's own start symbol."),
    (!ofTable || working.size === 0) && html("p.note", prose(missing)),
    ...[...(ofTable ?? []), ...(working.get("ll1") ?? [])].map(partBlock),
  ];
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function workingView(panel) {
  const sheet = panel.appendChild(html("div.sheet.working", [], { tabindex: 0 }));
  return { draw: (subject) => void fill(sheet, [subject.start, subject.table], () => content(subject)) };
}
