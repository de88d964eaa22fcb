// The engine's messages as paragraphs. A message has a title, labelled lines, and lines indented under those.

import { html } from "workbench/parts/dom.js";

/** @import { Child } from "workbench/types.js" */

/**
 * @param {string} text with grammar text in backticks
 * @returns {Child[]}
 */
export function prose(text) {
  return text.split(/`(`|[^`]+)`/).map((part, index) => (index % 2 ? html("code", part) : part));
}

/** @param {string} text */
export function capitalised(text) {
  return text.replace(/^[a-z]/, (first) => first.toUpperCase());
}

/** @param {string} text */
export function sentence(text) {
  return prose(capitalised(/[.:?…]$/.test(text) ? text : `${text}.`));
}

/** @param {string} message */
export function titleOf(message) {
  return prose(capitalised(message.split("\n")[0]));
}

/**
 * @param {string} message
 * @param {string[]} omitted the labels of the parts that something else shows
 */
export function details(message, omitted = []) {
  const parts = message.split(/\n(?! )/).map((part) => part.split("\n"));
  return parts.flatMap(([first, ...indented], index) => {
    const [, label = "", text] = /^(?:(note|help|counterexample): )?(.*)$/s.exec(first) ?? [];
    const lines = indented.length > 0 && html("pre", prose(indented.map((line) => line.slice(2)).join("\n")));
    if (omitted.includes(label) || (index === 0 && !lines)) return [];
    const lead = label === "counterexample" ? prose(`Counterexample: ${text}`) : sentence(text);
    return [html(`div.detail.${label}`, [index > 0 && html("p", lead), lines])];
  });
}

/**
 * @param {string} message
 * @param {string} titleTag
 */
export function messageParts(message, titleTag) {
  return [html(titleTag, sentence(message.split("\n")[0])), ...details(message)];
}
