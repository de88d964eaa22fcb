// Running a lexer over a text, match for match as the binary does.

/** Of matches in a row that get no further into the input. */
const MOST_IDLE_MATCHES = 10_000;
/** Of the paths through an action, the one with the lowest is taken. */
const RANKS = { keyword: 0, usual: 1, doubtful: 2, end: 3, error: 4 };

/**
 * The tokens that a text may be, from the likeliest. `null` stands for skipping it.
 * @typedef {(number | null)[]} Alternatives
 * @typedef {{ start: number, end: number, choices: Alternatives, error?: string }} Lexeme
 * @typedef {{ rank: number, choices: Alternatives, error?: string }} Judgement
 * @typedef {Judgement & { state: LexerState, isFollowed: boolean }} Outcome
 */

/** @param {Alternatives[]} lists */
function united(...lists) {
  return [...new Set(lists.flat())];
}

/** @param {Alternatives} choices */
function isSkip(choices) {
  return choices.length === 1 && choices[0] === null;
}

/**
 * @param {LexerState} one
 * @param {LexerState} other
 */
function goOnAlike(one, other) {
  const place = (/** @type {LexerState} */ it) => [it.mode, it.stack?.mode, it.position, it.continues, it.unput];
  return areAlike(place(one), place(other)) && one.stack?.below === other.stack?.below;
}

class Scanner {
  steps = new StepCounter();
  /** @type {Lexeme[]} The last may be an error. */
  lexemes = [];
  /** @type {Set<number>} The rules that matched, and whose effect is not wholly known. */
  unfollowed = new Set();
  /** @type {number | undefined} The first character, other than a space, that only Flex's default rule matched. */
  skipped;
  /** @type {number | undefined} Where a rule ended the input before its end. */
  ended;
  /** @type {{ start: number, mode: number } | undefined} Where a rule left a mode and returned nothing. */
  opened;

  /**
   * @param {LexerData} data
   * @param {string} input one character for each byte
   */
  constructor(data, input) {
    this.data = data;
    this.input = input;
    this.matcher = new Matcher(data.patterns, this.steps);
    this.speller = data.spells && new Matcher(data.spells.patterns, this.steps);
    const variables = data.variables.map(constantOf);
    /** @type {LexerState} */
    this.state = { mode: 0, stack: null, start: 0, position: 0, continues: false, unput: "", variables };
  }

  scan() {
    try {
      for (let [furthest, idle] = [0, 0]; this.step(idle === MOST_IDLE_MATCHES); ) {
        idle = this.state.position > furthest ? 0 : idle + 1;
        furthest = Math.max(furthest, this.state.position);
      }
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.fail("where the lexer takes too many steps for this page", this.state.position);
    }
    return this;
  }

  /** @param {string} text */
  keywords(text) {
    const { keywords, tokens, foldsCase } = this.data;
    const found = keywords.filter(([, own]) => own.length === text.length && own.toLowerCase() === text.toLowerCase());
    const all = found.map(([token, written]) => ({ token, isReserved: foldsCase || written === text }));
    return all.filter(({ token, isReserved }) => isReserved || tokens[token].isGuessed);
  }

