// Looking things up in the engine's tables. Both kinds have `rows`, `columns` and `moves`.

import { END, hasToken } from "workbench/model/grammar.js";
import { upTo } from "workbench/parts/dom.js";

/** @import { Grammar } from "workbench/model/grammar.js" */
/** @import { LlData, LrData, Move, TokenBits } from "workbench/types.js" */

export class LlTable {
  /**
   * @param {LlData} data
   * @param {Grammar} grammar
   */
  constructor(data, grammar) {
    this.data = data;
    this.grammar = grammar;
    this.rows = grammar.nonterminals.filter(
      (symbol) => symbol !== grammar.lhs(0) || grammar.data.entries[0] === symbol,
    );
    this.columns = grammar.tokens;
  }

  /**
   * The first is the one that the parser takes: a production that begins with the token, if there is one.
   * @param {number} nonterminal
   * @param {number} token
   * @returns {Move[]}
   */
  moves(nonterminal, token) {
    const cell = this.grammar.productionsOf(nonterminal).filter((one) => hasToken(this.data.predict[one], token));
    const lateness = (/** @type {number} */ one) => Number(!hasToken(this.data.first[one], token));
    cell.sort((one, other) => lateness(one) - lateness(other));
    return cell.map((production) => ({ kind: "expand", operand: production }));
  }
}

/** The place of each list in `StateData`. */
const LISTS = { kernel: 0, closure: 1, lookaheads: 2, shifts: 3, gotos: 4, reductions: 5 };

export class LrTable {
  /**
   * @param {LrData} data
   * @param {Grammar} grammar
   */
  constructor(data, grammar) {
    this.data = data;
    this.grammar = grammar;
    this.rows = upTo(data.states.length);
    this.columns = [...grammar.tokens, ...grammar.nonterminals.filter((symbol) => symbol !== grammar.lhs(0))];
    this.conflicting = new Set(data.conflicting);
    /** @type {Map<number[], Map<number, number>>} By list of targets, which states share: the target on each symbol. */
    this.targets = new Map();
    /** @type {number[][] | undefined} */
    this.sources = undefined;
  }

  /**
   * @param {number} state
   * @param {keyof LISTS} name
   */
  list(state, name) {
    return this.data.lists[this.data.states[state][LISTS[name]]];
  }

  /** @param {number} state */
  kernel(state) {
    return this.list(state, "kernel");
  }

  /** @param {number} state */
  closureNonterminals(state) {
    return this.list(state, "closure");
  }

  /**
   * The kernel and then the closure. LR(0) and SLR(1) items have no lookaheads.
   * @param {number} state
   * @returns {{ item: number, lookaheads: TokenBits | undefined }[]}
   */
  items(state) {
    const [grammar, kernel] = [this.grammar, this.kernel(state)];
    const sets = this.list(state, "lookaheads").map((set) => this.data.sets[set]);
    const closure = this.closureNonterminals(state).flatMap((head, index) =>
      grammar
        .productionsOf(head)
        .map((one) => ({ item: grammar.firstItems[one], lookaheads: sets[kernel.length + index] })),
    );
    if (!grammar.data.hidesEnd) closure.sort((one, other) => one.item - other.item);
    return [...kernel.map((item, index) => ({ item, lookaheads: sets[index] })), ...closure];
  }

  /** @param {number} state any but the first */
  accessingSymbol(state) {
    return /** @type {number} */ (this.grammar.nextSymbol(this.kernel(state)[0] - 1));
  }

  /** @param {number} state */
  successors(state) {
    return [...this.list(state, "gotos"), ...this.list(state, "shifts")];
  }

  /**
   * @param {number} state
   * @param {number} symbol
   */
  goto(state, symbol) {
    const list = this.list(state, this.grammar.isTerminal(symbol) ? "shifts" : "gotos");
    if (!this.targets.has(list)) {
      this.targets.set(list, new Map(list.map((target) => [this.accessingSymbol(target), target])));
    }
    return this.targets.get(list)?.get(symbol);
  }

  /**
   * The first is the one that the parser takes. A goto counts as a shift.
   * @param {number} state
   * @param {number} symbol
   */
  moves(state, symbol) {
    const target = this.goto(state, symbol);
    const reductions = this.list(state, "reductions");
    /** @type {Move[]} */
    const moves = [];
    if (symbol === END && this.data.accepting.includes(state)) moves.push({ kind: "accept", operand: 0 });
    else if (target !== undefined) moves.push({ kind: "shift", operand: target });
    for (let index = 0; index < reductions.length; index += 2) {
      if (hasToken(this.data.sets[reductions[index + 1]], symbol)) {
        moves.push({ kind: "reduce", operand: reductions[index] });
      }
    }
    return moves;
  }

  /** @param {number} state */
  contestedTokens(state) {
    return this.conflicting.has(state)
      ? this.grammar.tokens.filter((token) => this.moves(state, token).length > 1)
      : [];
  }

  /** By state: those that lead to it, the nearest to the start first. The first call walks every transition. */
  allPredecessors() {
    if (this.sources) return this.sources;
    const sources = this.rows.map(() => /** @type {number[]} */ ([]));
    const queue = [0];
    for (const from of queue) {
      for (const to of this.successors(from)) {
        if (sources[to].length === 0) queue.push(to);
        sources[to].push(from);
      }
    }
    return (this.sources = sources);
  }

  /** @param {number} state */
  predecessors(state) {
    return this.allPredecessors()[state];
  }

  /** @param {number} state */
  pathTo(state) {
    const path = [];
    for (let at = state; at >= 0; at = this.predecessors(at)[0] ?? -1) path.push(at);
    return path.reverse();
  }
}

/** @typedef {LlTable | LrTable} Table */
