// The parse table, a page of rows at a time.

import { LrTable } from "workbench/model/tables.js";
import { button, control, counted, fill, html, scrollWithin } from "workbench/parts/dom.js";
import { TABLE, exportButton } from "workbench/parts/exports.js";
import { columnsFor, grid } from "workbench/parts/grid.js";
import { choices, choose, jump } from "workbench/state.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Table } from "workbench/model/tables.js" */

/** @param {Table} table */
function rowsPerPage(table) {
  return Math.max(20, Math.min(400, Math.floor(12_000 / table.columns.length)));
}

/**
 * @param {Table} table
 * @param {number} row
 */
function pageAround(table, row) {
  const first = row - (row % rowsPerPage(table));
  const rows = table.rows.slice(first, first + rowsPerPage(table));
  const columns = columnsFor(table, rows);
  const blank = table.columns.length - columns.length;
  const note = [
    table instanceof LrTable && "s5 shifts and goes to state 5, r2 reduces by production 2, and a number is a goto. ",
    table.data.conflicts > 0 && "A boxed cell is a conflict. ",
    blank > 0 && `Left out as blank in these rows: ${counted(blank, "column")}.`,
  ];
  return [grid(table, rows, columns, row > 0 ? { row: table.rows[row] } : {}), html("p.note", note)];
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function tableView(panel) {
  /** @type {Table | undefined} */
  let table;
  const turn = (/** @type {number} */ pages) => () => {
    const size = table ? rowsPerPage(table) : 1;
    const row = (Math.floor(choices.row / size) + pages) * size;
    if (row >= 0 && row < (table?.rows.length ?? 0)) choose({ row });
  };
  const rowField = control("input", { id: "table-row", type: "number", min: 0 }, ({ valueAsNumber }) =>
    choose({ row: Math.max(0, Math.floor(valueAsNumber) || 0) }),
  );
  const pager = html("span.row", [
    button("", "Previous", turn(-1)),
    html("label", ["Row ", rowField]),
    button("", "Next", turn(1)),
  ]);
  const summary = html("span.note.grow");
  const box = html("div.scroller", [], {
    id: "table-grid",
    tabindex: 0,
    role: "region",
    "aria-label": "The parse table",
  });
  const tool = exportButton("the table", () => ({ view: "table", method: table?.data.method }), TABLE);
  panel.append(html("div.toolbar", [summary, pager, tool]), box);
  return {
    draw({ table: shown, judged, report }) {
      table = shown;
      const link = (/** @type {Table} */ { data: { method } }) =>
        button(".link.other", `Show the ${report.title(method)} table`, () => jump({ method, row: 0 }));
      fill(summary, [shown, judged.length], () => [
        shown?.data.summary ?? "This table is too large to be shown.",
        ...judged.filter((other) => other !== shown).map(link),
      ]);
      pager.hidden = !shown || shown.rows.length <= rowsPerPage(shown);
      const row = Math.min(choices.row, (shown?.rows.length ?? 1) - 1);
      if (document.activeElement !== rowField) rowField.value = String(row);
      if (fill(box, [shown, row], () => (shown ? pageAround(shown, row) : [])))
        scrollWithin(box, box.querySelector(".lit"));
    },
  };
}
