// Running a lexer's action on a match, as the binary does. Each way at an unknown condition is a path of its own.

const MOST_PATHS = 64;
const MOST_CALLS = 8;
const EFFECTS = ["Begin", "Push", "Pop", "Keep", "More", "Input", "Unput", "Unfollowed"];

/**
 * What is not known is `null`. A text is the part of a longer one from an offset on, as a pointer is in C.
 * @typedef {{ token?: number, constant?: string, text?: string, from?: number }} Compound
 * @typedef {null | number | Compound} Value
 * @typedef {{ mode: number, below: Modes | null }} Modes
 */

/**
 * @typedef {object} LexerState
 * @property {number} mode
 * @property {Modes | null} stack
 * @property {number} start where the matched text begins
 * @property {number} position
 * @property {boolean} continues the next match continues this one
 * @property {string} unput what stands before the position
 * @property {Value[]} variables
 */

/** Leaves a block before its end. */
class Exit {
  /**
   * @param {"Break" | "Continue" | "Return" | "Fail" | "Skip"} kind
   * @param {Value} value
   */
  constructor(kind, value = null) {
    this.kind = kind;
    this.value = value;
  }
}

/** @param {Value | undefined} value */
function partsOf(value) {
  return typeof value === "object" && value ? value : {};
}

/** @param {Value | undefined} value */
function textOf(value) {
  return partsOf(value).text?.slice(partsOf(value).from);
}

/** @param {Value} value */
function truth(value) {
  return value === null || partsOf(value).constant ? null : value !== 0;
}

/**
 * @param {unknown} one
 * @param {unknown} other
 */
function areAlike(one, other) {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}

/**
 * @param {string} operator
 * @param {Value} left
 * @param {Value} right
 * @returns {Value}
 */
function operate(operator, left, right) {
  const [one, other, text] = [partsOf(left), partsOf(right), textOf(left)];
  if (operator === "Then") return right;
  if (operator === "Equal") {
    if (text !== undefined) return truth(right) === null ? null : Number(text === textOf(right));
    return truth(left) === null || truth(right) === null ? null : Number(areAlike(left, right));
  }
  if (one.from !== undefined && other.from !== undefined) return operate(operator, one.from, other.from);
  if (operator === "Less" && other.token !== undefined) return typeof left === "number" && left <= 0 ? 1 : null;
  if (typeof right !== "number") return null;
  if (operator === "Index") return text === undefined || right < 0 ? null : text.charCodeAt(right) || 0;
  if (operator === "Less") {
    if (one.token !== undefined) return right <= 1 ? 0 : null;
    return typeof left === "number" ? Number(left < right) : null;
  }
  const added = operator === "Add" ? right : -right;
  if (typeof left === "number") return left + added;
  return one.from === undefined ? null : { ...one, from: one.from + added };
}

/**
 * @param {string} name
 * @param {Value[]} values
 * @returns {Value}
 */
function textFunction(name, [first, second]) {
  const [text, other] = [textOf(first), typeof second === "number" ? String.fromCharCode(second) : textOf(second)];
  if (text === undefined) return null;
  if (name === "Length") return text.length;
  if (other === undefined) return null;
  if (name === "Find") return text.includes(other) ? operate("Add", first, text.indexOf(other)) : 0;
  const [left, right] = [text, other].map((one) => (name === "Compare" ? one : one.toLowerCase()));
  return name.startsWith("Compare") ? Number(left > right) - Number(left < right) : null;
}

/**
 * @param {Code} code
 * @returns {Code[]} itself, and all inside it
 */
function allCode(code) {
  const [, , ...parts] = code;
  return [code, ...parts.flatMap(allCode)];
}

/**
 * @param {Code} code
 * @returns {Value}
 */
function constantOf([kind, value]) {
  if (typeof value === "string") return kind === "String" ? { text: value, from: 0 } : { constant: value };
  if (kind === "Token") return { token: value };
  return kind === "Integer" ? value : null;
}

/** One path through an action. */
class Walk {
  decided = 0;
  calls = 0;
  isFollowed = true;

  /**
   * @param {Scanner} scanner
   * @param {LexerState} state
   * @param {boolean[]} decisions the way that is taken at each unknown condition; past its end, that is the first
   */
  constructor(scanner, state, decisions) {
    this.scanner = scanner;
    this.state = { ...state, variables: [...state.variables] };
    this.decisions = decisions;
  }

  /** @param {Value} value */
  decide(value) {
    return truth(value) ?? (this.decisions[this.decided++] ??= true);
  }

  /**
   * @param {() => unknown} work
   * @param {string[]} kinds the exits that end here
   */
  until(work, kinds) {
    try {
      work();
      return new Exit("Skip");
    } catch (exit) {
      if (exit instanceof Exit && kinds.includes(exit.kind)) return exit;
      throw exit;
    }
  }

