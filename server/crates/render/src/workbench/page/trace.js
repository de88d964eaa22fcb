// A run's steps as rows of text, in the words of `gramlens parse`.

/** Of the stack, the matched tokens and the input, a row shows this many symbols. */
const MOST_SYMBOLS = 30;
const MOST_TRACE_ROWS = 150;

/**
 * @param {Grammar} grammar
 * @param {Step} step
 */
function handleLength(grammar, { moves: [move] }) {
  return move?.kind === "reduce" ? grammar.rhs(move.production).length : 0;
}

/**
 * @param {Attempt} attempt
 * @param {number} index
 */
function actionText({ table: { grammar }, run }, index) {
  const { moves, token } = run.steps[index];
  const move = moves.at(0);
  if (!move) return run.ending === "looping" ? "loop" : "error";
  if ("production" in move) {
    return `${move.kind === "expand" ? "predict" : "reduce"} ${move.production}: ${grammar.productionText(move.production)}`;
  }
  return move.kind === "match" ? `match ${grammar.names[token]}` : moveWords(grammar, move);
}

/**
 * The entry that a reduction goes on by, which the next step has on top of its stack.
 * @param {Attempt} attempt
 * @param {number} index
 */
function gotoText({ table: { grammar }, run }, index) {
  const [move, top] = [run.steps[index].moves.at(0), run.steps.at(index + 1)?.stack];
  if (move?.kind !== "reduce" || !top?.below) return "";
  return `; GOTO[${top.below.value}, ${grammar.names[grammar.data.productions[move.production][0]]}] = ${top.value}`;
}

/** @param {string[]} names one more than are shown, if there are more */
function abridged(names) {
  return names.map((name, index) => (index < MOST_SYMBOLS ? name : "…"));
}

/**
 * `0 E 1 + 6` with the handle marked, or under LL(1) the symbols from the top.
 * @param {Table} table
 * @param {Step} step
 * @returns {Child[]}
 */
function stackText(table, step) {
  const { grammar } = table;
  const entries = stackEntries(step.stack, MOST_SYMBOLS + 1);
  if (table instanceof LlTable)
    return [abridged(entries.reverse().map((entry) => grammar.names[entry.value])).join(" ")];
  const parts = entries.map(({ value, below }, index) =>
    index > 0 ? `${grammar.names[table.accessingSymbol(value)]} ${value}` : `${below ? "… " : ""}${value}`,
  );
  const handle = parts.splice(Math.max(1, parts.length - handleLength(grammar, step))).join(" ");
  return [parts.join(" "), handle && " ", handle && html("mark", handle)];
}

/**
 * @param {Attempt} attempt
 * @param {number} current
 */
function traceTable(attempt, current) {
  const { table, words, run } = attempt;
  const names = [...words.map((word) => table.grammar.names[word.token] ?? word.text), table.grammar.names[END]];
  const row = (/** @type {number} */ index) => {
    const step = run.steps[index];
    const matched = names.slice(Math.max(0, step.position - MOST_SYMBOLS - 1), step.position);
    const element = html(index === current ? "tr.lit" : index > current ? "tr.later" : "tr", [
      html("td", String(index + 1)),
      table instanceof LlTable && html("td", abridged(matched.reverse()).reverse().join(" ")),
      html("td", stackText(table, step)),
      html("td", abridged(names.slice(step.position, step.position + MOST_SYMBOLS + 1)).join(" ")),
      html(step.moves.length > 1 ? "td.conflict" : "td", [actionText(attempt, index), gotoText(attempt, index)]),
    ]);
    element.addEventListener("click", () => choose({ step: index }));
    return element;
  };
  const titles = ["Step", table instanceof LlTable && "Matched", "Stack", "Input", "Action"];
  const headings = titles.map((title) => title && html("th", title, { scope: "col" }));
  const rows = around(upTo(run.steps.length), current, MOST_TRACE_ROWS).map(row);
  return html("table", [html("thead", html("tr", headings)), html("tbody", rows)]);
}
