// From source text to the words of a run. Where a text may be one of several tokens, the parser takes whichever fits.

/** Of the parsers that run side by side. */
const MOST_THREADS = 32;

/**
 * @param {Stack | null} one
 * @param {Stack | null} other
 */
function isSameStack(one, other) {
  while (one && other && one !== other && one.value === other.value) [one, other] = [one.below, other.below];
  return one === other;
}

/**
 * One of each list, or `null` where a text is skipped.
 * @param {Table} table
 * @param {number} entry
 * @param {Alternatives[]} all
 */
function chooseTokens(table, entry, all) {
  /** @typedef {{ stack: Stack, token: number | null, before?: Reading }} Reading */
  /** @type {Reading[]} */
  let readings = [{ stack: firstStack(table, entry), token: null }];
  let read = 0;
  for (; read < all.length; read++) {
    /** @type {Reading[]} */
    const next = [];
    for (const before of readings) {
      for (const token of all[read]) {
        const parser = new Parser(table, before.stack, false);
        const fits = next.length < MOST_THREADS && (token === null || parser.feed(token, 0) === "read");
        if (fits && !next.some((one) => isSameStack(one.stack, parser.stack))) next.push({ stack: parser.stack, token, before });
      }
    }
    if (next.length === 0) break;
    readings = next;
  }
  const accepts = (/** @type {Reading} */ { stack }) => new Parser(table, stack, false).feed(undefined, 0) === "accepted";
  const chosen = all.map((options) => options[0]);
  for (let at = (read === all.length && readings.find(accepts)) || readings[0]; at.before; at = at.before) {
    chosen[--read] = at.token;
  }
  return chosen;
}

class SourceText {
  /**
   * @param {LexerData} lexer
   * @param {string} text
   */
  constructor(lexer, text) {
    this.bytes = toBytes(text);
    this.scanner = new Scanner(lexer, this.bytes).scan();
  }

  /**
   * The nearest boundary of a character.
   * @param {number} offset
   * @param {number} direction
   */
  boundary(offset, direction) {
    while ((this.bytes.charCodeAt(offset) & 0xc0) === 0x80) offset += direction;
    return offset;
  }

  /** @param {number} offset */
  place(offset) {
    const lines = fromBytes(this.bytes.slice(0, this.boundary(offset, -1))).split("\n");
    return `line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1}`;
  }

  /**
   * Ends with the first text that is no token, if there is any.
   * @param {Table} table
   * @param {number} entry
   */
  words(table, entry) {
    const { lexemes, data } = this.scanner;
    const symbol = (/** @type {number | null} */ name) => (name === null ? null : table.grammar.data.lexerTokens[name]);
    const all = lexemes.map(({ choices }) => choices.filter((name) => name === null || symbol(name) !== null).map(symbol));
    const unknown = all.findIndex((options) => options.length === 0);
    const chosen = unknown < 0 ? all : [...all.slice(0, unknown), [NO_TOKEN]];
    return chooseTokens(table, entry, chosen).flatMap((token, index) => {
      const { start, end, choices, error = "a token that no rule of the grammar uses" } = lexemes[index];
      const name = choices.find((one) => symbol(one) === token);
      const text = fromBytes(this.bytes.slice(this.boundary(start, -1), this.boundary(end, 1)));
      const isGuessed = typeof name === "number" && data.tokens[name].isGuessed;
      return token === null ? [] : { token, text, start, isGuessed, error };
    });
  }

  /**
   * The guesses in a reading, and what was not followed.
   * @param {Grammar} grammar
   * @param {Word[]} words
   */
  remarks(grammar, words) {
    const { data, unfollowed, skipped, ended } = this.scanner;
    const guessed = new Map(words.flatMap((word) => (word.isGuessed ? [[word.token, word.text]] : [])));
    const guesses = [...guessed].map(([token, text]) => `\`${text}\` is \`${grammar.names[token]}\``);
    const listed = (/** @type {string[]} */ all) => all.slice(0, 3).join(", ") + (all.length > 3 ? " and more" : "");
    const rules = [...unfollowed].map((rule) => data.rules[rule].name);
    return [
      `The text is read by ${data.name}.`,
      guesses.length > 0 && `Some tokens are guessed from their names: ${listed(guesses)}.`,
      rules.length > 0 && `Some code in ${listed(rules)} could not be followed.`,
      skipped !== undefined && `Flex's default rule skips the character at ${this.place(skipped)}.`,
      ended !== undefined && `The lexer ends the input at ${this.place(ended)}.`,
    ].filter(Boolean);
  }
}
