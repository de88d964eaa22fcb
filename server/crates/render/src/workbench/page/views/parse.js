// The view that runs an input. It shows one step as its stack, input, action and tree, and all steps beside that.

import { movesFor } from "workbench/model/run.js";
import { LrTable } from "workbench/model/tables.js";
import { Canvas } from "workbench/parts/canvas.js";
import { VERBATIM, around, button, control, fill, html, parsed, scrollWithin, setValue } from "workbench/parts/dom.js";
import { PICTURE, TABLE, exportButton } from "workbench/parts/exports.js";
import { forest, growForest } from "workbench/parts/forest.js";
import { MOST_COLUMNS, columnsFor, grid } from "workbench/parts/grid.js";
import { itemLists } from "workbench/parts/items.js";
import { messageParts, prose, sentence } from "workbench/parts/message.js";
import { Runner, inputOf, parseFields } from "workbench/parts/runner.js";
import { actionLine, stackChips, traceTable, wordChips, wordLabel } from "workbench/parts/steps.js";
import { choices, choose, host, jump } from "workbench/state.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Subject } from "workbench/model/report.js" */
/** @import { Step, TreeNode } from "workbench/model/run.js" */
/** @import { Table } from "workbench/model/tables.js" */
/** @import { ShownRun } from "workbench/parts/runner.js" */

const MOST_INPUT_ROWS = 4;

/** @param {ShownRun} run */
function outcome({ table, data, steps, conflictStep }) {
  const stepLink = (/** @type {number} */ step, /** @type {string} */ text) =>
    button(".link", text, () => choose({ step }));
  const isDefault = (/** @type {Step} */ { stack, token, move }) =>
    movesFor(table, stack, token)[0].operand === move.operand;
  const conflict = conflictStep ?? steps.findIndex((step) => step.others.length > 0);
  const detour = steps.findIndex((step) => step.others.length > 0 && !isDefault(step));
  const meets = conflictStep === undefined ? "meets a conflict" : "is this example's conflict";
  return [
    html(data.ending === "accepted" ? "span.accepted" : "span.rejected", prose(data.verdict.join(" "))),
    conflict >= 0 &&
      html("span", [
        " ",
        stepLink(conflict, `Step ${conflict + 1} ${meets}`),
        "; the run goes on by the default action.",
      ]),
    detour >= 0 &&
      html("span", [
        " To get there, ",
        stepLink(detour, `step ${detour + 1}`),
        " takes the other action of an earlier conflict.",
      ]),
    ...data.remarks.map((remark) => html("span.note", [" ", ...sentence(remark)])),
  ];
}

/**
 * The state's items with the one that acts, and the table around the cell that is read.
 * @param {Table} table
 * @param {Step} step
 */
function lookup(table, { stack: { value }, token, move }) {
  const index = table instanceof LrTable || !table.grammar.isTerminal(value) ? table.rows.indexOf(value) : -1;
  const rows = around(table.rows, index, table.columns.length <= MOST_COLUMNS ? 48 : 7);
  const columns = columnsFor(table, rows, token);
  const lit = index < 0 ? {} : { row: value, column: token };
  const link = button(".link", `State ${value}`, () => jump({ view: "automaton", state: value }));
  const moves = move.kind === "error" ? [] : [move];
  return {
    items: () =>
      table instanceof LrTable ? [html("h3", link), itemLists(table, value, "lit", [{ token, moves }])] : [],
    cell: () => [grid(table, rows, around(columns, columns.indexOf(token), MOST_COLUMNS), lit)],
  };
}

/** The buttons and the slider that choose a step. */
class StepControls {
  slider = control("input", { id: "step", type: "range", min: 0, "aria-label": "Step" }, (it) =>
    this.goTo(it.valueAsNumber),
  );
  count = html("span.note", [], { id: "step-count" });
  /** @type {[id: string, sign: string, title: string, key: string, by: number][]} */
  controls = [
    ["first", "«", "First step", "Home", -Infinity],
    ["back", "‹", "Step back", "ArrowLeft", -1],
    ["forward", "›", "Step forward", "ArrowRight", 1],
    ["last", "»", "Last step", "End", Infinity],
  ];
  buttons = this.controls.map(([id, sign, title, , by]) =>
    button(".step", sign, () => this.goTo(this.slider.valueAsNumber + by), { id, title, "aria-label": title }),
  );
  element = html("span.steps", [...this.buttons, this.slider, this.count]);

  /** @param {HTMLElement} panel */
  constructor(panel) {
    panel.addEventListener("keydown", (event) => {
      const by = this.controls.find((one) => one[3] === event.key)?.[4];
      const hasOwnKeys = event.target instanceof Element && event.target.matches("input, textarea, .canvas");
      if (by === undefined || event.altKey || hasOwnKeys) return;
      event.preventDefault();
      this.goTo(this.slider.valueAsNumber + by);
    });
  }

