// The student's own answer to an exercise on this grammar, marked as it is typed.

import { VERBATIM, button, control, fill, html, setValue } from "workbench/parts/dom.js";
import { capitalised, messageParts, sentence } from "workbench/parts/message.js";
import { Question } from "workbench/parts/question.js";
import { choices, choose } from "workbench/state.js";

/** @import { View } from "workbench/frame.js" */
/** @import { Subject } from "workbench/model/report.js" */
/** @import { Child, MarkingData } from "workbench/types.js" */

const MOST_SHOWN = 50;

function guide() {
  const forms = [
    ["Sets", "FIRST(E) = { (, id }"],
    ["An LL(1) table", "M[E, id] = E → T E'"],
    ["An LR table", "ACTION[0, id] = s5"],
    ["Item sets", "I0: E' → . E"],
    ["A derivation", "E ⇒ E + T ⇒ T + T"],
  ];
  return [
    html("h2", "Check your own answer"),
    html("p", "Type or paste it as you would hand it in: as plain text, Markdown, CSV or LaTeX. Tables may be grids."),
    html(
      "dl.forms",
      forms.flatMap(([name, form]) => [html("dt", name), html("dd", html("code", form))]),
    ),
    html("p", "For a rewritten grammar, choose the rewrite above."),
  ];
}

/**
 * @param {MarkingData} marking
 * @param {HTMLTextAreaElement} field
 * @returns {Child[]}
 */
function marks({ verdict, marked, mistakes, notes }, field) {
  const selectLine = (/** @type {number} */ line) => {
    const lines = field.value.split("\n").slice(0, line);
    const end = lines.join("\n").length;
    field.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
    field.focus();
  };
  const card = (/** @type {MarkingData["mistakes"][0]} */ { line, message, follows }) =>
    html(`article.card.${follows ? "information" : "error"}`, [
      html("div.origin", [
        html("span.severity", follows ? "follows from another mistake" : "mistake"),
        button(".link", `line ${line}`, () => selectLine(line)),
      ]),
      ...messageParts(message, "p"),
    ]);
  return [
    html(`div.summary.${mistakes.length ? "bad" : "good"}`, [
      html("h2", capitalised(verdict)),
      html("p", sentence(`Marked: ${marked}`)),
    ]),
    ...mistakes.slice(0, MOST_SHOWN).map(card),
    mistakes.length > MOST_SHOWN && html("p.note", `Only the first ${MOST_SHOWN} are listed.`),
    ...notes.flatMap((note) => messageParts(note, "p.note")),
  ];
}

/**
 * @param {HTMLElement} panel
 * @returns {View}
 */
export function markingView(panel) {
  /** @type {Question<MarkingData>} */
  const question = new Question();
  const answer = control(
    "textarea",
    { id: "answer", "aria-label": "Your answer", placeholder: "Your answer", wrap: "off", ...VERBATIM },
    ({ value }) => choose({ answer: value }),
  );
  const task = control("select", { id: "task" }, ({ value }) => choose({ task: value }));
  const levels = control(
    "input",
    { placeholder: "left + -; left * /; right ^", "aria-label": "The precedence levels, from the lowest", ...VERBATIM },
    ({ value }) => choose({ levels: value }),
  );
  const reveal = control("input", { id: "reveal", type: "checkbox" }, ({ checked }) => choose({ reveal: checked }));
  const [printed, result] = [html("pre.printed"), html("div.sheet", [], { id: "marks", role: "status", tabindex: 0 })];
  const toolbar = html("div.toolbar", [
    html("label", ["Exercise", task]),
    levels,
    html("label", [reveal, "Reveal the right answers"]),
  ]);
  panel.append(toolbar, html("div.marking", [answer, printed, result]));

  const prepare = (/** @type {Subject} */ { report }) => {
    const { method, answer: input, task: rewrite, levels, reveal } = choices;
    const request = {
      view: "marking",
      method,
      input,
      rewrite: rewrite || null,
      levels: (rewrite === "precedence" && levels) || null,
      reveal,
    };
    if (input.trim()) question.ask(report, request, (content) => JSON.parse(content));
  };
  return {
    prepare,
    draw(subject) {
      const { rewrites } = subject.report.data;
      prepare(subject);
      fill(task, [], () => [
        html("option", "Sets, tables, states or a parse", { value: "" }),
        ...rewrites.map((value) => html("option", `Rewrite: ${value}`, { value })),
      ]);
      [task.value, reveal.checked, levels.hidden] = [choices.task, choices.reveal, choices.task !== "precedence"];
      setValue(levels, choices.levels);
      setValue(answer, (printed.textContent = choices.answer));
      const marking = choices.answer.trim() ? question.answer : undefined;
      panel.ariaBusy = String(question.isPending);
      panel.classList.toggle("unused", !marking);
      fill(result, [marking], () => {
        if (marking instanceof Error)
          return [html("h2", "This is not marked yet"), ...messageParts(marking.message, "p")];
        return marking ? marks(marking, answer) : guide();
      });
    },
  };
}
