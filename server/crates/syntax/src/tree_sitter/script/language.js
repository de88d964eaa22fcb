// The functions that a tree-sitter grammar is written with, and as much of Node as grammars use.

/** @typedef {{ type: string, [field: string | symbol]: any }} Rule */
/**
 * @typedef {object} Host
 * @property {(importer: number, specifier: string) => number} resolve
 * @property {(module: number) => any} compile
 * @property {(name: string, stack: string) => void} noteVariable
 * @property {number} mostCharacters
 */

/** Under this key, a rule has the start and the end of each call that gave it, in one text. */
const CALLS = Symbol("calls");
const LONGEST_CALLS = 200;

class RustRegex {
  /** @param {string} value */
  constructor(value) {
    this.value = value;
  }
}

/** @type {(value: any) => Rule} */
function asRule(value) {
  if (typeof value === "string") return { type: "STRING", value };
  if (value instanceof RegExp) return { type: "PATTERN", value: value.source, ...(value.flags && { flags: value.flags }) };
  if (value instanceof RustRegex) return { type: "PATTERN", value: value.value };
  if (typeof value?.type === "string") return value;
  if (Array.isArray(value)) throw new TypeError("an array is not a rule; spread it into `seq` or `choice` with `...`");
  const what = typeof value === "function" ? "a function" : `\`${String(value)}\``;
  throw new TypeError(`${what} is not a rule`);
}

/**
 * A function that is given to `map` also gets an index and an array.
 * @type {(name: string, rules: any[]) => Rule}
 */
function onlyRule(name, rules) {
  if (rules.length > 1 && !(rules.length === 3 && typeof rules[1] === "number" && Array.isArray(rules[2]))) {
    throw new TypeError(`\`${name}\` takes one rule, and is given ${rules.length}; put them into \`seq\``);
  }
  return asRule(rules[0]);
}

/** @type {(type: string, name: string) => (...rules: any[]) => Rule} */
const wrapping =
  (type, name) =>
  (...rules) => ({ type, content: onlyRule(name, rules) });

/** @type {(type: string, name: string, defaultLevel?: number) => (value: any, ...rules: any[]) => Rule} */
const ranking =
  (type, name, defaultLevel) =>
  (value, ...rules) => {
    if (defaultLevel !== undefined && rules[0] == null) [value, rules] = [defaultLevel, [value]];
    if (value == null) throw new TypeError(`the precedence that \`${name}\` is given is ${value}`);
    if (rules.length === 0) throw new TypeError(`\`${name}\` takes a precedence and then a rule`);
    return { type, value, content: onlyRule(name, rules) };
  };

/** @type {(name: string) => Rule} */
const sym = (name) => ({ type: "SYMBOL", name });

/** The reader reports the names that nothing defines. */
const $ = new Proxy({}, { get: (_, name) => (typeof name === "string" ? sym(name) : undefined) });

/** @type {(rule: any, name: any) => Rule} */
function alias(rule, name) {
  const named = name?.type === "SYMBOL";
  if (!named && typeof name !== "string") throw new TypeError("an alias must be a string, or a name such as `$.name`");
  return { type: "ALIAS", content: asRule(rule), named, value: named ? name.name : name };
}

/** @type {(name: any, rule: any) => Rule} */
function reserved(name, rule) {
  if (typeof name !== "string") throw new TypeError("`reserved` takes the name of a set of words and then a rule");
  return { type: "RESERVED", content: asRule(rule), context_name: name };
}

/** @type {(owner: any, key: string, earlier: any) => any} */
function called(owner, key, earlier) {
  if (typeof owner[key] !== "function") throw new TypeError(`\`${key}\` must be a function, as in \`${key}: $ => …\``);
  const result = owner[key].call($, $, earlier);
  if (result === undefined) throw new TypeError(`the function of \`${key}\` returns nothing`);
  return result;
}

/** @type {(key: string, value: any) => any[]} */
function asList(key, value) {
  if (Array.isArray(value)) return value;
  throw new TypeError(`\`${key}\` must be an array${["conflicts", "precedences"].includes(key) ? " of arrays" : ""}`);
}

