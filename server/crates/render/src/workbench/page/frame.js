// The frame around the views: the header, the tabs, and which view is drawn.

import { button, control, fill, furnished, html } from "workbench/parts/dom.js";
import { messageParts, prose } from "workbench/parts/message.js";
import { choices, choose, connect, host, jump, problem, report } from "workbench/state.js";
import { automatonView, searchFor } from "workbench/views/automaton.js";
import { findingsView, standing } from "workbench/views/findings.js";
import { grammarView } from "workbench/views/grammar.js";
import { markingView } from "workbench/views/marking.js";
import { parseView } from "workbench/views/parse.js";
import { railroadsView } from "workbench/views/railroads.js";
import { setsView } from "workbench/views/sets.js";
import { tableView } from "workbench/views/table.js";
import { workingView } from "workbench/views/working.js";

/** @import { Report, Subject } from "workbench/model/report.js" */
/** @import { Child, Choices, Host } from "workbench/types.js" */

/**
 * `prepare` asks the engine for what a hidden view would need in print, which cannot wait.
 * @typedef {{ draw: (subject: Subject) => void, prepare?: (subject: Subject) => void }} View
 */

/** @type {{ id: string, title: string, create: (panel: HTMLElement) => View, needsEngine?: boolean }[]} */
const VIEWS = [
  { id: "conflicts", title: "Findings", create: findingsView },
  { id: "grammar", title: "Grammar", create: grammarView },
  { id: "sets", title: "Sets", create: setsView },
  { id: "table", title: "Table", create: tableView },
  { id: "automaton", title: "Automaton", create: automatonView },
  { id: "parse", title: "Parse", create: parseView },
  { id: "railroad", title: "Railroads", create: railroadsView },
  { id: "working", title: "Working", create: workingView },
  { id: "marking", title: "Marking", create: markingView, needsEngine: true },
];
const PREPARE_AFTER_MS = 500;

/**
 * @param {number} line
 * @param {number} column
 */
export function followCursor(line, column) {
  const rule = report?.ruleAt(line, column) ?? null;
  if (rule !== null && rule !== choices.rule) choose({ rule, ...searchFor(report?.subject(choices)?.automaton, rule) });
}

/**
 * @param {string} value
 * @param {string} label
 */
function option(value, label = value) {
  return html("option", label, { value });
}

/** @param {Report} shown */
function startOptions({ data, rules, ownStart }) {
  const own = data.asked?.start ? [] : ownStart.grammar.startNames;
  const label = ["Default", own[0]][own.length] ?? `any of ${own.length}`;
  const others = [...rules.keys()].filter((name) => own.length !== 1 || name !== own[0] || name === choices.start);
  return [option("", label), ...others.map((name) => option(name))];
}

/** @param {Report} shown */
function methodOptions(shown) {
  const { asked, checkedMethods, methods } = shown.data;
  const own = asked?.method ? [] : checkedMethods.map((method) => shown.title(method));
  return [option("", own.length ? `Default: ${own.join(", ")}` : "Default"), ...methods.map((it) => option(...it))];
}

/** @returns {Child[]} why no view is shown */
function absence() {
  if (problem) {
    const back = button("", "Go back to the default start symbol and method", () =>
      choose({ start: null, method: null }),
    );
    return [...messageParts(problem, "h2"), (choices.start ?? choices.method) !== null && back];
  }
  if (!report || host.engine) return [html("p.delayed", "Building the tables…")];
  const flags = [choices.start && `--start ${choices.start}`, choices.method && `--method ${choices.method}`];
  const command = `gramlens report ${report.data.name} ${flags.filter(Boolean).join(" ")}`;
  return [
    html("h2", "This page does not have that table."),
    html("p", ["To make a page with it, run ", html("code", command)]),
  ];
}

/**
 * @param {HTMLElement} parent
 * @param {Host} given
 */
