// Which rule of a lexer matches, by the binary's NFA. A text has one character for each of its bytes in UTF-8.

const MOST_LEXER_STEPS = 20_000_000;
/** In a set of first bytes, it stands for the end of the input. */
const END_BYTE = 0xff;

/** Throws a `RangeError` when a run of the lexer takes too long. */
class StepCounter {
  taken = 0;

  take() {
    if (++this.taken > MOST_LEXER_STEPS) throw new RangeError("the lexer takes too many steps");
  }
}

/** @param {string} text */
function toBytes(text) {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** @param {string} bytes */
function fromBytes(bytes) {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/**
 * A place in the NFA, the calls that it is in as an index from 1, and whether it has met a non-greedy choice.
 * @typedef {[at: number, stack: number, isLazy: boolean]} Thread
 * @typedef {{ rule: number, length: number, reach: number }} Match
 */

class Matcher {
  /**
   * @param {PatternsData} data
   * @param {StepCounter} steps
   */
  constructor(data, steps) {
    this.data = data;
    this.steps = steps;
    /** @type {[below: number, next: number][]} */
    this.frames = [];
    /** @type {Map<string, number>} */
    this.frameNumbers = new Map();
  }

  /**
   * Moves the threads, from the last, to where they wait for a character. As in ANTLR, a match ends the less preferred
   * threads that have met a non-greedy choice.
   * @param {Thread[]} pending
   */
  close(pending) {
    const [waiting, seen] = [/** @type {Thread[]} */ ([]), new Set()];
    let hasMatched = false;
    for (let thread; (thread = pending.pop()); ) {
      const [at, stack, isLazy] = thread;
      const key = 2 * (stack * this.data.instructions.length + at) + Number(isLazy);
      if ((hasMatched && isLazy) || seen.has(key)) continue;
      seen.add(key);
      this.steps.take();
      const [kind, to] = this.data.instructions[at];
      if (kind === "set" || kind === "end") waiting.push(thread);
      else if (kind === "jump") pending.push([to, stack, isLazy]);
      else if (kind === "fork") pending.push([to, stack, isLazy], [at + 1, stack, isLazy]);
      else if (kind === "lazy") pending.push([at + 1, stack, true], [to, stack, true]);
      else if (kind === "call") pending.push([to, this.frame(stack, at + 1), isLazy]);
      else if (stack === 0) hasMatched = true;
      else pending.push([this.frames[stack - 1][1], this.frames[stack - 1][0], isLazy]);
    }
    return { waiting, hasMatched };
  }

  /**
   * @param {number} below
   * @param {number} next
   */
  frame(below, next) {
    const number = this.frameNumbers.get(`${below} ${next}`) ?? this.frames.push([below, next]);
    this.frameNumbers.set(`${below} ${next}`, number);
    return number;
  }

  /**
   * The length of each match, in rising order. The end counts as a byte.
   * @param {number} start
   * @param {string} text
   */
  lengths(start, text) {
    const lengths = [];
    /** @type {Thread[]} */
    let pending = [[start, 0, false]];
    for (let length = 0; pending.length > 0; ) {
      const { waiting, hasMatched } = this.close(pending);
      if (hasMatched) lengths.push(length);
      if (length > text.length) break;
      const byte = text.charCodeAt(length);
      const width = this.data.isOverBytes ? 1 : Math.max(1, Math.clz32(~(byte << 24)));
      const code = width > 1 ? (fromBytes(text.slice(length, length + width)).codePointAt(0) ?? 0xfeff) : byte;
      const fits = (/** @type {Thread} */ [at]) => {
        const [kind, set] = this.data.instructions[at];
        if (kind === "end") return length === text.length;
        return this.data.sets[set].some(([low, high]) => low <= code && code <= high);
      };
      pending = waiting.filter(fits).map(([at, stack, isLazy]) => [at + 1, stack, isLazy]);
      pending.reverse();
      length += width;
    }
    return lengths;
  }

  /**
   * The longest match at the start of a text, and of those the first rule.
   * @param {number} mode
   * @param {boolean} isAtLineStart
   * @param {string} text
   * @returns {Match | undefined}
   */
  find(mode, isAtLineStart, text) {
    const { rules, takesShortest } = this.data.modes[mode];
    const byte = text ? text.charCodeAt(0) : END_BYTE;
    let best;
    for (const rule of rules) {
      const { starts, first, isAtLineStart: isAnchored } = this.data.rules[rule];
      if (!hasToken(first, byte) || (isAnchored && !isAtLineStart)) continue;
      const reach = this.lengths(starts[2], text).at(takesShortest ? 0 : -1);
      if (reach !== undefined && (!best || (takesShortest ? reach < best.reach : reach > best.reach))) {
        best = { rule, reach };
      }
    }
    if (!best) return undefined;
    const [matched, [head, context, whole]] = [text.slice(0, best.reach), this.data.rules[best.rule].starts];
    const leavesContext = (/** @type {number} */ length) =>
      this.lengths(context, matched.slice(length)).includes(matched.length - length);
    const length = head === whole ? undefined : this.lengths(head, matched).findLast(leavesContext);
    return { ...best, length: length ?? matched.length };
  }
}
