// The card of a finding. That of a conflict is a picture: the input, the point of choice, and the two trees.

import { fixBlock } from "workbench/parts/diff.js";
import { button, html, parsed } from "workbench/parts/dom.js";
import { PICTURE, exportButton } from "workbench/parts/exports.js";
import { stateButton } from "workbench/parts/items.js";
import { capitalised, details, titleOf } from "workbench/parts/message.js";
import { choices, jump, report, reveal } from "workbench/state.js";

/** @import { Cause } from "workbench/model/report.js" */
/** @import { Child, FindingData, PictureData } from "workbench/types.js" */

/** Two trees stand side by side as long as each keeps this much of its size. */
const LEAST_SCALE = 0.72;

/**
 * @param {FindingData} finding
 * @param {{ picture?: Child, tool?: Child, footer?: Child }} parts
 */
export function findingCard(
  { severity, code, message, place, fixes },
  { picture = null, tool = null, footer = null } = {},
) {
  const where = button(".link", `line ${place[0]}`, () => reveal(place));
  return html(`article.card.${severity}`, [
    html("div.origin", [html("span.severity", severity), where, html("span.grow", code), tool]),
    html("h3", titleOf(message)),
    picture,
    ...details(message, picture ? ["counterexample"] : []),
    ...fixes.map(fixBlock),
    footer,
  ]);
}

/** @param {PictureData["readings"][0]} reading */
function readingFigure({ choice, mark, tree }) {
  const [verb, ...rest] = choice.split(" ");
  const caption = [html("strong", capitalised(verb)), html("code", rest.join(" ")), mark && html("span.taken", mark)];
  const drawing = html("div.tree", parsed(tree), { role: "img", "aria-label": `The tree for: ${choice}` });
  const figure = html("figure.reading", [html("figcaption", caption), drawing]);
  figure.style.flexBasis = `${Number(drawing.querySelector("svg")?.getAttribute("width")) * LEAST_SCALE}px`;
  return figure;
}

/** @param {PictureData} picture */
function conflictPicture({ before, after, isAmbiguous, readings }) {
  const key = (/** @type {string} */ kind, /** @type {string} */ text) => html("span", [html(`i.${kind}`), text]);
  return html("div.picture", [
    html("div.fork", [
      html("span.note", isAmbiguous ? "One input" : "The input"),
      ...before.map((name) => html("span.word.read", name)),
      html("span.point", "•", { role: "img", "aria-label": "the point of choice" }),
      ...after.map((name, index) => html(index ? "span.word" : "span.word.lit", name)),
      !isAmbiguous && "…",
    ]),
    html("div.readings", readings.map(readingFigure)),
    html("div.legend", [
      html("span", [html("b.point", "•"), "the parser must choose here"]),
      key("chosen", "what the choice acts on"),
      key("differs", "only in this tree"),
    ]),
  ]);
}

/** @param {Cause} cause */
export function causeCard({ key, table, data }) {
  const { picture, example, states } = data;
  const { method } = table.data;
  // The views of the parser show one table, which must be this cause's.
  const withTable = () => report?.subject(choices)?.table !== table && { method };
  const run = () =>
    jump({ view: "parse", input: example?.input, example: key, step: null, recover: false, ...withTable() });
  const request = () => ({ view: "conflict", method, conflict: picture?.number });
  const stateLink = (/** @type {number} */ state) => stateButton(state, `state ${state}`, withTable() || {});
  const card = findingCard(data, {
    picture: picture && conflictPicture(picture),
    tool: picture && exportButton("the trees", request, PICTURE),
    footer: html("div.chips", [
      example &&
        button(
          ".run",
          [example.isRejected ? "Run the rejected input " : "Run ", html("code", example.input || "ε")],
          run,
        ),
      ...states.map(stateLink),
    ]),
  });
  card.classList.add("cause");
  card.dataset.cause = key;
  return card;
}
