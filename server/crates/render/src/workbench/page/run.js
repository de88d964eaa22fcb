// Running a table on tokens, move for move as the binary does.

const MOST_STEPS = 200_000;

/**
 * A node of the parse tree. It is shown from step `born` on, and has its children or its text from step `done` on.
 * @typedef {{ symbol: number, children: TreeNode[], born: number, done?: number, position?: number }} TreeNode
 */

/**
 * A stack is its top entry. Stacks share their lower parts, so that every step can keep its own.
 * @typedef {{ value: number, node: TreeNode | null, below: Stack | null, height: number }} Stack
 */

/**
 * What the parser sees, and the moves of that cell: none for an error, and the first is taken.
 * @typedef {{ stack: Stack, position: number, token: number, moves: Move[] }} Step
 * @typedef {"accepted" | "rejected" | "looping" | "too long"} Ending
 * @typedef {{ steps: Step[], ending: Ending, roots: TreeNode[], expected: number[] }} Run
 */

/**
 * @param {Stack | null} below
 * @param {number} value a state, or a symbol under LL(1)
 * @param {TreeNode | null} node
 * @returns {Stack}
 */
function pushed(below, value, node) {
  return { value, node, below, height: (below?.height ?? 0) + 1 };
}

/**
 * From the bottom.
 * @param {Stack} top
 * @param {number} most
 */
function stackEntries(top, most = Infinity) {
  const entries = [];
  for (let at = /** @type {Stack | null} */ (top); at && entries.length < most; at = at.below) entries.push(at);
  return entries.reverse();
}

/** A parser loops on a token exactly if it leaves a footprint again without having reached below the first. */
class LoopGuard {
  /** @type {{ height: number, key: string }[]} */
  open = [];
  keys = new Set();

  /** @param {{ height: number, key: string }} footprint */
  repeats(footprint) {
    while ((this.open.at(-1)?.height ?? -1) > footprint.height) this.keys.delete(this.open.pop()?.key);
    this.open.push(footprint);
    if (this.keys.has(footprint.key)) return true;
    this.keys.add(footprint.key);
    return false;
  }
}

class Parser {
  /**
   * @param {Table} table
   * @param {Stack} stack
   * @param {boolean} growsTree false for a trial, which must leave the tree alone
   */
  constructor(table, stack, growsTree) {
    this.table = table;
    this.stack = stack;
    this.growsTree = growsTree;
    /** @type {Step[]} */
    this.steps = [];
  }

  /**
   * @param {number} token
   * @returns {Move[]}
   */
  moves(token) {
    const top = this.stack.value;
    if (this.table instanceof LrTable || !this.table.grammar.isTerminal(top)) return this.table.moves(top, token);
    return top === token ? [{ kind: this.stack.below ? "match" : "accept" }] : [];
  }

  /**
   * @param {Step} step the newest one
   * @returns the footprint: how much of the stack it left alone, and all that the next moves depend on
   */
  apply({ moves: [move], token, position }) {
    const { grammar } = this.table;
    const top = this.stack;
    const born = this.steps.length;
    if (move.kind === "shift") return this.push(move.state, { symbol: token, children: [], born, position });
    if (move.kind === "reduce" && this.table instanceof LrTable) {
      const symbol = grammar.lhs(move.production);
      const handle = stackEntries(top, grammar.rhs(move.production).length);
      this.stack = handle[0]?.below ?? top;
      const children = handle.flatMap((entry) => entry.node ?? []);
      return this.push(this.table.goto(this.stack.value, symbol) ?? 0, { symbol, children, born, done: born });
    }
    this.stack = /** @type {Stack} */ (top.below);
    const rhs = move.kind === "expand" ? grammar.rhs(move.production) : [];
    const children = rhs.map((symbol) => ({ symbol, children: [], born }));
    for (const child of children.toReversed()) this.stack = pushed(this.stack, child.symbol, child);
    if (this.growsTree && top.node) {
      Object.assign(top.node, { children, done: born }, move.kind === "match" && { position });
    }
    return { height: top.height - 1, key: `${top.value}` };
  }

  /**
   * @param {number} state
   * @param {TreeNode} node
   */
  push(state, node) {
    const footprint = { height: this.stack.height, key: `${this.stack.value} ${state}` };
    this.stack = pushed(this.stack, state, { done: node.born, ...node });
    return footprint;
  }

  /**
   * Moves until the token is read, or at the end of the input until that is accepted.
   * @param {number | undefined} given
   * @param {number} position
   * @returns {Ending | "read"}
   */
  feed(given, position) {
    const [guard, token] = [new LoopGuard(), given ?? END];
    while (this.steps.length < MOST_STEPS) {
      const moves = this.moves(token);
      const step = {
        stack: this.stack,
        position,
        token,
        moves: given === END && moves[0]?.kind === "accept" ? [] : moves,
      };
      this.steps.push(step);
      if (step.moves.length === 0) return "rejected";
      if (moves[0].kind === "accept") return "accepted";
      const footprint = this.apply(step);
      if (given !== undefined && !("production" in moves[0])) return "read";
      if (guard.repeats(footprint)) {
        this.steps.push({ stack: this.stack, position, token, moves: [] });
        return "looping";
      }
    }
    return "too long";
  }
}

/**
 * @param {Table} table
 * @param {number} entry
 */
function firstStack(table, entry) {
  const body = table.grammar.rhs(entry);
  const selector = table.grammar.data.entries.length > 1 ? body.shift() : undefined;
  if (table instanceof LrTable) return pushed(null, selector === undefined ? 0 : (table.goto(0, selector) ?? 0), null);
  let stack = pushed(null, END, null);
  for (const symbol of body.slice(0, -1).reverse()) stack = pushed(stack, symbol, { symbol, children: [], born: 0 });
  return stack;
}

/**
 * @param {Table} table
 * @param {Stack} stack
 */
function expectedTokens(table, stack) {
  const fits = (/** @type {number} */ token) =>
    ["read", "accepted"].includes(new Parser(table, stack, false).feed(token === END ? undefined : token, 0));
  return table.grammar.tokens.filter((token) => !table.grammar.data.untypable.includes(token) && fits(token));
}

/**
 * @param {Table} table
 * @param {number} entry
 * @param {number[]} tokens without the end marker
 * @returns {Run}
 */
function runParser(table, entry, tokens) {
  const first = firstStack(table, entry);
  const parser = new Parser(table, first, true);
  for (let position = 0; ; position++) {
    const before = parser.stack;
    const ending = parser.feed(tokens[position], position);
    if (ending === "read") continue;
    const entries = table instanceof LrTable ? stackEntries(parser.stack) : stackEntries(first).reverse();
    const expected = ending === "rejected" ? expectedTokens(table, before) : [];
    return { steps: parser.steps, ending, roots: entries.flatMap((one) => one.node ?? []), expected };
  }
}
