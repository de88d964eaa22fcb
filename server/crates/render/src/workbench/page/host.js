// What an editor, or a page around this one, can ask for.

/** @param {WorkbenchData} data */
function takeGrammar(data) {
  workbench = new Workbench(data);
  choose({ start: workbench.rules.has(choices.start ?? "") ? choices.start : null });
}

/**
 * @param {number} line
 * @param {number} column
 */
function followCursor(line, column) {
  const rule = ruleAt(line, column);
  if (rule !== null && rule !== choices.rule) choose({ rule, ...searchFor(rule) });
}

/**
 * Shows the cause with this number, or the one nearest to a place, under the given method unless another has a nearer one.
 * @param {{ line?: number, column?: number, index?: number, method?: string }} wanted
 */
function openConflict({ line = 1, column = 1, index, method: preferred }) {
  const start = workbench.ownStart;
  const tables = [start.table(preferred ?? workbench.data.method), ...start.tables].flatMap(
    (table) => table?.data ?? [],
  );
  const distance = (/** @type {CauseData} */ { place }) =>
    Math.abs(place[0] - line) * 1e4 + Math.abs(place[1] - column);
  const all = tables.flatMap(({ method, causes }) => causes.map((data, cause) => ({ method, cause, data })));
  const found = index ? all[index - 1] : all.sort((one, other) => distance(one.data) - distance(other.data))[0];
  const place = found && { method: found.method, cause: found.cause, state: found.data.states[0] ?? choices.state };
  choose({ tab: "conflicts", start: null, ...place });
  scrollWithin(byId("panel-conflicts"), document.querySelector(".cause.selected"));
}

/** @param {MessageEvent<HostMessage | null>} event */
function receive({ data: message, source }) {
  if (!editor && source !== window.parent) return;
  switch (message?.type) {
    case "grammar":
      return takeGrammar(typeof message.data === "string" ? JSON.parse(message.data) : message.data);
    case "problem":
      workbench.problem = message.message;
      return drawPage();
    case "cursor":
      return followCursor(message.line, message.column);
    case "conflict":
      return openConflict(message);
  }
}
