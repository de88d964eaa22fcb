// The user's choices as names with texts. Addresses and share links hold them so, and the names must therefore stay.

/** @import { Choices } from "workbench/types.js" */

/** @type {Readonly<Choices>} */
export const FIRST_CHOICES = {
  view: "conflicts",
  start: null,
  method: null,
  rule: null,
  cause: null,
  example: null,
  state: 0,
  search: "",
  filter: "",
  whole: true,
  row: 0,
  input: null,
  step: null,
  recover: false,
  answer: "",
  task: "",
  levels: "",
  reveal: false,
};

const NUMBERS = ["state", "row", "step"];
const SWITCHES = ["whole", "recover", "reveal"];
const METHOD = /^(ll1|lr0|slr|lalr|pager|ielr|lr1)$/;

/**
 * Those that differ from the first ones.
 * @param {Choices} choices
 * @returns {Record<string, string>}
 */
export function writeChoices(choices) {
  const changed = Object.entries(choices).filter(([name, value]) => value !== Reflect.get(FIRST_CHOICES, name));
  return Object.fromEntries(changed.map(([name, value]) => [name, String(value)]));
}

/**
 * It passes over what it does not know.
 * @param {Record<string, unknown>} written
 * @returns {Partial<Choices>}
 */
export function readChoices(written) {
  const entries = Object.entries(written).flatMap(
    /** @returns {[string, unknown][]} */ ([name, text]) => {
      if (!Object.hasOwn(FIRST_CHOICES, name) || typeof text !== "string") return [];
      if (NUMBERS.includes(name)) return /^\d{1,9}$/.test(text) ? [[name, Number(text)]] : [];
      if (SWITCHES.includes(name)) return [[name, text === "true"]];
      return name === "method" && !METHOD.test(text) ? [] : [[name, text]];
    },
  );
  return Object.fromEntries(entries);
}