/** @type {(base: any, options?: any) => { grammar: any }} */
function grammar(base, options) {
  const lists = { extras: [asRule(/\s/)], conflicts: [], precedences: [], externals: [], inline: [], supertypes: [] };
  const old = options ? base?.grammar : { rules: {}, reserved: {}, ...lists };
  if (!old) throw new TypeError("the base grammar is not one that `grammar` made");
  options ??= base;
  if (typeof options.name !== "string" || !/^[a-zA-Z_]\w*$/.test(options.name)) {
    throw new TypeError("the grammar needs a `name` of letters, digits and underscores, which begins with no digit");
  }
  if (typeof options.rules !== "object") throw new TypeError("the grammar needs `rules`, which is an object");
  /** @type {(key: string, convert: (member: any) => any, earlier?: any[]) => any[]} */
  const list = (key, convert, earlier = old[key]) =>
    options[key] ? asList(key, called(options, key, earlier)).map(convert) : old[key];
  /** @type {(rule: any) => string} */
  const nameOf = (rule) => asRule(rule).name;
  const made = { ...old, name: options.name, inherits: old.name, rules: { ...old.rules }, reserved: { ...old.reserved } };
  made.externals = list("externals", asRule);
  for (const name of Object.keys(options.rules)) made.rules[name] = asRule(called(options.rules, name, old.rules[name]));
  for (const name of Object.keys(options.reserved ?? {})) {
    made.reserved[name] = asList(name, called(options.reserved, name, old.reserved[name])).map(asRule);
  }
  made.extras = list("extras", asRule, [...old.extras]);
  if (options.word) made.word = nameOf(called(options, "word", undefined)) ?? false;
  const conflicts = old.conflicts.map((/** @type {string[]} */ names) => names.map(sym));
  made.conflicts = list("conflicts", (rules) => asList("conflicts", rules).map(nameOf), conflicts);
  made.inline = list("inline", nameOf, old.inline.map(sym));
  made.supertypes = list("supertypes", nameOf, old.supertypes.map(sym));
  made.precedences = list("precedences", (entries) => asList("precedences", entries).map(asRule));
  return { grammar: made };
}

/** @type {(start: number, end: number, value: any) => any} */
function __at(start, end, value) {
  if (typeof value?.type === "string" && Object.isExtensible(value) && !(value[CALLS]?.length >= LONGEST_CALLS)) {
    value[CALLS] = `${value[CALLS] ?? ""}${start} ${end} `;
  }
  return value;
}

/**
 * Runs module 0, and gives its grammar as JSON.
 * @param {Host} host
 * @returns {string}
 */
export default function run(host) {
  /** @type {{ exports: any }[]} */
  const modules = [];
  /** @type {(index: number) => any} */
  const load = (index) => {
    if (!modules[index]) {
      const [module, compiled] = [(modules[index] = { exports: {} }), host.compile(index)];
      const require = (/** @type {string} */ specifier) => load(host.resolve(index, specifier));
      if (typeof compiled !== "function") module.exports = compiled;
      else compiled.call(module.exports, module.exports, require, module, "grammar.js", ".");
    }
    return modules[index].exports;
  };
  /** The text of an ES module that exports what a CommonJS module or a JSON file does. */
  const __asModule = (/** @type {number} */ index) => {
    const names = Object.keys(load(index) ?? {}).filter((name) => /^[a-zA-Z_$][\w$]*$/.test(name) && name !== "default");
    const exports = names.map((name, at) => `const _${at} = all.${name}; export { _${at} as ${name} };`);
    return `const all = __load(${index}); export default all; ${exports.join(" ")}`;
  };
  const env = new Proxy({}, { get: (_, name) => void host.noteVariable(String(name), new Error().stack ?? "") });
  Object.assign(globalThis, {
    alias,
    blank: () => ({ type: "BLANK" }),
    choice: (/** @type {any[]} */ ...members) => ({ type: "CHOICE", members: members.map(asRule) }),
    field: (/** @type {string} */ name, /** @type {any} */ rule) => ({ type: "FIELD", name, content: asRule(rule) }),
    grammar,
    optional: (/** @type {any[]} */ ...rules) => ({ type: "CHOICE", members: [onlyRule("optional", rules), { type: "BLANK" }] }),
    prec: Object.assign(ranking("PREC", "prec"), {
      left: ranking("PREC_LEFT", "prec.left", 0),
      right: ranking("PREC_RIGHT", "prec.right", 0),
      dynamic: ranking("PREC_DYNAMIC", "prec.dynamic"),
    }),
    repeat: wrapping("REPEAT", "repeat"),
    repeat1: wrapping("REPEAT1", "repeat1"),
    reserved,
    RustRegex,
    seq: (/** @type {any[]} */ ...members) => ({ type: "SEQ", members: members.map(asRule) }),
    sym,
    token: Object.assign(wrapping("TOKEN", "token"), { immediate: wrapping("IMMEDIATE_TOKEN", "token.immediate") }),
    console: new Proxy({}, { get: () => () => undefined }),
    global: globalThis,
    process: { env, argv: [] },
    __at,
    __asModule,
    __load: load,
  });
  const exported = load(0);
  const made = exported?.default?.grammar ?? exported?.grammar;
  if (!made) throw new TypeError("it exports no grammar; write `export default grammar({ … })`");
  // A rule that holds another twice can be far larger as text than in memory.
  let characters = 0;
  return JSON.stringify(made, (key, value) => {
    characters += key.length + (typeof value === "string" ? value.length : 0) + 8;
    if (characters > host.mostCharacters) throw new RangeError("too large");
    return value?.[CALLS] ? { ...value, "gramlens:calls": value[CALLS] } : value;
  });
}
