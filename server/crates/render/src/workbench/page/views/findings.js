// The first view: what is wrong with the grammar, and what to do about it.

import { causesOf } from "workbench/model/report.js";
import { button, classify, counted, fill, html } from "workbench/parts/dom.js";
import { capitalised, sentence, titleOf } from "workbench/parts/message.js";
import { choices, jump } from "workbench/state.js";
import { causeCard, findingCard } from "workbench/views/conflict.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Cause, Subject } from "workbench/model/report.js" */
/** @import { Table } from "workbench/model/tables.js" */
/** @import { Child, FindingData } from "workbench/types.js" */

const SEVERITIES = ["error", "warning", "information", "hint"];
/** So many causes get a list of their titles. */
const FEWEST_INDEXED = 4;

/** @param {FindingData[]} findings */
function gravest(findings) {
  return findings.reduce((least, one) => Math.min(least, SEVERITIES.indexOf(one.severity)), SEVERITIES.length);
}

/** @param {Table} table */
function isTroubled({ data }) {
  return gravest(data.causes) <= 1;
}

/**
 * `LALR(1) ✓` or `LL(1) 2 conflicts`.
 * @param {Subject} subject
 * @param {{ method: string, conflicts: number }} table
 */
export function standing({ report, judged }, { method, conflicts }) {
  const isGrave = judged.some((table) => table.data.method === method && isTroubled(table));
  const figure = html("span", conflicts ? counted(conflicts, "conflict") : "✓", {
    title: !conflicts && "no conflicts",
  });
  return html(`span.standing.${conflicts ? (isGrave ? "bad" : "plain") : "good"}`, [
    html("b", report.title(method)),
    " ",
    figure,
  ]);
}

/**
 * @param {Subject} subject
 * @param {FindingData[]} findings
 * @returns {[mood: string, headline: string, advice: string]}
 */
function verdict({ report, judged, table }, findings) {
  const [errors, warnings] = SEVERITIES.map((severity) => findings.filter((one) => one.severity === severity).length);
  const titles = (/** @type {Table[]} */ tables) => tables.map((one) => report.title(one.data.method)).join(" and ");
  const troubled = judged.filter(isTroubled);
  if (errors)
    return [
      "bad",
      `The grammar has ${counted(errors, "error")}`,
      "Begin there, since an error can hide or bring conflicts.",
    ];
  if (troubled.length > 0) {
    const causes = troubled.flatMap((one) => one.data.causes);
    const fixed = causes.filter((cause) => cause.fixes.length > 0).length;
    const counts = troubled.map((one, index) =>
      index
        ? `${one.data.conflicts} under ${titles([one])}`
        : `${counted(one.data.conflicts, "conflict")} under ${titles([one])}`,
    );
    const all = causes.length === 1 ? "It has" : "Each has";
    const fixes = fixed === causes.length ? all : `${fixed} of them ${fixed === 1 ? "has" : "have"}`;
    const advice = fixed ? `${fixes} a checked fix below.` : "The advice is below.";
    return [
      "bad",
      capitalised(counts.join(", and ")),
      `There ${causes.length === 1 ? "is" : "are"} ${counted(causes.length, "cause")}. ${advice}`,
    ];
  }
  const [clean, others] = [true, false].map((isClean) =>
    judged.filter((one) => (one.data.conflicts === 0) === isClean),
  );
  const advice = [
    others.length > 0 &&
      (clean.length
        ? `Those under ${titles(others)} matter only for a parser of that kind.`
        : "None of them is a warning or an error."),
    warnings > 0 && `There ${warnings === 1 ? "is" : "are"} ${counted(warnings, "warning")} below.`,
  ];
  const rest = advice.filter(Boolean).join(" ") || "There is nothing to fix. To try an input, open Parse.";
  if (!table && judged.length === 0) return ["bad", "The table is too large to be shown", "Choose another method."];
  if (judged.length === 0) return ["good", "The grammar has no errors", rest];
  if (clean.length > 0) return ["good", `No conflicts under ${titles(clean)}`, rest];
  return ["good", `${counted(others[0].data.conflicts, "conflict")} under ${titles([others[0]])}`, rest];
}

