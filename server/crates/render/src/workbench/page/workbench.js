// The report, what the user has chosen in it, and the host that the page may be shown in.

const editor = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : undefined;

/** @type {Choices} */
const choices = {
  tab: "grammar",
  start: null,
  method: null,
  rule: null,
  cause: null,
  state: 0,
  search: "",
  whole: true,
  row: 0,
  input: null,
  step: null,
  dark: null,
  cameras: {},
  ...editor?.getState(),
};

class Workbench {
  /** @param {WorkbenchData} data */
  constructor(data) {
    this.data = data;
    this.rules = new Map(data.rules.map((rule) => [rule.name, rule]));
    /** @type {Map<StartData, Start>} */
    this.opened = new Map();
    /** Why the host could not make a newer report. */
    this.problem = "";
  }

  /** @param {StartData} data */
  open(data) {
    const start = this.opened.get(data) ?? new Start(data);
    this.opened.set(data, start);
    return start;
  }

  get ownStart() {
    return this.open(this.data.starts[0]);
  }

  /** The chosen start if the report has its tables, or else the file's own. */
  get start() {
    const chosen = this.data.starts.findLast((start) => startNames(start.grammars[0]).includes(choices.start ?? ""));
    return chosen ? this.open(chosen) : this.ownStart;
  }

  /** The start symbols that an input is tried on. */
  get entries() {
    const names = startNames(this.start.grammar.data);
    return names.includes(choices.start ?? "") ? [names.indexOf(choices.start ?? "")] : upTo(names.length);
  }

  /** @returns {Table | undefined} */
  get table() {
    return this.start.table(choices.method) ?? this.start.table(this.data.method) ?? this.start.tables[0];
  }

  /** LL(1) has no automaton, so it borrows one. */
  get automaton() {
    const tables = [this.table, this.start.table(this.data.method), this.start.table("lalr"), ...this.start.tables];
    return tables.find((table) => table instanceof LrTable);
  }

  /** The flags for a report with the chosen table, if this one lacks it. */
  get missingFlags() {
    const lacksStart = choices.start !== null && !startNames(this.start.grammar.data).includes(choices.start);
    const lacksMethod = choices.method !== null && !this.start.table(choices.method);
    const flags = [choices.start && `--start ${choices.start}`, choices.method && `--method ${choices.method}`];
    return lacksStart || lacksMethod ? flags.filter(Boolean).join(" ") : "";
  }
}

let workbench = new Workbench(JSON.parse(byId("report").textContent ?? ""));

/** @param {Partial<Choices>} changes */
function choose(changes) {
  Object.assign(choices, changes);
  editor?.setState(choices);
  drawPage();
}

/** @param {object} message */
function tellHost(message) {
  if (editor) editor.postMessage(message);
  else if (window.parent !== window) window.parent.postMessage(message, "*");
}

/**
 * Selects a rule, and asks the host to show a place in it.
 * @param {string | null} rule
 * @param {Place | null | undefined} place
 */
function reveal(rule, place) {
  if (place) {
    const [line, column, endLine, endColumn] = place;
    tellHost({ type: "reveal", rule, line, column, endLine, endColumn });
  }
  choose({ rule });
}

/** @param {string} name */
function revealRule(name) {
  reveal(name, workbench.rules.get(name)?.head);
}

/**
 * @param {Grammar} grammar
 * @param {number} production
 */
function revealProduction(grammar, production) {
  const place = grammar.data.places[production];
  reveal(place && ruleAt(place[0], place[1]), place);
}

/**
 * @param {number} line
 * @param {number} column
 */
function ruleAt(line, column) {
  const holds = (/** @type {Place} */ [firstLine, firstColumn, lastLine, lastColumn]) =>
    (line - firstLine || column - firstColumn) >= 0 && (line - lastLine || column - lastColumn) <= 0;
  return workbench.data.rules.findLast((rule) => rule.extents.some(holds))?.name ?? null;
}
