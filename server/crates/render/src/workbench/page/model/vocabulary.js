// Splitting typed text into tokens by their spellings, as the engine does where there is no lexer.

/** @import { VocabularyData } from "workbench/types.js" */
/** @typedef {{ token: number, text: string }} Piece */

/** Text that is no token. No table has a move for it. */
export const NO_TOKEN = -1;
const WORD = /^[\p{Alphabetic}\p{N}_]+/u;

export class Vocabulary {
  /** @param {VocabularyData} data */
  constructor(data) {
    this.data = data;
    this.spellings = new Map(data.spellings);
    this.keywords = new Map(data.keywords);
    const lengths = [...this.spellings.keys(), ...this.keywords.keys()].map((text) => text.length);
    this.lengths = [...new Set(lengths)].sort((one, other) => one - other);
  }

  /**
   * A word, a number or a text in quotes, with the grammar's token for it.
   * @param {string} text
   * @returns {[number | null | undefined, string | undefined]}
   */
  lexeme(text) {
    const { identifier, number, fraction, string } = this.data;
    if (/^["']/.test(text)) return [string, /^(["'])(?:\\.|(?!\1)[^\\])*\1/s.exec(text)?.[0]];
    const digits = /^\d+(\.\d+)?/.exec(text);
    if (digits) return [digits[1] ? fraction : (number ?? fraction), digits[0]];
    const word = WORD.exec(text)?.[0];
    return [this.keywords.get(word?.toLowerCase() ?? "") ?? identifier, word];
  }

  /**
   * Every token that a text can begin with, from the longest.
   * @param {string} text
   * @returns {Piece[]}
   */
  matches(text) {
    const { overCharacters, classes } = this.data;
    /** @type {ReturnType<Vocabulary["lexeme"]>[]} */
    const found = [];
    for (const start of this.lengths.filter((length) => length <= text.length).map((length) => text.slice(0, length))) {
      found.push(
        [this.spellings.get(start), start],
        [overCharacters ? this.keywords.get(start.toLowerCase()) : null, start],
      );
    }
    if (!overCharacters) found.push(this.lexeme(text));
    const first = text.codePointAt(0) ?? 0;
    for (const [token, ranges] of classes) {
      if (ranges.some(([low, high]) => low <= first && first <= high)) found.push([token, String.fromCodePoint(first)]);
    }
    const words = found.flatMap(([token, text]) => (typeof token === "number" && text ? { token, text } : []));
    return words.sort((one, other) => other.text.length - one.text.length);
  }

  /**
   * Ends with the first text that is no token, if there is any.
   * @param {string} text
   * @param {(matches: Piece[]) => Piece | undefined} pick
   */
  split(text, pick = (matches) => matches[0]) {
    const skipsSpace = !this.data.overCharacters;
    /** @type {Piece[]} */
    const words = [];
    let rest = text.trim() === "ε" && !this.spellings.has("ε") ? "" : text;
    while (rest) {
      const word = skipsSpace && rest[0] === " " ? undefined : pick(this.matches(rest));
      if (word) words.push(word);
      else if (!skipsSpace || /^\S/.test(rest)) return withUnknown(words, text.slice(0, -rest.length), rest);
      rest = rest.slice(word?.text.length ?? 1);
    }
    return words;
  }
}

/**
 * Adds the unknown word or character that `rest` begins with, and takes back the tokens that were split off that word.
 * @param {Piece[]} words
 * @param {string} before
 * @param {string} rest
 */
function withUnknown(words, before, rest) {
  const isWord = (/** @type {string} */ text) => WORD.exec(text)?.[0] === text;
  let text = WORD.exec(rest)?.[0] ?? [...rest.slice(0, 2)][0];
  while (words.length > 0 && isWord(text)) {
    const last = words[words.length - 1].text;
    if (!isWord(last) || !before.endsWith(last)) break;
    text = last + text;
    before = before.slice(0, -last.length);
    words.pop();
  }
  return [...words, { token: NO_TOKEN, text }];
}
