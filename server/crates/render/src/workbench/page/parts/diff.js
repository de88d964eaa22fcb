// A checked fix: what it does, and its edit as a diff.

import { button, folded, html } from "workbench/parts/dom.js";
import { sentence } from "workbench/parts/message.js";
import { host } from "workbench/state.js";

/** @import { Child, DiffLine, FixData } from "workbench/types.js" */

const MOST_LINES = 24;

/**
 * Marks the words between what a line begins and ends with in both versions.
 * @param {string} text
 * @param {string | undefined} counterpart
 * @returns {Child[]}
 */
function withChangeMarked(text, counterpart) {
  if (counterpart === undefined) return [text];
  const [own, other] = [text, counterpart].map((line) => line.split(/(\s+)/));
  const most = Math.min(own.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && own[head] === other[head]) head++;
  while (head + tail < most && own.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const [before, changed, after] = [
    own.slice(0, head),
    own.slice(head, own.length - tail),
    own.slice(own.length - tail),
  ];
  return [before.join(""), changed.length > 0 && html("mark", changed.join("")), after.join("")];
}

/** @param {DiffLine[]} hunk */
function hunkBlock(hunk) {
  const line = (/** @type {[number, DiffLine]} */ [index, [sign, number, text]]) => {
    const first = sign === "-" ? index : index - 1;
    const signs = [-1, 0, 1, 2].map((offset) => hunk[first + offset]?.[0] ?? " ").join("");
    // Only a line that alone replaces one other has a counterpart for certain.
    const counterpart = sign !== " " && signs === " -+ " ? hunk[sign === "-" ? index + 1 : index - 1][2] : undefined;
    const tag = { "+": "ins", "-": "del", " ": "div" }[sign];
    const gutter = [html("span.number", sign === "+" ? "" : String(number)), html("span.sign", sign.replace("-", "−"))];
    return html(`${tag}.line`, [...gutter, html("span", withChangeMarked(text, counterpart))]);
  };
  return html("div.hunk", folded([...hunk.entries()], MOST_LINES, line));
}

/**
 * @param {FixData} fix
 * @param {number} index among those of its finding
 */
export function fixBlock(fix, index) {
  const { engine } = host;
  return html("div.fix", [
    html("div.fix-head", [
      html("p", [html("strong", index ? "Another fix: " : "Checked fix: "), ...sentence(fix.sentence)]),
      engine ? button(".primary.apply", "Apply", () => engine.edit(fix.edits)) : null,
    ]),
    html("div.diff", folded(fix.hunks, 8, hunkBlock)),
  ]);
}
