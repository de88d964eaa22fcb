// A report's data, and the part of it that the user's choices pick.

import { Grammar } from "workbench/model/grammar.js";
import { LlTable, LrTable } from "workbench/model/tables.js";
import { upTo } from "workbench/parts/dom.js";

/** @import { Table } from "workbench/model/tables.js" */
/** @import { CauseData, Choices, Place, ReportData, StartData } from "workbench/types.js" */

/**
 * @typedef {object} Subject What the views show.
 * @property {Report} report
 * @property {Start} start
 * @property {number[]} entries The start symbols that an input is tried on.
 * @property {Table | undefined} table Absent if it is too large.
 * @property {LrTable | undefined} automaton LL(1) has none, so it borrows one.
 * @property {Table[]} judged Those whose conflicts are listed.
 */

/** @typedef {{ key: string, table: Table, data: CauseData }} Cause */

/** The tables for one choice of start symbols. */
export class Start {
  /** @param {StartData} data */
  constructor(data) {
    this.data = data;
    const grammars = data.grammars.map((grammar) => new Grammar(grammar));
    this.grammar = grammars[0];
    this.tables = data.tables.map((table) =>
      table.kind === "ll" ? new LlTable(table, grammars[table.grammar]) : new LrTable(table, grammars[table.grammar]),
    );
  }

  /** @param {string} method */
  table(method) {
    return this.tables.find((table) => table.data.method === method);
  }
}

/**
 * @param {Table} table
 * @returns {Cause[]}
 */
export function causesOf(table) {
  return table.data.causes.map((data, index) => ({ key: `${table.data.method}-${index + 1}`, table, data }));
}

export class Report {
  /** @param {ReportData} data */
  constructor(data) {
    this.data = data;
    this.rules = new Map(data.rules.map((rule) => [rule.name, rule]));
    this.titles = new Map(data.methods);
    this.ownStart = new Start(data.starts[0]);
    this.opened = new Map([[data.starts[0], this.ownStart]]);
  }

  /** @param {string} method */
  title(method) {
    return this.titles.get(method) ?? method;
  }

  /** @param {string | null} name */
  startFor(name) {
    if (name === null || this.data.asked) return this.ownStart;
    const data = this.data.starts.findLast(({ grammars: [grammar] }) =>
      grammar.entries.some((entry) => grammar.symbols[entry] === name),
    );
    if (data && !this.opened.has(data)) this.opened.set(data, new Start(data));
    return data && this.opened.get(data);
  }

  /**
   * @param {Choices} choices
   * @returns {Subject | undefined} nothing if the data is not for these choices
   */
  subject({ start: name, method }) {
    const { asked, checkedMethods } = this.data;
    const start = this.startFor(name);
    const table = start?.table(method ?? this.data.method);
    const isOwn = start === this.ownStart && method === null;
    if (!start || (asked ? asked.start !== name || asked.method !== method : !table && !isOwn)) return undefined;
    const names = start.grammar.startNames;
    const candidates = [table, start.table(this.data.method), start.table("lalr"), ...start.tables];
    return {
      report: this,
      start,
      entries: name !== null && names.includes(name) ? [names.indexOf(name)] : upTo(names.length),
      table,
      automaton: candidates.find((one) => one instanceof LrTable),
      judged: (method === null ? checkedMethods : [method]).flatMap((one) => start.table(one) ?? []),
    };
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  ruleAt(line, column) {
    const holds = (/** @type {Place} */ [firstLine, firstColumn, lastLine, lastColumn]) =>
      (line - firstLine || column - firstColumn) >= 0 && (line - lastLine || column - lastColumn) <= 0;
    return this.data.rules.findLast((rule) => rule.extents.some(holds))?.name ?? null;
  }
}