/**
 * @param {Subject} subject
 * @param {FindingData[]} findings
 */
function summary(subject, findings) {
  const [mood, headline, advice] = verdict(subject, findings);
  const methodButton = (/** @type {[string, number]} */ [method, conflicts]) =>
    button(
      ".bare",
      standing(subject, { method, conflicts }),
      () => jump({ method: method === choices.method ? null : method, cause: null }),
      {
        "aria-pressed": String(method === choices.method),
      },
    );
  return html(`div.summary.${mood}`, [
    html("h2", headline),
    html("p", advice),
    html("div.chips", subject.start.data.standings.map(methodButton), { role: "group", "aria-label": "The methods" }),
  ]);
}

/** @param {Cause[]} causes */
function index(causes) {
  const entry = (/** @type {Cause} */ { key, data }) =>
    html("li", [
      button(".link", titleOf(data.message), () => jump({ cause: key })),
      data.fixes.length > 0 && html("div.note", sentence(data.fixes[0].sentence)),
    ]);
  return causes.length >= FEWEST_INDEXED && html("ol.index", causes.map(entry));
}

/**
 * @param {Subject} subject
 * @returns {Child[]}
 */
function content(subject) {
  const { report, start, judged } = subject;
  const { figures, classes, caveats } = report.data;
  const isOwn = start === report.ownStart;
  const findings = isOwn ? report.data.findings : [];
  const bySeverity = findings.toSorted((one, other) => gravest([one]) - gravest([other]));
  const [errors, others] = [true, false].map((isError) =>
    bySeverity.filter((one) => (one.severity === "error") === isError),
  );
  const order = (/** @type {Table} */ table) => gravest(table.data.causes) - Number(table === subject.table) / 2;
  const tables = judged
    .filter(({ data }) => data.conflicts + data.causes.length > 0)
    .sort((one, other) => order(one) - order(other));
  const section = (/** @type {Table} */ table) => [
    (judged.length > 1 || errors.length > 0) && html("h2.section", table.data.summary),
    index(causesOf(table)),
    ...causesOf(table).map(causeCard),
    table.data.unlistedCauses > 0 &&
      html(
        "p.note",
        `This list leaves out ${counted(table.data.unlistedCauses, "cause")}: those that the file allows, and those past the limit.`,
      ),
  ];
  const facts = isOwn
    ? [figures, ...classes.map((line) => `The grammar is ${line}`), ...caveats]
    : ["Other findings and counterexamples are looked for only under the file's own start symbol"];
  return [
    summary(subject, findings),
    ...errors.map((finding) => findingCard(finding)),
    ...tables.flatMap(section),
    others.length > 0 && html("h2.section", errors.length + tables.length > 0 ? "Other findings" : "Findings"),
    ...others.map((finding) => findingCard(finding)),
    html("h2.section", "About this grammar"),
    html(
      "ul.facts",
      facts.map((fact) => html("li", sentence(fact))),
    ),
  ];
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function findingsView(panel) {
  const sheet = panel.appendChild(html("div.sheet.findings", [], { tabindex: 0 }));
  /** @type {string | null} */
  let scrolledTo = null;
  return {
    draw(subject) {
      fill(sheet, [subject.start, choices.method], () => content(subject));
      classify(sheet.querySelectorAll(".cause"), "selected", ({ cause }) => cause === choices.cause);
      if (scrolledTo === choices.cause) return;
      scrolledTo = choices.cause;
      const top = sheet.querySelector(".cause.selected")?.getBoundingClientRect().top;
      sheet.scrollTop = top === undefined ? 0 : sheet.scrollTop + top - sheet.getBoundingClientRect().top - 12;
    },
  };
}