export function mount(parent, given) {
  const pick = (/** @type {Partial<Choices>} */ changes) =>
    jump({ ...changes, cause: null, example: null, step: null });
  const start = control("select", { id: "start" }, ({ value }) => pick({ start: value || null }));
  const method = control("select", { id: "method" }, ({ value }) => pick({ method: value || null }));
  const [name, verdict] = [html("h1", [], { id: "name" }), html("span", [], { id: "verdict" })];
  const [banner, absent] = ["banner", "absence"].map((id) => html("div", [], { id, role: "status" }));
  const views = VIEWS.filter((view) => given.engine || !view.needsEngine).map(({ id, title, create }) => {
    const [tabId, panelId] = [`tab-${id}`, `panel-${id}`];
    const tab = button("", title, () => jump({ view: id }), {
      id: tabId,
      role: "tab",
      "data-tab": id,
      "aria-controls": panelId,
    });
    const panel = html("section", [], { id: panelId, role: "tabpanel", "aria-labelledby": tabId, "data-title": title });
    return { id, tab, panel, create: () => create(panel) };
  });
  const tabs = html(
    "div",
    views.map((view) => view.tab),
    { id: "tabs", role: "tablist", "aria-label": "Views" },
  );
  const pickers = html("div.pickers", [html("label", ["Start", start]), html("label", ["Method", method])]);
  const header = html("header", [html("div.identity", [name, verdict]), pickers, html("div.extras", given.buttons)]);
  const main = html("main", [absent, ...views.map((view) => view.panel)]);
  const root = html("div.workbench", [header, tabs, banner, main]);
  let [isPrinting, timer] = [false, 0];
  /** @type {HTMLElement | undefined} */
  let openTab;

  const draw = () => {
    const subject = report?.subject(choices);
    const open = views.find((view) => view.id === choices.view) ?? views[0];
    name.textContent = report?.data.name ?? "";
    fill(verdict, [subject?.start, choices.method], () =>
      subject ? subject.judged.map((it) => standing(subject, it.data)) : [],
    );
    // Laying out a list of a thousand options at every key would be felt.
    const names = report && [
      report.data.asked?.start,
      choices.start,
      report.ownStart.grammar.startNames,
      ...report.rules.keys(),
    ];
    fill(start, [names?.join("\n")], () => (report ? startOptions(report) : []));
    fill(method, [report?.data.asked?.method, report?.data.checkedMethods.join()], () =>
      report ? methodOptions(report) : [],
    );
    [start.value, method.value] = [choices.start ?? "", choices.method ?? ""];
    root.classList.toggle("outdated", problem !== "");
    banner.hidden = !problem || !subject;
    fill(banner, [problem], () => prose(`This is the last grammar that could be read. Now: ${problem}`));
    absent.hidden = subject !== undefined;
    fill(absent, [problem, report, choices.start, choices.method], absence);
    for (const view of views) {
      view.panel.hidden = !subject || (view !== open && !isPrinting);
      furnished(view.tab, { "aria-selected": String(view === open), tabindex: view === open ? 0 : -1 });
    }
    if (openTab !== open.tab) tabs.scrollLeft = (openTab = open.tab).offsetLeft - tabs.clientWidth / 2;
    clearTimeout(timer);
    if (!subject) return;
    views.forEach((view, index) => view.panel.hidden || created[index].draw(subject));
    timer = window.setTimeout(() => created.forEach((view) => view.prepare?.(subject)), PREPARE_AFTER_MS);
    // A link to another view has just been hidden with its own view, so the focus moves to the tab.
    if (document.activeElement?.closest("[role=tabpanel][hidden]")) open.tab.focus();
  };

  connect(given, draw);
  const created = views.map((view) => view.create());
  tabs.addEventListener("keydown", (event) => {
    const at = views.findIndex((view) => view.tab === openTab);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % views.length, Home: 0, End: -1 }[event.key];
    const view = index === undefined || event.altKey ? undefined : views.at(index);
    if (!view) return;
    event.preventDefault();
    jump({ view: view.id });
    view.tab.focus();
  });
  for (const type of ["beforeprint", "afterprint"]) {
    window.addEventListener(type, () => {
      isPrinting = root.classList.toggle("printing", type === "beforeprint");
      draw();
    });
  }
  parent.append(root);
  draw();
}