  /**
   * @param {Code} code
   * @returns {Value}
   */
  run(code) {
    const [kind, value, ...parts] = code;
    const [number, { variables }] = [Number(value), this.state];
    const holds = (/** @type {number} */ index) => this.decide(this.run(parts[index]));
    this.scanner.steps.take();
    if (["Unknown", "Integer", "String", "Token", "Constant"].includes(kind)) return constantOf(code);
    if (kind === "Variable") return variables[number];
    if (kind === "Conditional") return this.run(parts[holds(0) ? 1 : 2]);
    if (kind === "And") return Number(holds(0) && holds(1));
    if (kind === "Or") return Number(holds(0) || holds(1));
    if (kind === "Switch") return this.until(() => this.select(number, parts), ["Break"]).value;
    if (kind === "Loop") return this.until(() => this.repeat(number === 1, parts), ["Break"]).value;
    const values = parts.map((part) => this.run(part));
    if (kind === "Break" || kind === "Continue" || kind === "Return" || kind === "Fail") throw new Exit(kind, values[0]);
    if (kind === "Assign") return (variables[number] = values[0]);
    if (kind === "Call") return this.call(number, values);
    if (["Add", "Subtract", "Equal", "Less", "Then", "Index"].includes(kind)) return operate(kind, values[0], values[1]);
    return kind === "Block" ? null : this.builtin(kind, values);
  }

  /**
   * @param {number} otherwise the first statement of the default case
   * @param {Code[]} parts
   */
  select(otherwise, [subject, [, , ...body], ...cases]) {
    const value = this.run(subject);
    const found = cases.find(([, , label]) => this.decide(operate("Equal", value, this.run(label))));
    for (const statement of body.slice(Number(found?.[1] ?? otherwise))) this.run(statement);
  }

  /**
   * @param {boolean} tests
   * @param {Code[]} parts
   */
  repeat(tests, [condition, body, step]) {
    for (const decided = this.decided; ; tests = true) {
      const goesOn = tests ? truth(this.run(condition)) : true;
      if (goesOn === null || this.decided >= decided + 4) break;
      if (!goesOn) return;
      this.until(() => this.run(body), ["Continue"]);
      this.run(step);
    }
    // The course of the loop is not known, as in a search of a table.
    const all = [body, step].flatMap(allCode);
    for (const [kind, variable] of all) if (kind === "Assign") this.state.variables[Number(variable)] = null;
    this.isFollowed &&= !all.some(([kind]) => EFFECTS.includes(kind));
    if (all.some(([kind]) => kind === "Return") && this.decide(null)) throw new Exit("Return");
  }

  /**
   * @param {number} index
   * @param {Value[]} values
   */
  call(index, values) {
    const [parameters, body] = this.scanner.data.functions[index];
    this.isFollowed &&= this.calls < MOST_CALLS;
    if (this.calls === MOST_CALLS) return null;
    parameters.forEach((variable, position) => (this.state.variables[variable] = values[position]));
    this.calls++;
    const { value } = this.until(() => this.run(body), ["Break", "Continue", "Return"]);
    this.calls--;
    return value;
  }

  /**
   * @param {string} name
   * @param {Value[]} values
   * @returns {Value}
   */
  builtin(name, values) {
    const [{ state }, { input, data }] = [this, this.scanner];
    const number = typeof values[0] === "number" ? values[0] : -1;
    if (name === "Text") return { text: input.slice(state.start, state.position), from: 0 };
    if (name === "Mode") return state.mode;
    if (name === "TopMode") return state.stack?.mode ?? -1;
    if (name === "Input") {
      const next = state.unput[0] ?? (state.position < input.length ? input[state.position++] : "\0");
      state.unput = state.unput.slice(1);
      return next.charCodeAt(0);
    }
    if ((name === "Begin" || name === "Push") && number in data.patterns.modes) {
      if (name === "Push") state.stack = { mode: state.mode, below: state.stack };
      state.mode = number;
    } else if (name === "Pop") {
      if (!state.stack) throw new Exit("Fail", { text: "the stack of modes is empty", from: 0 });
      [state.mode, state.stack] = [state.stack.mode, state.stack.below];
    } else if (name === "Keep" && number >= 0) state.position = Math.min(state.position, state.start + number);
    else if (name === "More") state.continues = true;
    else if (name === "Unput" && number >= 0 && state.unput.length < state.position) {
      if (number > 0) state.unput = String.fromCharCode(number) + state.unput;
    } else if (EFFECTS.includes(name)) this.isFollowed = false;
    else return textFunction(name, values);
    return null;
  }
}

/**
 * Those that take a condition as true come first.
 * @param {Scanner} scanner
 * @param {Code} action
 * @param {LexerState} state
 */
function pathsThrough(scanner, action, state) {
  const paths = [];
  for (let decisions = /** @type {boolean[]} */ ([]); ; ) {
    const walk = new Walk(scanner, state, decisions);
    const exit = walk.until(() => walk.run(action), ["Break", "Continue", "Return", "Fail"]);
    paths.push({ exit, state: walk.state, isFollowed: walk.isFollowed && paths.length + 1 < MOST_PATHS });
    if (!decisions.includes(true) || paths.length === MOST_PATHS) return paths;
    decisions = [...decisions.slice(0, decisions.lastIndexOf(true)), false];
  }
}