  /** @param {number} step */
  goTo(step) {
    const last = Number(this.slider.max);
    choose({ step: step >= last && choices.example === null ? null : Math.max(0, Math.min(step, last)) });
  }

  /**
   * @param {number} index
   * @param {number} last
   */
  show(index, last) {
    Object.assign(this.slider, { max: last, value: index });
    this.count.textContent = `${index + 1} of ${last + 1}`;
    this.buttons.forEach((one, at) => (one.ariaDisabled = String(index === (at < 2 ? 0 : last))));
  }
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function parseView(panel) {
  /** @type {Subject} */
  let subject;
  const [runner, steps, canvas] = [new Runner(), new StepControls(panel), new Canvas("tree", "The parse tree", 0.7)];
  const input = control(
    "textarea",
    { id: "input", "aria-label": "Input to parse", placeholder: "Type an input", ...VERBATIM },
    ({ value }) => choose({ input: value, example: null, step: null }),
  );
  const recover = control("input", { type: "checkbox" }, ({ checked }) =>
    choose({ recover: checked, example: null, step: null }),
  );
  const recoverChoice = html("label", [recover, "Recover from errors"]);
  const [result, stack, tokens, action, items] = ["outcome", "stack", "tokens", "action", "items"].map((id) =>
    html("div", [], { id }),
  );
  const [trace, cell] = [
    ["trace", "The steps"],
    ["cell", "The table's cell"],
  ].map(([id, label]) => html("div.scroller", [], { id, tabindex: 0, role: "region", "aria-label": label }));
  result.role = "status";
  const request = (/** @type {string} */ part) => () => ({ view: "parse", show: [part], ...parseFields(subject) });
  const bar = (/** @type {string} */ title, /** @type {(HTMLElement | null)[]} */ tools) =>
    html("div.bar", [html("h3.grow", title), ...tools]);
  const now = html("div.now", [html("h3", "Stack"), stack, html("h3", "Input"), tokens, html("h3", "Action"), action]);
  const treeBar = bar("Tree", [recoverChoice, canvas.tools, exportButton("the tree", request("tree"), PICTURE)]);
  const together = html("div.together", [
    html("div.toolbar", [input, steps.element]),
    result,
    now,
    treeBar,
    canvas.box,
  ]);
  const beside = html("div.beside", [
    bar("Steps", [exportButton("the steps", request("steps"), TABLE)]),
    trace,
    items,
    cell,
  ]);
  panel.append(html("div.parse", [together, beside]));

  /** @param {ShownRun} run */
  const drawStep = (run) => {
    const { table, data } = run;
    const index = Math.min(choices.step ?? run.conflictStep ?? Infinity, run.steps.length - 1);
    const [step, sources] = [run.steps[index], [run, index]];
    const label = (/** @type {TreeNode} */ { symbol, position = -1 }) =>
      data.words[position] ? wordLabel(data.words[position]) : table.grammar.names[symbol];
    steps.show(index, run.steps.length - 1);
    if (!fill(stack, sources, () => stackChips(table, step))) return;
    fill(tokens, sources, () => wordChips(run, step.position));
    fill(action, sources, () => actionLine(run, index));
    fill(trace, sources, () => [traceTable(run, index)]);
    const looked = lookup(table, step);
    fill(items, sources, looked.items);
    fill(cell, sources, looked.cell);
    canvas.put([run], () => [forest(run.roots, table.grammar, label)]);
    growForest(canvas.stage, index);
    canvas.show();
    stack.scrollLeft = stack.scrollWidth;
    tokens.scrollLeft = /** @type {HTMLElement} */ (tokens.querySelector(".lit")).offsetLeft - tokens.clientWidth / 2;
    scrollWithin(trace, trace.querySelector(".lit td:last-child"));
    scrollWithin(cell, cell.querySelector("td.lit"));
  };

  return {
    prepare: (given) => void (host.engine && given.table && runner.run(given, given.table)),
    draw(given) {
      subject = given;
      setValue(input, inputOf(subject));
      input.rows = Math.min(input.value.split("\n").length, MOST_INPUT_ROWS);
      const run = subject.table
        ? runner.run(subject, subject.table)
        : new Error("this table is too large to be run here");
      const shown = run instanceof Error ? undefined : run;
      panel.ariaBusy = String(runner.isPending);
      [recover.checked, recoverChoice.hidden] = [
        choices.recover,
        !host.engine || (shown?.data.ending !== "rejected" && !choices.recover),
      ];
      for (const part of [steps.element, now, beside]) part.hidden = !shown?.steps.length;
      fill(result, [run], () =>
        run instanceof Error ? messageParts(run.message, "p.rejected") : run ? outcome(run) : [],
      );
      if (shown?.steps.length) drawStep(shown);
      else if (canvas.put([run], () => [parsed(shown?.data.trees ?? "")])) canvas.show();
    },
  };
}
