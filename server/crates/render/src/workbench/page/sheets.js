// The views that are read from top to bottom: grammar, conflicts, sets, the working and railroad diagrams.

/** More rules than this are listed only around the selected rule. */
const MOST_LISTED_RULES = 3000;

/** @param {string} name */
function ruleButton(name) {
  return button(".link.rule", name, () => revealRule(name), { "data-rule": name });
}

/** @param {number} state */
function stateButton(state, label = String(state)) {
  return button(".chip", label, () => choose({ tab: "automaton", state }), { "data-state": state });
}

/** @param {HTMLElement} panel */
function showSelectedRule(panel) {
  const selected = classify(panel.querySelectorAll("[data-name]"), "selected", ({ name }) => name === choices.rule);
  scrollWithin(panel, selected);
}

/**
 * @param {FindingData} finding
 * @param {Child[]} more
 */
function findingCard({ severity, code, message, place }, more = []) {
  const [title, ...details] = message.split("\n");
  const where = button(".link", `line ${place[0]}`, () => reveal(ruleAt(place[0], place[1]), place));
  return html(`article.card.${severity}`, [
    html("div.origin", [more.length === 0 && `${severity} · `, `${code} · `, where]),
    html("h3", prose(title)),
    ...details.map((line) => html("p.detail", prose(line))),
    ...more,
  ]);
}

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
  const title = workbench.rules.has(name) ? ruleButton(name) : html("span.helper", name);
  const lines = grammar.productionsOf(head).map(line);
  return laidOutLate(
    html("div.block", [html("div", title), html("div", lines)], { "data-name": name }),
    lines.length * 20,
  );
}

/**
 * @param {Grammar} grammar
 * @param {number[]} heads
 */
function ruleList(grammar, heads) {
  const list = html(
    "div.rules",
    heads.map((head) => ruleBlock(grammar, head)),
  );
  list.style.setProperty("--heads", `${Math.max(...heads.map((head) => textWidth(grammar.names[head]))) + 16}px`);
  return list;
}

/**
 * @template T
 * @param {T[]} all
 * @param {(rule: T) => string} nameOf
 * @returns {[T[], number, Child]} those to list, a number that changes when they do, and a note on the others
 */
function listed(all, nameOf) {
  const selected = all.findIndex((rule) => nameOf(rule) === choices.rule);
  const first = Math.floor(Math.max(0, selected) / MOST_LISTED_RULES) * MOST_LISTED_RULES;
  const shown = all.slice(first, first + MOST_LISTED_RULES);
  const note = `Rules ${first + 1} to ${first + shown.length} of ${all.length} are listed: those around the selected one.`;
  return [shown, first, shown.length < all.length && html("p.note", note)];
}

/** @param {HTMLElement} panel */
function drawGrammar(panel) {
  const { figures, classes, findings } = workbench.data;
  const { grammar } = workbench.table ?? workbench.start;
  const heads = [...new Set(grammar.data.productions.map(([head]) => head))];
  const [shown, first, note] = listed(heads, (head) => grammar.names[head]);
  const fold = (/** @type {Child[]} */ cards) =>
    html("details", [html("summary", counted(cards.length, "finding")), ...cards], { open: cards.length <= 3 && "" });
  fill(panel, [grammar, first], () => [
    html("p.note", figures),
    html(
      "ul.classes",
      classes.map((line) => html("li", line)),
    ),
    findings.length > 0 && fold(findings.map((finding) => findingCard(finding))),
    note,
    ruleList(grammar, shown),
  ]);
  showSelectedRule(panel);
}

/**
 * @param {CauseData} cause
 * @param {number} index
 */
function causeCard(cause, index) {
  const { trees, states, sentence } = cause;
  const tryIt = () => choose({ tab: "parse", input: sentence, step: null, cause: index });
  const card = findingCard(cause, [
    trees && html("div.trees", parsed(trees), { tabindex: 0, role: "img", "aria-label": "The two trees" }),
    html("div.chips", [
      sentence !== null && button("", "Run an example", tryIt),
      ...states.map((state) => stateButton(state, `state ${state}`)),
    ]),
  ]);
  card.classList.add("cause");
  card.dataset.cause = String(index);
  return card;
}

/** @param {HTMLElement} panel */
function drawConflicts(panel) {
  const table = workbench.table?.data;
  const others = workbench.start.tables.filter((other) => other.data !== table);
  const switchTo = (/** @type {Table} */ { data }) =>
    button(".chip", data.summary, () => choose({ method: data.method, cause: null }));
  fill(panel, [table], () => [
    html("h2", table?.summary ?? "No table could be built."),
    html("div.chips", others.map(switchTo)),
    workbench.start !== workbench.ownStart &&
      html("p.note", "Counterexamples are searched for only under the file's own start symbol."),
    ...(table?.causes ?? []).map(causeCard),
  ]);
  const selected = classify(panel.querySelectorAll(".cause"), "selected", ({ cause }) => cause === `${choices.cause}`);
  scrollWithin(panel, selected);
}

/** @param {HTMLElement} panel */
function drawSets(panel) {
  fill(panel, [workbench.start], () => {
    const [chosen, own] = [workbench.start.data.sets, workbench.ownStart.data.sets];
    if (own === null) return prose("The sets are too large for this page. `gramlens sets` prints them.");
    const sets = parsed(chosen ?? own);
    for (const cell of sets.querySelectorAll("tbody td:first-child")) {
      const name = cell.textContent ?? "";
      if (!workbench.rules.has(name)) continue;
      cell.parentElement?.setAttribute("data-name", name);
      cell.replaceChildren(ruleButton(name));
    }
    return [chosen === null && html("p.note", "These are the sets for the file's own start symbol."), sets];
  });
  showSelectedRule(panel);
}

/** @param {HTMLElement} panel */
function drawWorking(panel) {
  const method = workbench.table?.data.method;
  fill(panel, [workbench.start, method], () => {
    const working = new Map(workbench.data.working);
    const ofGrammar = working.get("ll1");
    const ofTable = method === "ll1" ? "" : working.get(method ?? "");
    return [
      workbench.start !== workbench.ownStart && html("p.note", "This is the working for the file's own start symbol."),
      ofTable === undefined && html("p.note", prose("The working of this table is too long for this page. `gramlens table --steps` prints it.")),
      ofTable ? parsed(ofTable) : null,
      ofGrammar ? parsed(ofGrammar) : null,
    ];
  });
}

/** @param {RuleData} rule */
function railroadBlock({ name, railroad }) {
  const drawing = html("div.rails", railroad ? parsed(railroad) : "This diagram is left out to keep the page small.");
  const height = Number(drawing.querySelector("svg")?.getAttribute("height") ?? 20);
  drawing.addEventListener("click", ({ target }) => {
    const used = target instanceof Element && target.closest(".nonterminal")?.textContent?.trim();
    if (used && workbench.rules.has(used)) revealRule(used);
  });
  return html("div.block", [html("h3", ruleButton(name)), laidOutLate(drawing, height)], { "data-name": name });
}

/** @param {HTMLElement} panel */
function drawRailroads(panel) {
  const rules = workbench.data.rules;
  const [shown, first, note] = listed(rules, (rule) => rule.name);
  fill(panel, [rules, first], () => [note, ...shown.map(railroadBlock)]);
  showSelectedRule(panel);
}
