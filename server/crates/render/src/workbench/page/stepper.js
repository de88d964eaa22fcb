// The view that runs an input: its tokens, its tree, and one step with the stack, the state and the table's cell.

const treeCanvas = new Canvas("tree", 0.45);
const MOST_SHOWN = 200;
const MOST_INPUT_ROWS = 6;

/**
 * @param {Attempt} attempt
 * @param {number} position
 */
function wordChips({ table, words, run }, position) {
  const wrong = run.ending === "accepted" ? -1 : run.steps.at(-1)?.position;
  const labels = [...words.map((word) => wordLabel(table.grammar, word)), table.grammar.names[END]];
  return around(upTo(labels.length), position, MOST_SHOWN).map((index) => {
    const classes = [index < position && ".read", index === position && ".lit", index === wrong && ".wrong"];
    return html(`span.word${classes.filter(Boolean).join("")}`, labels[index]);
  });
}

/** @param {Attempt} attempt */
function formNote({ table: { grammar }, words, source }) {
  const rule = words.find((word) => !source && workbench.rules.has(word.text) && grammar.names[word.token] !== word.text);
  const advice = "`gramlens parse` reads a sentential form.";
  return rule ? prose(` This page reads only tokens, so \`${rule.text}\` is not the nonterminal. ${advice}`) : [];
}

/** @param {Attempt} attempt */
function outcome({ table: { grammar }, words, run, source }) {
  const { position } = run.steps[run.steps.length - 1];
  const word = words.at(position);
  const where = source ? source.place(word?.start ?? 0) : `token ${position + 1}`;
  const place = word?.text ? `\`${word.text.split("\n")[0]}\`, ${where}` : "the end of the input";
  const names = run.expected.map((token) => (token === END ? "the end of the input" : `\`${grammar.names[token]}\``));
  const expected = names.slice(0, 12).join(", ") + (names.length > 12 ? ` and ${names.length - 12} more` : "");
  const unknown = word?.token === NO_TOKEN ? `, ${word.error ?? "which is not a token of the grammar"}` : "";
  const sentences = {
    accepted: "✓ Accepted.",
    rejected: `✗ Rejected at ${place}${unknown}.${expected && ` Expected ${expected}.`}`,
    looping: `✗ Stopped at ${place}: the parser would repeat these steps for ever. Left recursion and cycles are the usual causes.`,
    "too long": `✗ Stopped after ${MOST_STEPS} steps. \`gramlens parse\` runs longer inputs.`,
  };
  const conflict = run.steps.findIndex((step) => step.moves.length > 1);
  const warning = button(".link", `Step ${conflict + 1} meets a conflict`, () => choose({ step: conflict }));
  return [
    html(run.ending === "accepted" ? "span.accepted" : "span.rejected", prose(sentences[run.ending])),
    conflict >= 0 && html("span", [" ", warning, ", and goes on as a generated parser would."]),
    source ? html("span.remarks", prose(` ${source.remarks(grammar, words).join(" ")}`)) : null,
  ];
}

/**
 * @param {Table} table
 * @param {Step} step
 */
function stackChips(table, step) {
  const { grammar } = table;
  const handle = step.stack.height - handleLength(grammar, step);
  const chip = (/** @type {Stack} */ entry) => {
    const lit = entry === step.stack ? ".lit" : "";
    if (table instanceof LlTable) return html("span.entry", html(`span.state${lit}`, grammar.names[entry.value]));
    const symbol = entry.node && html("span", grammar.names[entry.node.symbol]);
    return html(entry.height > handle ? "span.entry.handle" : "span.entry", [
      symbol,
      html(`span.state${lit}`, String(entry.value)),
    ]);
  };
  return html("div.chips", [step.stack.height > MOST_SHOWN && "…", ...stackEntries(step.stack, MOST_SHOWN).map(chip)]);
}

/**
 * @param {Attempt} attempt
 * @param {number} index
 */