  /**
   * @param {number} rule
   * @param {Exit} exit
   * @param {string} text
   * @param {boolean} isSpelled a directive gives this very text to a token
   * @returns {Judgement}
   */
  judge(rule, { kind, value }, text, isSpelled) {
    const { rules, tokens, characters, end, unseen } = this.data;
    const failure = (/** @type {string} */ what) => ({
      rank: RANKS.error,
      choices: [],
      error: `for which ${rules[rule].name} ${what}`,
    });
    const message = fromBytes(textOf(value) ?? "").trim();
    if (kind === "Fail") return failure(message ? `reports the error \`${message}\`` : "reports an error");
    if (kind !== "Return") return { rank: RANKS.usual, choices: [null] };
    const token = typeof value === "number" ? characters[value] : partsOf(value).token;
    if (typeof value === "number" ? value <= 0 : token === end) return { rank: RANKS.end, choices: [] };
    if (typeof token === "number") return { rank: tokens[token].isUsed ? RANKS.usual : RANKS.doubtful, choices: [token] };
    if (typeof value === "number" || partsOf(value).constant) return failure("returns no token of the grammar");
    const keywords = this.keywords(text);
    const choices = keywords.map((keyword) => keyword.token);
    if (isSpelled || keywords.some((keyword) => keyword.isReserved)) return { rank: RANKS.keyword, choices };
    const likely = unseen[[/^([^!-@[-^`{-~]|$)/, /^\d/, /^["']/, /^/].findIndex((start) => start.test(text))];
    const all = united(choices, rules[rule].namesToken ? [] : likely.length > 0 ? likely : unseen[3]);
    const rank = choices.length > 0 ? RANKS.usual : RANKS.doubtful;
    return all.length > 0 ? { rank, choices: all } : failure("returns a token that gramlens cannot tell");
  }

  /**
   * The first of the best paths, with the tokens of those that leave the lexer in the same mode at the same place.
   * @param {number} rule
   * @param {LexerState} state
   * @param {boolean} isSpelled
   * @returns {Outcome}
   */
  outcome(rule, state, isSpelled) {
    const outcomes = pathsThrough(this, this.data.rules[rule].action, state).map((path) => ({
      ...path,
      ...this.judge(rule, path.exit, this.input.slice(path.state.start, path.state.position), isSpelled),
    }));
    return outcomes.reduce((best, other) => {
      if (other.rank !== best.rank || best.rank >= RANKS.end) return other.rank < best.rank ? other : best;
      if (!goOnAlike(best.state, other.state)) return { ...best, isFollowed: false };
      const variables = best.state.variables.map((own, at) => (areAlike(own, other.state.variables[at]) ? own : null));
      const choices = united(other.choices, best.choices);
      const isFollowed = best.isFollowed && other.isFollowed && areAlike(best.choices, other.choices);
      return { ...best, choices, isFollowed, state: { ...best.state, variables } };
    });
  }

  /**
   * What the lexer's own match and the `spell` directives make of the text here.
   * @param {Match | undefined} found
   * @returns {Outcome | undefined}
   */
  withSpells(found) {
    const { position: at, continues, start, mode } = this.state;
    const state = { ...this.state, start: continues ? start : at, continues: false };
    const spelled = this.speller?.find(0, false, this.input.slice(at));
    const [tokens, givesWay] = (spelled?.length && this.data.spells?.rules[spelled.rule]) || [];
    const isSpelled = givesWay === false && spelled?.length === found?.length;
    const own = found && this.outcome(found.rule, { ...state, position: at + found.length }, isSpelled);
    if (!spelled || !tokens) return own;
    const position = at + spelled.length;
    if (own && own.rank < RANKS.end && own.state.position >= position) {
      const isKeyword = own.rank === RANKS.keyword || (this.data.rules[found.rule].isFinite && !isSkip(own.choices));
      if (own.state.position > position || (givesWay && isKeyword)) return own;
      return { ...own, choices: united(tokens, own.choices).filter((token) => token !== null) };
    }
    return mode === 0 ? { rank: RANKS.keyword, choices: tokens, state: { ...state, position }, isFollowed: true } : own;
  }

  /**
   * Makes one match, and says whether there may be more.
   * @param {boolean} isStuck
   */
  step(isStuck) {
    const { stopsAtEnd, needsRuleAtEnd, hasDefaultRule, rules } = this.data;
    const { position: at, mode } = this.state;
    const isAtEnd = at === this.input.length;
    if (isAtEnd && (stopsAtEnd || isStuck)) return false;
    const match = this.matcher.find(mode, at === 0 || this.input[at - 1] === "\n", this.input.slice(at));
    const found = match?.reach || needsRuleAtEnd || (!isAtEnd && !hasDefaultRule) ? match : undefined;
    const outcome = this.withSpells(found);
    if (!outcome) return this.withoutRule();
    const [{ state, error }, rule] = [outcome, found?.rule ?? 0];
    if (!outcome.isFollowed) this.unfollowed.add(rule);
    if (error) return this.fail(error, state.start, state.position);
    if (outcome.rank === RANKS.end) {
      if (this.input.slice(state.start).trim()) this.ended = at;
      return false;
    }
    if (isStuck) return this.fail(`which ${rules[rule].name} would match for ever`, at);
    const isUnchanged = goOnAlike(state, this.state) && areAlike(state.variables, this.state.variables);
    if (isUnchanged && !isAtEnd) return this.withoutMatch();
    this.commit(outcome, isAtEnd);
    return !isUnchanged;
  }

  withoutRule() {
    const at = this.state.position;
    if (at === this.input.length) return this.data.needsRuleAtEnd && this.withoutMatch();
    if (!this.data.hasDefaultRule) return this.withoutMatch();
    if (/[^ \t\n\f\r]/.test(this.input[at])) this.skipped ??= at;
    this.state = { ...this.state, position: at + 1, continues: false };
    return true;
  }

  /** A last line break needs no rule. */
  withoutMatch() {
    const { mode, position } = this.state;
    const isHarmless = mode === 0 && /^\r?\n$/.test(this.input.slice(position));
    return !isHarmless && this.fail("which no rule of the lexer matches", position);
  }

  /**
   * Returns `false`, since the run is over. At the end of the input the lexer may fail in its first mode.
   * @param {string} error
   * @param {number} at
   * @param {number} end
   */
  fail(error, at, end = at) {
    const isAtEnd = at === this.input.length;
    const start = isAtEnd ? (this.opened?.start ?? at) : at;
    if (!isAtEnd || this.state.mode !== 0) this.lexemes.push({ start, end: Math.max(end, start + 1), choices: [], error });
    return false;
  }

  /**
   * @param {Outcome} outcome
   * @param {boolean} isAtEnd
   */
  commit({ choices, state }, isAtEnd) {
    const { tokens } = this.data;
    if (isSkip(choices)) {
      if (state.mode !== this.state.mode) this.opened ??= { start: state.start, mode: this.state.mode };
      if (this.opened?.mode === state.mode) this.opened = undefined;
    } else {
      const start = this.opened?.mode === state.mode ? this.opened.start : state.start;
      const keywords = this.keywords(this.input.slice(start, state.position)).map((keyword) => keyword.token);
      const own = united(
        keywords.filter((token) => !tokens[token].isSeen),
        choices,
      );
      const variants = own.flatMap((token) => (token === null ? [] : tokens[token].variants));
      this.lexemes.push({ start, end: state.position, choices: united(own, variants, isAtEnd ? [null] : []) });
      this.opened = undefined;
    }
    const position = state.position - state.unput.length;
    if (state.unput) this.input = this.input.slice(0, position) + state.unput + this.input.slice(state.position);
    this.state = { ...state, position, unput: "" };
  }
}
