// The frame around the views, and the start of it all.

/** @type {{ id: string, title: string, draw: (panel: HTMLElement) => void }[]} */
const VIEWS = [
  { id: "grammar", title: "Grammar", draw: drawGrammar },
  { id: "conflicts", title: "Conflicts", draw: drawConflicts },
  { id: "sets", title: "Sets", draw: drawSets },
  { id: "table", title: "Table", draw: drawTable },
  { id: "working", title: "Working", draw: drawWorking },
  { id: "railroad", title: "Railroads", draw: drawRailroads },
  { id: "automaton", title: "Automaton", draw: drawAutomaton },
  { id: "parse", title: "Parse", draw: drawParse },
];

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** @type {WeakMap<HTMLElement, Workbench>} */
const optionsFrom = new WeakMap();

/**
 * @param {string} id
 * @param {() => [string, string][]} options each a value and its label
 * @param {string} value
 */
function drawPicker(id, options, value) {
  if (optionsFrom.get(byId(id)) !== workbench) {
    optionsFrom.set(byId(id), workbench);
    byId(id).replaceChildren();
    for (const [one, label] of options()) byId(id).append(html("option", label, { value: one }));
  }
  field(id).value = value;
}

/** @returns {[string, string][]} the file's own start, and every other rule */
function startOptions() {
  const own = startNames(workbench.ownStart.grammar.data);
  const others = [...workbench.rules.keys()].filter(
    (name) => own.length > 1 || name !== own[0] || name === choices.start,
  );
  /** @type {[string, string][]} */
  const options = others.map((name) => [name, name]);
  return [["", own.length > 1 ? `any of ${own.length} start symbols` : own[0]], ...options];
}

function bannerText() {
  const flags = workbench.missingFlags;
  if (workbench.problem) return `This is the last grammar that could be read. Now: ${workbench.problem}`;
  if (!flags) return "";
  return editor
    ? "Asking for that table…"
    : `That table is not in this page. \`gramlens report FILE ${flags}\` makes one with it.`;
}

function drawFrame() {
  const { title, verdict, methods, method } = workbench.data;
  document.body.classList.toggle("dark", !editor && (choices.dark ?? prefersDark.matches));
  document.title = `${title} · gramlens`;
  byId("title").textContent = title;
  byId("verdict").textContent = verdict;
  drawPicker("start", startOptions, choices.start ?? "");
  drawPicker("method", () => methods, choices.method ?? workbench.table?.data.method ?? method);
  const banner = bannerText();
  fill(byId("banner"), [banner], () => prose(banner));
  byId("banner").hidden = !banner;
  byId("tab-conflicts").dataset.count = String(workbench.table?.data.causes.length || "");
}

function drawPage() {
  drawFrame();
  for (const { id } of VIEWS) {
    const isOpen = id === choices.tab;
    byId(`panel-${id}`).hidden = !isOpen;
    furnished(byId(`tab-${id}`), { "aria-selected": String(isOpen), tabindex: isOpen ? 0 : -1 });
  }
  VIEWS.find((view) => view.id === choices.tab)?.draw(byId(`panel-${choices.tab}`));
  // A link to another view has just been hidden with its own view, so the focus moves to the tab.
  if (document.activeElement?.closest("[hidden]")) byId(`tab-${choices.tab}`).focus();
}

function wireTabs() {
  for (const { id, title } of VIEWS) {
    const attributes = { id: `tab-${id}`, role: "tab", "data-tab": id, "aria-controls": `panel-${id}` };
    byId("tabs").append(button("", title, () => choose({ tab: id }), attributes));
    const panel = byId(`panel-${id}`);
    furnished(panel, { role: "tabpanel", "aria-labelledby": `tab-${id}`, tabindex: panel.matches(".sheet") && 0 });
  }
  byId("tabs").addEventListener("keydown", (event) => {
    const at = VIEWS.findIndex((view) => view.id === choices.tab);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % VIEWS.length, Home: 0, End: -1 }[event.key];
    const view = index === undefined ? undefined : VIEWS.at(index);
    if (!view) return;
    event.preventDefault();
    choose({ tab: view.id });
    byId(`tab-${view.id}`).focus();
  });
}

function wirePickers() {
  const pick = (/** @type {Partial<Choices>} */ changes) => {
    choose({ ...changes, cause: null, step: null });
    if (workbench.missingFlags) tellHost({ type: "request", start: choices.start, method: choices.method });
  };
  byId("start").addEventListener("change", () => pick({ start: field("start").value || null }));
  byId("method").addEventListener("change", () => pick({ method: field("method").value }));
  byId("theme").hidden = Boolean(editor);
  byId("theme").addEventListener("click", () => choose({ dark: !document.body.classList.contains("dark") }));
  prefersDark.addEventListener("change", drawFrame);
}

wireTabs();
wirePickers();
wireTable();
wireAutomaton();
wireParse();
window.addEventListener("message", receive);
drawPage();
document.body.dataset.ready = "";
tellHost({ type: "ready" });
