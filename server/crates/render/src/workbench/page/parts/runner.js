// Gets the run of the input: from the engine if there is one, and else from the table driver.

import { runExample, runText } from "workbench/model/driver.js";
import { causesOf } from "workbench/model/report.js";
import { replay } from "workbench/model/run.js";
import { Question } from "workbench/parts/question.js";
import { choices, host } from "workbench/state.js";

/** @import { Subject } from "workbench/model/report.js" */
/** @import { Run } from "workbench/model/run.js" */
/** @import { Table } from "workbench/model/tables.js" */
/** @import { EngineRequest, RunData } from "workbench/types.js" */

/** @typedef {Run & { conflictStep?: number }} ShownRun The step is that of an example's own conflict. */

const NO_LEXER = "This page reads the names of tokens. The playground and the editors also run the lexer.";

/** @param {Subject} subject */
export function inputOf({ table, start }) {
  return choices.input ?? (table ?? start).grammar.data.sample;
}

/**
 * A generator that builds no table, as ANTLR, has its own way to parse.
 * @param {Subject} subject
 * @returns {Omit<EngineRequest, "view">}
 */
export function parseFields(subject) {
  const method = subject.judged.length > 0 ? subject.table?.data.method : null;
  return { method, input: inputOf(subject), recover: choices.recover && method !== null };
}

export class Runner {
  /** @type {Question<ShownRun | undefined>} */
  question = new Question();
  /** @type {{ from: unknown[], run: ShownRun | Error } | undefined} */
  driven;
  isPending = false;

  /**
   * @param {Subject} subject
   * @param {Table} table
   * @returns {ShownRun | Error | undefined} while the engine is at work, its last answer
   */
  run(subject, table) {
    const input = inputOf(subject);
    const example = causesOf(table).find(({ key, data }) => key === choices.example && data.example?.input === input)
      ?.data.example;
    if (host.engine && !example) {
      const fields = parseFields(subject);
      this.question.ask(table, { view: "run", ...fields }, (content) => {
        /** @type {RunData} */
        const data = JSON.parse(content);
        if (fields.method === null) return { table, data, steps: [], roots: [] };
        // The text has changed, and its report is on the way.
        return data.fingerprint === table.data.fingerprint ? replay(table, data) : undefined;
      });
      this.isPending = this.question.isPending || !this.question.answer;
      return this.question.answer;
    }
    const from = [table, input, example, choices.start];
    const drive = () => {
      if (example) return { ...replay(table, runExample(table, example)), conflictStep: example.leadIn.length };
      const remarks = subject.report.data.hasLexer ? [NO_LEXER] : [];
      return replay(table, { ...runText(table, subject.entries, input), remarks });
    };
    try {
      if (!this.driven?.from.every((one, index) => one === from[index])) this.driven = { from, run: drive() };
    } catch (error) {
      this.driven = { from, run: /** @type {Error} */ (error) };
    }
    this.isPending = false;
    return this.driven?.run;
  }
}
