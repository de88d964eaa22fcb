// A flat grammar, in the engine's numbers.

import { Vocabulary } from "workbench/model/vocabulary.js";
import { upTo } from "workbench/parts/dom.js";

/** @import { GrammarData, TokenBits } from "workbench/types.js" */

export const END = 0;

/**
 * @param {TokenBits} bits
 * @param {number} token
 */
export function hasToken(bits, token) {
  return ((parseInt(bits[token >> 2] ?? "0", 16) >> (token & 3)) & 1) === 1;
}

export class Grammar {
  /** @param {GrammarData} data */
  constructor(data) {
    this.data = data;
    this.names = data.symbols;
    this.vocabulary = new Vocabulary(data.vocabulary);
    this.hidden = new Set(data.hidden);
    const terminals = upTo(data.terminalCount).filter((token) => token !== END && !this.hidden.has(token));
    /** The tokens that people see, with the end marker last. */
    this.tokens = [...terminals, END];
    this.nonterminals = upTo(this.names.length).slice(data.terminalCount);
    /** @type {number[]} By item. */
    this.productionOf = [];
    /** By production. */
    this.firstItems = data.productions.map((symbols, production) => {
      const first = this.productionOf.length;
      symbols.forEach(() => this.productionOf.push(production));
      return first;
    });
  }

  get startNames() {
    return this.data.entries.map((entry) => this.names[entry]);
  }

  /** @param {number} symbol */
  isTerminal(symbol) {
    return symbol < this.data.terminalCount;
  }

  /** @param {number} production */
  isAugmentation(production) {
    return production < this.data.entries.length;
  }

  /** @param {number} production */
  lhs(production) {
    return this.data.productions[production][0];
  }

  /** @param {number} production */
  rhs(production) {
    return this.data.productions[production].slice(1);
  }

  /** @param {number} production */
  shownRhs(production) {
    return this.rhs(production).slice(0, this.data.hidesEnd && this.isAugmentation(production) ? -1 : undefined);
  }

  /** @param {number} nonterminal */
  productionsOf(nonterminal) {
    return this.data.byHead[nonterminal - this.data.terminalCount];
  }

  /** @param {number} item */
  dot(item) {
    return item - this.firstItems[this.productionOf[item]];
  }

  /**
   * @param {number} item
   * @returns {number | undefined}
   */
  nextSymbol(item) {
    return this.data.productions[this.productionOf[item]][this.dot(item) + 1];
  }

  /** @param {number[]} symbols */
  spelled(symbols) {
    return symbols
      .filter((symbol) => !this.hidden.has(symbol))
      .map((symbol) => this.names[symbol])
      .join(" ");
  }

  /** @param {number} production */
  productionText(production) {
    return `${this.names[this.lhs(production)]} → ${this.spelled(this.shownRhs(production)) || "ε"}`;
  }

  /** @param {number} item */
  itemText(item) {
    const [production, dot] = [this.productionOf[item], this.dot(item)];
    const rhs = this.shownRhs(production);
    const parts = [this.spelled(rhs.slice(0, dot)), "•", this.spelled(rhs.slice(dot))];
    return `${this.names[this.lhs(production)]} → ${parts.join(" ").trim()}`;
  }

  /** @param {TokenBits} bits */
  tokensOf(bits) {
    return this.tokens.filter((token) => hasToken(bits, token));
  }
}