function stepDetails(attempt, index) {
  const { table, run } = attempt;
  const step = run.steps[index];
  const others = step.moves.slice(1).map((move) => moveWords(table.grammar, move));
  const state = step.stack.value;
  const stateLink = button(".link", `State ${state}`, () => choose({ tab: "automaton", state }));
  return [
    html("h3", "Stack, with its top on the right"),
    stackChips(table, step),
    html("h3", "Action"),
    html("div.action", actionText(attempt, index)),
    others.length > 0 && html("p.conflicting", `A conflict: the cell also says ${others.join(" or ")}.`),
    ...(table instanceof LrTable
      ? [html("h3", stateLink), itemLists(table, state, "lit", [{ ...step, moves: step.moves.slice(0, 1) }])]
      : []),
  ];
}

/**
 * @param {Table} table
 * @param {Step} step
 */
function litGrid(table, { stack, token }) {
  const index =
    table instanceof LrTable || !table.grammar.isTerminal(stack.value) ? table.rows.indexOf(stack.value) : -1;
  const rows = around(table.rows, index, table.columns.length <= MOST_COLUMNS ? 48 : 7);
  const columns = columnsFor(table, rows, token);
  const lit = index < 0 ? {} : { row: stack.value, column: token };
  return grid(table, rows, around(columns, columns.indexOf(token), MOST_COLUMNS), lit);
}

/**
 * @param {Attempt} attempt
 * @param {number} index
 */
function drawTree(attempt, index) {
  const { table, words, run } = attempt;
  const { stage } = treeCanvas;
  const label = (/** @type {TreeNode} */ { symbol, position }) =>
    position !== undefined && words[position] ? wordLabel(table.grammar, words[position]) : table.grammar.names[symbol];
  fill(stage, [attempt], () => [forest(run.roots, table.grammar, label)]);
  growForest(stage, index);
  treeCanvas.show();
  treeCanvas.bringIntoView(stage.querySelector(".twig.lit"));
}

function drawParse() {
  const table = workbench.table;
  byId("panel-parse").inert = !table;
  if (!table) return;
  const current = currentAttempt(table);
  const last = current.run.steps.length - 1;
  const index = Math.min(choices.step ?? last, last);
  const step = current.run.steps[index];
  if (field("input").value !== current.text) field("input").value = current.text;
  byId("input").setAttribute("rows", String(Math.min(current.text.split("\n").length, MOST_INPUT_ROWS)));
  Object.assign(field("step"), { max: last, value: index });
  byId("step-count").textContent = `step ${index + 1} of ${last + 1}`;
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(index === 0);
  for (const id of ["forward", "last"]) byId(id).ariaDisabled = String(index === last);

  fill(byId("tokens"), [current, index], () => wordChips(current, step.position));
  fill(byId("outcome"), [current], () => [...outcome(current), ...formNote(current)]);
  fill(byId("now"), [current, index], () => stepDetails(current, index));
  fill(byId("trace"), [current, index], () => [traceTable(current, index)]);
  fill(byId("cell"), [current, index], () => [litGrid(table, step)]);
  drawTree(current, index);
  scrollWithin(byId("trace"), byId("trace").querySelector(".lit td:last-child"));
  scrollWithin(byId("cell"), byId("cell").querySelector("td.lit"));
}

function wireParse() {
  const goTo = (/** @type {number} */ step) =>
    choose({ step: step >= Number(field("step").max) ? null : Math.max(0, step) });
  /** @type {[id: string, key: string, action: () => void][]} */
  const controls = [
    ["first", "Home", () => goTo(0)],
    ["back", "ArrowLeft", () => goTo(field("step").valueAsNumber - 1)],
    ["forward", "ArrowRight", () => goTo(field("step").valueAsNumber + 1)],
    ["last", "End", () => goTo(Infinity)],
  ];
  for (const [id, , action] of controls) byId(id).addEventListener("click", action);
  byId("panel-parse").addEventListener("keydown", (event) => {
    const control = controls.find(([, key]) => key === event.key);
    const isInField = event.target instanceof Element && event.target.matches("input, textarea");
    if (!control || event.defaultPrevented || event.altKey || isInField) return;
    event.preventDefault();
    control[2]();
  });
  byId("step").addEventListener("input", () => goTo(field("step").valueAsNumber));
  byId("input").addEventListener("input", () => choose({ input: field("input").value, step: null }));
}
