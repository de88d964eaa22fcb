// The table driver of a page that has no engine. It also runs the examples of conflicts, whose tokens are known.

import { END } from "workbench/model/grammar.js";
import { afterMove, firstStack, movesFor } from "workbench/model/run.js";
import { LrTable } from "workbench/model/tables.js";
import { NO_TOKEN } from "workbench/model/vocabulary.js";

/** @import { Stack } from "workbench/model/run.js" */
/** @import { Table } from "workbench/model/tables.js" */
/** @import { Piece } from "workbench/model/vocabulary.js" */
/** @import { ExampleData, RunData } from "workbench/types.js" */

const MOST_STEPS = 200_000;
const MOST_EXPECTED = 24;

/** A parser loops on a token exactly if it leaves a footprint again without having reached below the first. */
class LoopGuard {
  /** @type {{ height: number, key: string }[]} */
  open = [];
  keys = new Set();

  /**
   * @param {number} height how much of the stack a move left alone
   * @param {string} key all that the next moves depend on
   */
  repeats(height, key) {
    while ((this.open.at(-1)?.height ?? -1) > height) this.keys.delete(this.open.pop()?.key);
    this.open.push({ height, key });
    return this.keys.size === this.keys.add(key).size;
  }
}

class Driver {
  /** @type {RunData["steps"]} */
  steps = [];

  /**
   * @param {Table} table
   * @param {Stack} stack
   * @param {ExampleData["leadIn"]} leadIn
   */
  constructor(table, stack, leadIn = []) {
    this.table = table;
    this.stack = stack;
    this.leadIn = leadIn;
  }

  /**
   * Moves until the token is read, or at the end of the input until that is accepted.
   * @param {number | undefined} token
   * @returns {RunData["ending"] | "read"}
   */
  feed(token, position = 0) {
    const [guard, { table, steps }] = [new LoopGuard(), this];
    while (steps.length < MOST_STEPS) {
      const [stack, cell] = [this.stack, movesFor(table, this.stack, token ?? END)];
      const productions = cell.map(({ kind, operand }) => (kind === "reduce" || kind === "expand" ? operand : null));
      const taken = Math.max(0, productions.indexOf(this.leadIn[steps.length]));
      const move = cell.at(taken);
      if (!move || (move.kind === "accept" && token !== undefined)) return "rejected";
      steps.push([position, move.kind, move.operand]);
      if (move.kind === "accept") return "accepted";
      this.stack = afterMove(table, { stack, move, position }, 0);
      if (token !== undefined && productions[taken] === null) return "read";
      const { value, below, height } = table instanceof LrTable ? this.stack : stack;
      if (guard.repeats(height - 1, table instanceof LrTable ? `${below?.value} ${value}` : `${value}`))
        return "looping";
    }
    throw new Error(`the run has more than ${MOST_STEPS} steps\nhelp: \`gramlens parse\` runs longer inputs`);
  }
}

/**
 * @param {Table} table
 * @param {Stack} stack
 * @param {Piece | undefined} found
 */
function describeError(table, stack, found) {
  const { tokens, names, data } = table.grammar;
  const fits = (/** @type {number} */ token) =>
    ["read", "accepted"].includes(new Driver(table, stack).feed(token === END ? undefined : token));
  const all = tokens.filter((token) => !data.untypable.includes(token) && fits(token));
  const expected = all.map((token) => (token === END ? "the end of the input" : `\`${names[token]}\``));
  if (expected.length > MOST_EXPECTED) expected.splice(MOST_EXPECTED, Infinity, `${all.length - MOST_EXPECTED} more`);
  const listed = [expected.slice(0, -1).join(", "), expected.at(-1)].filter(Boolean).join(" or ");
  const unknown = found?.token === NO_TOKEN ? ", which is not a token of the grammar" : "";
  const what = found ? `\`${found.text}\`${unknown}` : "the end of the input";
  return listed ? `expected ${listed}, but found ${what}` : `found ${what}, and no valid input continues from here`;
}

/**
 * @param {Table} table
 * @param {number} entry
 * @param {Piece[]} pieces
 * @param {ExampleData["leadIn"]} leadIn
 * @returns {RunData}
 */
function drive(table, entry, pieces, leadIn = []) {
  const driver = new Driver(table, firstStack(table, entry), leadIn);
  const words = pieces.map(({ token, text }) => {
    const name = table.grammar.names[token] ?? text;
    const isName = text === name || (/^["']/.test(name) && name.slice(1, -1) === text) || !text.trim();
    return { token, name, text: isName ? null : text };
  });
  for (let position = 0; ; position++) {
    const before = driver.stack;
    const ending = driver.feed(pieces.at(position)?.token, position);
    if (ending === "read") continue;
    const run = {
      fingerprint: table.data.fingerprint,
      entry,
      words,
      steps: driver.steps,
      ending,
      remarks: [],
      trees: null,
    };
    if (ending === "accepted") return { ...run, stoppedAt: null, errors: [], verdict: ["Accepted."] };
    const error =
      ending === "rejected"
        ? describeError(table, before, pieces.at(position))
        : "the parser would repeat its last steps for ever without consuming a token, as it does on left recursion";
    return { ...run, stoppedAt: position, errors: [error], verdict: [`Rejected at token ${position + 1}: ${error}.`] };
  }
}

/**
 * Where tokens are classes of characters, which overlap: at each place, the longest token that the parser can read.
 * @param {Table} table
 * @param {number} entry
 * @param {string} text
 */
function splitByTable(table, entry, text) {
  let stack = firstStack(table, entry);
  const fits = (/** @type {Piece} */ { token }) => {
    const trial = new Driver(table, stack);
    const isRead = trial.feed(token) === "read";
    if (isRead) stack = trial.stack;
    return isRead;
  };
  return table.grammar.vocabulary.split(text, (matches) => matches.find(fits) ?? matches[0]);
}

/**
 * By the first start symbol that accepts the text, or else by the one that gets furthest.
 * @param {Table} table
 * @param {number[]} entries
 * @param {string} text
 */
export function runText(table, entries, text) {
  const { vocabulary } = table.grammar;
  const overlaps = vocabulary.data.overCharacters || vocabulary.data.classes.length > 0;
  const attempts = entries.flatMap((entry) =>
    [vocabulary.split(text), ...(overlaps ? [splitByTable(table, entry, text)] : [])].map((split) => {
      const pieces = split.slice(0, split.findLastIndex((piece) => piece.token !== END) + 1);
      const run = drive(table, entry, pieces);
      const read = pieces.slice(0, run.stoppedAt ?? 0).reduce((sum, piece) => sum + piece.text.length, 0);
      return { run, reach: run.stoppedAt === null ? Infinity : read };
    }),
  );
  return attempts.reduce((best, one) => (one.reach > best.reach ? one : best)).run;
}

/**
 * @param {Table} table
 * @param {ExampleData} example
 */
export function runExample(table, { entry, tokens, leadIn }) {
  const pieces = tokens.map((token) => ({ token, text: table.grammar.names[token] }));
  return drive(table, entry, pieces, leadIn);
}
