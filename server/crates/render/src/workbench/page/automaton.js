// The automaton's view: the picture, the search, and the selected state beside them.

const automatonCanvas = new Canvas("automaton", 0.5);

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
 * @param {string} search
 * @returns {Partial<Choices>} the choices that show what it finds
 */
function searchFor(search) {
  const found = workbench.automaton ? findStates(workbench.automaton, search) : [];
  return { search, state: found[0] ?? choices.state };
}

/**
 * @param {LrTable} table
 * @param {number} state
 * @param {Set<number>} found
 */
function drawStates(table, state, found) {
  const { stage } = automatonCanvas;
  const whole = choices.whole && table.data.picture;
  const isNew = fill(stage, [table, whole || state], () => [whole ? parsed(whole) : neighbourhood(table, state)]);
  const nodes = stage.querySelectorAll(".node");
  const number = (/** @type {DOMStringMap} */ { key }) => Number(key?.slice(1));
  for (const node of isNew ? nodes : []) {
    furnished(node, { tabindex: 0, role: "button", "aria-label": `State ${node.getAttribute("data-key")?.slice(1)}` });
  }
  classify(nodes, "found", (data) => found.has(number(data)));
  classify(stage.querySelectorAll(".edge"), "selected", ({ key }) => key?.startsWith(`s${state} `) ?? false);
  const selected = classify(nodes, "selected", (data) => number(data) === state);
  // Another neighbourhood has other bounds, so the old camera would look past it.
  if (stage.dataset.state !== String(state)) choices.cameras.neighbourhood = undefined;
  stage.dataset.state = String(state);
  automatonCanvas.view = whole ? "automaton" : "neighbourhood";
  automatonCanvas.show();
  if (!isNew) automatonCanvas.bringIntoView(selected);
}

function drawAutomaton() {
  const table = workbench.automaton;
  byId("automaton-summary").textContent = table?.data.summary ?? "This report has no LR table: choose an LR method.";
  byId("whole-choice").hidden = !table?.data.picture;
  field("whole").checked = choices.whole;
  field("search").value = choices.search;
  if (!table) {
    for (const part of [automatonCanvas.stage, byId("details"), byId("matches")]) fill(part, [table], () => []);
    return;
  }
  const state = Math.min(choices.state, table.rows.length - 1);
  const found = findStates(table, choices.search);
  fill(byId("matches"), [table, choices.search], () =>
    choices.search.trim()
      ? [html("span.note", counted(found.length, "state")), ...folded(found, 16, (one) => stateButton(one))]
      : [],
  );
  classify(byId("matches").querySelectorAll(".chip"), "selected", (data) => data.state === String(state));
  fill(byId("details"), [table, state], () => stateDetails(table, state));
  drawStates(table, state, new Set(found));
}

function wireAutomaton() {
  const select = (/** @type {Event} */ { target }) => {
    const key = target instanceof Element && target.closest(".node")?.getAttribute("data-key");
    if (key) choose({ state: Number(key.slice(1)) });
  };
  automatonCanvas.stage.addEventListener("click", select);
  automatonCanvas.stage.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && select(event));
  byId("whole").addEventListener("change", () => choose({ whole: field("whole").checked }));
  byId("search").addEventListener("input", () => choose(searchFor(field("search").value)));
  byId("search").addEventListener("keydown", (event) => {
    const found = event.key === "Enter" && workbench.automaton ? findStates(workbench.automaton, choices.search) : [];
    const at = found.indexOf(choices.state);
    const next = found.at(event.shiftKey ? Math.max(at, 0) - 1 : (at + 1) % found.length);
    if (next !== undefined) choose({ state: next });
  });
}
