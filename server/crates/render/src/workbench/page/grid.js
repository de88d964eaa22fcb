// A window on a parse table. A whole table may have millions of cells, so only the window becomes elements.

/** A wider table loses the columns that are blank in the window. */
const MOST_COLUMNS = 48;

/**
 * @param {Table} table
 * @param {Move} move
 * @param {number} column
 */
function moveText({ grammar }, move, column) {
  switch (move.kind) {
    case "shift":
      return grammar.isTerminal(column) ? `s${move.state}` : String(move.state);
    case "reduce":
      return `r${move.production}`;
    case "expand":
      return grammar.productionText(move.production);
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
  const title = moves.flatMap((move) => (move.kind === "reduce" ? table.grammar.productionText(move.production) : []));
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
function columnsFor(table, rows, kept = -1) {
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
function grid(table, rows, columns, lit) {
  const { grammar } = table;
  const isLr = table instanceof LrTable;
  const firstGoto = columns.find((column) => !grammar.isTerminal(column));
  const heading = (/** @type {number} */ column) =>
    html(`th${column === lit.column ? ".lit" : ""}${column === firstGoto ? ".goto" : ""}`, grammar.names[column], {
      scope: "col",
    });
  const name = (/** @type {number} */ row) =>
    isLr
      ? button(".link", String(row), () => choose({ tab: "automaton", state: row }))
      : ruleButton(grammar.names[row]);
  const line = (/** @type {number} */ row) =>
    html("tr", [
      html(row === lit.row ? "th.lit" : "th", name(row), { scope: "row" }),
      ...columns.map((column) => gridCell(table, row, column, row === lit.row && column === lit.column)),
    ]);
  const head = html("thead", html("tr", [html("th", isLr ? "State" : "Rule"), ...columns.map(heading)]));
  return html("table.grid", [head, html("tbody", rows.map(line))]);
}

/** @param {Table} table */
function rowsPerPage(table) {
  return Math.max(20, Math.min(400, Math.floor(12_000 / table.columns.length)));
}

function drawTable() {
  const table = workbench.table;
  byId("table-summary").textContent = table?.data.summary ?? "No table could be built.";
  byId("table-pager").hidden = !table || table.rows.length <= rowsPerPage(table);
  if (!table) return void fill(byId("table-grid"), [table], () => []);
  const [size, row] = [rowsPerPage(table), Math.min(choices.row, table.rows.length - 1)];
  const first = row - (row % size);
  if (document.activeElement !== field("table-row")) field("table-row").value = String(row);
  fill(byId("table-grid"), [table, row], () => {
    const rows = table.rows.slice(first, first + size);
    const columns = columnsFor(table, rows);
    const blank = table.columns.length - columns.length;
    const legend =
      table instanceof LrTable && "s5 shifts and goes to state 5; r2 reduces by production 2; a number is a goto. ";
    const note = [
      legend,
      "A boxed cell is a conflict. ",
      blank > 0 && `Left out as blank in these rows: ${counted(blank, "column")}.`,
    ];
    return [grid(table, rows, columns, row > 0 ? { row: table.rows[row] } : {}), html("p.note", note)];
  });
  scrollWithin(byId("table-grid"), byId("table-grid").querySelector(".lit"));
}

function wireTable() {
  const turn = (/** @type {number} */ pages) => {
    if (!workbench.table) return;
    const size = rowsPerPage(workbench.table);
    const row = (Math.floor(choices.row / size) + pages) * size;
    if (row >= 0 && row < workbench.table.rows.length) choose({ row });
  };
  byId("table-back").addEventListener("click", () => turn(-1));
  byId("table-on").addEventListener("click", () => turn(1));
  byId("table-row").addEventListener("input", () =>
    choose({ row: Math.max(0, Math.floor(field("table-row").valueAsNumber) || 0) }),
  );
}
