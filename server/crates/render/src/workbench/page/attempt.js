// From typed text to a run.

/** @typedef {{ table: Table, text: string, words: Word[], run: Run, source?: SourceText }} Attempt */

/**
 * Where tokens are classes of characters, which overlap: at each place, the longest token that the parser can read.
 * @param {Table} table
 * @param {number} entry
 * @param {string} text
 */
function splitByTable(table, entry, text) {
  let stack = firstStack(table, entry);
  const fits = (/** @type {Word} */ { token }) => {
    const trial = new Parser(table, stack, false);
    const isRead = trial.feed(token, 0) === "read";
    if (isRead) stack = trial.stack;
    return isRead;
  };
  return table.grammar.vocabulary.split(text, (matches) => matches.find(fits) ?? matches[0]);
}

/**
 * How many characters an attempt reads before it fails.
 * @param {Attempt} attempt
 */
function reach({ run, words }) {
  if (run.ending === "accepted") return Infinity;
  return words.slice(0, run.steps.at(-1)?.position).reduce((sum, word) => sum + word.text.length, 0);
}

/**
 * The first of those that get furthest.
 * @param {Attempt[]} attempts
 */
function furthest(attempts) {
  return attempts.reduce((best, one) => (reach(one) > reach(best) ? one : best));
}

/**
 * By the first start symbol that accepts the text, or else by the one that gets furthest.
 * @param {Table} table
 * @param {number[]} entries
 * @param {string} text
 * @returns {Attempt}
 */
function attemptByNames(table, entries, text) {
  const { vocabulary } = table.grammar;
  const overlaps = vocabulary.data.overCharacters || vocabulary.data.classes.length > 0;
  const attempts = entries.flatMap((entry) => {
    const splits = [vocabulary.split(text)];
    if (overlaps) splits.push(splitByTable(table, entry, text));
    return splits.map((words) => {
      const tokens = words.map((word) => word.token);
      return { table, text, words, run: runParser(table, entry, tokens) };
    });
  });
  return furthest(attempts);
}

/**
 * As source text if there is a lexer, unless the text is names of tokens, or is a sentence only as that.
 * @param {Table} table
 * @param {number[]} entries
 * @param {string} text
 * @returns {Attempt}
 */
function makeAttempt(table, entries, text) {
  const [named, { lexer }] = [attemptByNames(table, entries, text), workbench.data];
  if (!lexer) return named;
  const source = new SourceText(lexer, text);
  const attempts = entries.map((entry) => {
    const words = source.words(table, entry);
    const tokens = words.map((word) => word.token);
    return { table, text, words, source, run: runParser(table, entry, tokens) };
  });
  const lexed = furthest(attempts);
  const { names, vocabulary } = table.grammar;
  const isMisreadName = (/** @type {Word} */ { token, text }) =>
    text === names[token] && text !== "." && !lexed.words.some((word) => word.token === token && word.text === text);
  const isSpelled = named.words.every((word) => vocabulary.spellings.has(word.text));
  const hasNames = named.words.some(isMisreadName);
  const { modes, rules } = lexer.patterns;
  const stopsAtSpace = lexed.words.at(-1)?.text === " " && !rules.some(({ first }) => hasToken(first, 0x20));
  if (!isSpelled && !hasNames && !(stopsAtSpace && modes.length === 1)) return lexed;
  const both = isSpelled && hasNames ? [named, lexed] : [lexed, named];
  return both.find((attempt) => attempt.run.ending === "accepted") ?? both[0];
}

/** @type {(Attempt & { start: string | null }) | undefined} */
let latestAttempt;

/**
 * The run of the input as it is now.
 * @param {Table} table
 */
function currentAttempt(table) {
  const text = choices.input ?? table.grammar.data.sample;
  if (latestAttempt?.table !== table || latestAttempt.text !== text || latestAttempt.start !== choices.start) {
    latestAttempt = { ...makeAttempt(table, workbench.entries, text), start: choices.start };
  }
  return latestAttempt;
}
