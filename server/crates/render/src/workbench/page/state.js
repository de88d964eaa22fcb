// The report on show, the user's choices in it, and the host. Every change goes through here and redraws the page.

import { FIRST_CHOICES } from "workbench/model/choices.js";
import { Report } from "workbench/model/report.js";

/** @import { Grammar } from "workbench/model/grammar.js" */
/** @import { Choices, Host, Place, ReportData } from "workbench/types.js" */

/** @type {Choices} */
export const choices = { ...FIRST_CHOICES };
/** @type {Report | undefined} */
export let report;
/** Why the host could not make a newer report. */
export let problem = "";
/** @type {Host} */
export let host;
/** @type {() => void} */
export let redraw;

/**
 * @param {Host} given
 * @param {() => void} draw
 */
export function connect(given, draw) {
  [host, redraw] = [given, draw];
}

/**
 * For choices that come from the host, which is therefore not told of them.
 * @param {Partial<Choices>} changes
 */
export function restore(changes) {
  const { start, method } = choices;
  Object.assign(choices, changes);
  const isOtherTable = choices.start !== start || choices.method !== method;
  if (isOtherTable && (host.engine || !report?.subject(choices))) host.request?.(choices.start, choices.method);
  redraw();
}

/** @param {Partial<Choices>} changes */
export function choose(changes) {
  host.chose({ ...choices, ...changes }, false);
  restore(changes);
}

/**
 * The same, as a step that going back undoes.
 * @param {Partial<Choices>} changes
 */
export function jump(changes) {
  const isNew = Object.entries(changes).some(([name, value]) => value !== Reflect.get(choices, name));
  host.chose({ ...choices, ...changes }, isNew);
  restore(changes);
}

/** @param {ReportData | undefined} data */
export function showReport(data) {
  [report, problem] = [data && new Report(data), ""];
  if (choices.start !== null && report?.rules.has(choices.start) === false) choose({ start: null });
  else redraw();
}

/** @param {string} message */
export function showProblem(message) {
  problem = message;
  redraw();
}

/**
 * Selects the rule at a place, and asks the host to show that place.
 * @param {Place | null | undefined} place
 */
export function reveal(place) {
  if (!place || !report) return;
  const rule = report.ruleAt(place[0], place[1]);
  host.reveal(rule, place);
  choose({ rule });
}

/**
 * @param {Grammar} grammar
 * @param {number} production
 */
export function revealProduction(grammar, production) {
  reveal(grammar.data.places[production]);
}
