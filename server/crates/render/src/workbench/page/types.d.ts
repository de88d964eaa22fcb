// The data that the engine makes, and what the workbench exchanges with its host.

/** Line, column, end line and end column, from 1. */
export type Place = [number, number, number, number];
/** A set of tokens: token `t` is bit `t % 4` of hexadecimal digit `t / 4`. */
export type TokenBits = string;
export type Edit = [place: Place, text: string];

export interface ReportData {
  name: string;
  figures: string;
  classes: string[];
  caveats: string[];
  /** Present if the host has an engine. Then the data has only the tables for these choices. */
  asked: { method: string | null; start: string | null } | null;
  hasLexer: boolean;
  method: string;
  /** Those that `check` reports on. */
  checkedMethods: string[];
  /** Every method, with its name for people. */
  methods: [string, string][];
  rules: RuleData[];
  findings: FindingData[];
  /** The first is the file's own, or the one that was asked for. */
  starts: StartData[];
  rewrites: string[];
  /** By method. That of LL(1) also has the working of the sets and the rewrites. */
  working: [method: string, parts: [request: EngineRequest, html: string][]][];
}

export interface RuleData {
  name: string;
  uses: string[];
  head: Place;
  extents: Place[];
  railroad: string | null;
}

export interface FindingData {
  severity: "error" | "warning" | "information" | "hint";
  code: string;
  message: string;
  place: Place;
  fixes: FixData[];
}

export type DiffLine = [sign: " " | "+" | "-", line: number, text: string];

export interface FixData {
  sentence: string;
  hunks: DiffLine[][];
  edits: Edit[];
}

export interface CauseData extends FindingData {
  states: number[];
  picture: PictureData | null;
  example: ExampleData | null;
}

export interface PictureData {
  number: number;
  /** The symbols on each side of the point of choice. */
  before: string[];
  after: string[];
  isAmbiguous: boolean;
  readings: { choice: string; mark: string | null; tree: string }[];
}

export interface ExampleData {
  input: string;
  entry: number;
  tokens: number[];
  /** The production of each move before the conflict, and `null` for one that reads a token. */
  leadIn: (number | null)[];
  isRejected: boolean;
}

export interface StartData {
  standings: [method: string, conflicts: number][];
  /** HTML. */
  sets: string | null;
  grammars: GrammarData[];
  tables: (LlData | LrData)[];
}

export interface GrammarData {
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
  /** A short input to begin with. */
  sample: string;
}

export interface VocabularyData {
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

export interface TableData {
  method: string;
  summary: string;
  /** An index into `StartData.grammars`. */
  grammar: number;
  fingerprint: string;
  conflicts: number;
  causes: CauseData[];
  unlistedCauses: number;
}

export interface LlData extends TableData {
  kind: "ll";
  /** By production. */
  predict: TokenBits[];
  first: TokenBits[];
}

export interface LrData extends TableData {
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
export type StateData = [
  kernel: number,
  closure: number,
  lookaheads: number,
  shifts: number,
  gotos: number,
  reductions: number,
];

/** The operand is a state, a production or a symbol, as the kind needs. */
export interface Move {
  kind: "shift" | "reduce" | "expand" | "match" | "accept" | "error" | "pop" | "skip" | "shift error";
  operand: number;
}

/** `text` is what was typed, where that is not just the token's name. */
export interface Word {
  token: number;
  name: string;
  text: string | null;
}

/** A parse, by the engine or by the page's own driver. */
export interface RunData {
  /** That of the table. */
  fingerprint: string;
  entry: number;
  words: Word[];
  steps: [position: number, kind: Move["kind"], operand: number][];
  ending: "accepted" | "rejected" | "looping";
  /** The position of the token that the parser did not get past. */
  stoppedAt: number | null;
  /** For each error, what was found and what could have come. */
  errors: string[];
  remarks: string[];
  verdict: string[];
  /** SVG, of a parse that used no table. */
  trees: string | null;
}

export interface MarkingData {
  verdict: string;
  marked: string;
  mistakes: { line: number; message: string; follows: boolean }[];
  notes: string[];
}

/** What the user has chosen. It outlives a new grammar. */
export interface Choices {
  view: string;
  start: string | null;
  method: string | null;
  rule: string | null;
  /** A method and a number, as in `lalr-2`. */
  cause: string | null;
  /** The cause whose example is the input. */
  example: string | null;
  state: number;
  /** For states. */
  search: string;
  /** For rules. */
  filter: string;
  whole: boolean;
  row: number;
  /** `null` until the user types. */
  input: string | null;
  /** `null` for the last one, or for the conflict of an example. */
  step: number | null;
  recover: boolean;
  answer: string;
  task: string;
  levels: string;
  reveal: boolean;
}

/** The argument of the language server's `gramlens.export`, without the file. */
export interface EngineRequest {
  view: string;
  [field: string]: string | number | boolean | string[] | null | undefined;
}

export interface EngineAnswer {
  content: string;
  extension: string;
  notes: string[];
}

export interface Engine {
  ask(request: EngineRequest): Promise<EngineAnswer>;
  edit(edits: Edit[]): void;
  save(name: string, content: string): void;
}

export interface Host {
  /** After a jump, going back should return to the choices before it. */
  chose(choices: Choices, isJump: boolean): void;
  reveal(rule: string | null, place: Place): void;
  /** The data lacks the table for these choices. Absent if nobody can supply it. */
  request?: (start: string | null, method: string | null) => void;
  engine?: Engine;
  /** They stand at the end of the header. */
  buttons: HTMLElement[];
}

export interface ConflictPlace {
  line?: number;
  column?: number;
  index?: number;
  method?: string;
}

export type HostMessage =
  | { type: "grammar"; data: string | ReportData }
  | { type: "problem"; message: string }
  | { type: "cursor"; line: number; column: number }
  | ({ type: "conflict" } & ConflictPlace)
  | { type: "answer"; id: number; result?: EngineAnswer; error?: string };

export type Child = Node | string | null | false;
