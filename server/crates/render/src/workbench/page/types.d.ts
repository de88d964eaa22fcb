// The data that the binary makes, and the messages that the page exchanges with its host.

/** Line, column, end line and end column, from 1. */
type Place = [number, number, number, number];
/** A set of tokens: token `t` is bit `t % 4` of hexadecimal digit `t / 4`. */
type TokenBits = string;

interface WorkbenchData {
  title: string;
  figures: string;
  verdict: string;
  classes: string[];
  method: string;
  /** Every method, with its name for people. */
  methods: [string, string][];
  rules: RuleData[];
  findings: FindingData[];
  /** The first is the file's own. */
  starts: StartData[];
  lexer: LexerData | null;
  /** By method, as HTML. That of LL(1) also has the working of the sets and the rewrites. */
  working: [string, string][];
}

interface RuleData {
  name: string;
  head: Place;
  extents: Place[];
  railroad: string | null;
}

interface FindingData {
  severity: string;
  code: string;
  message: string;
  place: Place;
}

interface CauseData extends FindingData {
  states: number[];
  trees: string | null;
  /** An input that meets the conflict. */
  sentence: string | null;
}

interface StartData {
  /** HTML. */
  sets: string | null;
  grammars: GrammarData[];
  tables: (LlData | LrData)[];
}

interface GrammarData {
  /** As in a textbook, the augmentations do not show the end marker. */
  hidesEnd: boolean;
  symbols: string[];
  terminalCount: number;
  hidden: number[];
  untypable: number[];
  /** Production `i` is the augmentation of start symbol `i`. */
  entries: number[];
  /** The left side, then the right. */
  productions: number[][];
  /** The productions of each nonterminal. */
  byHead: number[][];
  places: (Place | null)[];
  vocabulary: VocabularyData;
  /** By token of the lexer. */
  lexerTokens: (number | null)[];
  /** A short input to begin with. */
  sample: string;
}

interface VocabularyData {
  spellings: [string, number][];
  /** In small letters. */
  keywords: [string, number][];
  identifier: number | null;
  number: number | null;
  fraction: number | null;
  string: number | null;
  /** Each token with its ranges of code points. */
  classes: [number, [number, number][]][];
  overCharacters: boolean;
}

/** A statement or an expression, named as in the binary. A string has one character for each byte. */
type Code = [kind: string, value: number | string, ...parts: Code[]];

/** Its tokens are indices into `tokens`. */
interface LexerData {
  name: string;
  patterns: PatternsData;
  rules: { name: string; action: Code; isFinite: boolean; namesToken: boolean }[];
  functions: [parameters: number[], body: Code][];
  /** Their first values. */
  variables: Code[];
  tokens: { isUsed: boolean; isSeen: boolean; isGuessed: boolean; variants: number[] }[];
  /** By byte. */
  characters: (number | null)[];
  end: number | null;
  keywords: [token: number, text: string][];
  /** What an unknown value may be: for a word, a number, a quoted text, and anything else. */
  unseen: number[][];
  spells: { patterns: PatternsData; rules: [tokens: number[], givesWayToKeywords: boolean][] } | null;
  foldsCase: boolean;
  hasDefaultRule: boolean;
  stopsAtEnd: boolean;
  needsRuleAtEnd: boolean;
}

interface PatternsData {
  isOverBytes: boolean;
  /** Each with the place that it leads to, or with an index into `sets`. */
  instructions: ["set" | "end" | "fork" | "lazy" | "jump" | "call" | "return", number][];
  sets: [number, number][][];
  /** `first` holds the bytes that a match can begin with. */
  rules: { starts: [head: number, context: number, whole: number]; isAtLineStart: boolean; first: TokenBits }[];
  modes: { rules: number[]; takesShortest: boolean }[];
}

interface TableData {
  method: string;
  summary: string;
  /** An index into `StartData.grammars`. */
  grammar: number;
  causes: CauseData[];
}

interface LlData extends TableData {
  kind: "ll";
  /** By production. */
  predict: TokenBits[];
  first: TokenBits[];
}

interface LrData extends TableData {
  kind: "lr";
  states: StateData[];
  accepting: number[];
  conflicting: number[];
  lists: number[][];
  sets: TokenBits[];
  picture: string | null;
}

/**
 * Indices into `LrData.lists`. The lookaheads are a set for each kernel item and then for each nonterminal of the
 * closure. The shifts and gotos are target states. The reductions are a production and a set by turns.
 */
type StateData = [
  kernel: number,
  closure: number,
  lookaheads: number,
  shifts: number,
  gotos: number,
  reductions: number,
];

/** What the user has chosen. It outlives a new grammar. */
interface Choices {
  tab: string;
  start: string | null;
  method: string | null;
  rule: string | null;
  cause: number | null;
  state: number;
  search: string;
  whole: boolean;
  row: number;
  /** `null` until the user types. */
  input: string | null;
  /** `null` for the last one. */
  step: number | null;
  dark: boolean | null;
  cameras: Record<string, Camera | undefined>;
}

interface Camera {
  x: number;
  y: number;
  scale: number;
}

type Move =
  { kind: "shift"; state: number } | { kind: "reduce" | "expand"; production: number } | { kind: "match" | "accept" };

type HostMessage =
  | { type: "grammar"; data: string | WorkbenchData }
  | { type: "problem"; message: string }
  | { type: "cursor"; line: number; column: number }
  | { type: "conflict"; line?: number; column?: number; index?: number; method?: string };

type Child = Node | string | null | false;

declare const acquireVsCodeApi:
  | undefined
  | (() => {
      postMessage(message: object): void;
      getState(): Partial<Choices> | undefined;
      setState(state: Choices): void;
    });
