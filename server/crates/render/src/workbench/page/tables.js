// Looking things up in the binary's tables. Both kinds have `rows`, `columns` and `moves`.

class LlTable {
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
    return cell.map((production) => ({ kind: "expand", production }));
  }
}

class LrTable {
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
    /** @type {Map<number, Map<number, number>>} By list of targets: the target on each symbol. */
    this.targets = new Map();
    /** @type {{ sources: number[][], parents: number[] } | undefined} */
    this.arrivals = undefined;
  }

  /** @param {number} state */
  kernel(state) {
    return this.data.lists[this.data.states[state][0]];
  }

  /** @param {number} state */
  closureNonterminals(state) {
    return this.data.lists[this.data.states[state][1]];
  }

  /**
   * The kernel and then the closure. LR(0) and SLR(1) items have no lookaheads.
   * @param {number} state
   * @returns {{ item: number, lookaheads: TokenBits | undefined }[]}
   */
  items(state) {
    const [grammar, kernel] = [this.grammar, this.kernel(state)];
    const sets = this.data.lists[this.data.states[state][2]].map((set) => this.data.sets[set]);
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
    const [, , , shifts, gotos] = this.data.states[state];
    return [...this.data.lists[gotos], ...this.data.lists[shifts]];
  }

  /**
   * @param {number} state
   * @param {number} symbol
   */
  goto(state, symbol) {
    const list = this.data.states[state][this.grammar.isTerminal(symbol) ? 3 : 4];
    if (!this.targets.has(list)) {
      this.targets.set(list, new Map(this.data.lists[list].map((target) => [this.accessingSymbol(target), target])));
    }
    return this.targets.get(list)?.get(symbol);
  }

  /**
   * The first is the one that the parser takes. A goto counts as a shift.
   * @param {number} state
   * @param {number} symbol
   */
  moves(state, symbol) {
    const [target, reductions] = [this.goto(state, symbol), this.data.lists[this.data.states[state][5]]];
    /** @type {Move[]} */
    const moves = [];
    if (symbol === END && this.data.accepting.includes(state)) moves.push({ kind: "accept" });
    else if (target !== undefined) moves.push({ kind: "shift", state: target });
    for (let index = 0; index < reductions.length; index += 2) {
      if (hasToken(this.data.sets[reductions[index + 1]], symbol)) {
        moves.push({ kind: "reduce", production: reductions[index] });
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

  /** Walks every transition, once. */
  walk() {
    if (this.arrivals) return this.arrivals;
    const [sources, parents, queue] = [this.rows.map(() => /** @type {number[]} */ ([])), this.rows.map(() => -1), [0]];
    for (const from of queue) {
      for (const to of this.successors(from)) {
        if (sources[to].push(from) === 1) {
          parents[to] = from;
          queue.push(to);
        }
      }
    }
    return (this.arrivals = { sources, parents });
  }

  /** @param {number} state */
  predecessors(state) {
    return this.walk().sources[state];
  }

  /** @param {number} state */
  pathTo(state) {
    const path = [];
    for (let at = state; at >= 0; at = this.walk().parents[at]) path.push(at);
    return path.reverse();
  }
}

/** @typedef {LlTable | LrTable} Table */

/** The tables for one choice of start. */
class Start {
  /** @param {StartData} data */
  constructor(data) {
    this.data = data;
    const grammars = data.grammars.map((grammar) => new Grammar(grammar));
    this.grammar = grammars[0];
    this.tables = data.tables.map((table) =>
      table.kind === "ll" ? new LlTable(table, grammars[table.grammar]) : new LrTable(table, grammars[table.grammar]),
    );
  }

  /** @param {string | null} method */
  table(method) {
    return this.tables.find((table) => table.data.method === method);
  }
}

/** @param {GrammarData} grammar */
function entryNames(grammar) {
  return grammar.entries.map((entry) => grammar.symbols[entry]);
}
