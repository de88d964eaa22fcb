// What gramlens adds to the Language Server Protocol; docs/language-server.md describes it.

import type { Position, Range } from "vscode-languageclient/node";

export const METHODS = {
  ll1: { label: "LL(1)", description: "top-down, as in recursive descent" },
  lr0: { label: "LR(0)", description: "no lookahead" },
  slr: { label: "SLR(1)", description: "lookahead from the FOLLOW sets" },
  lalr: { label: "LALR(1)", description: "as in Yacc, Bison, Lemon and CUP" },
  pager: { label: "Pager LR(1)", description: "as in Menhir and grmtools" },
  ielr: { label: "IELR(1)", description: "the power of LR(1) at nearly the size of LALR(1)" },
  lr1: { label: "LR(1)", description: "canonical" },
};

export type Method = keyof typeof METHODS;

export interface Status {
  uri: string;
  dialect: string;
  methods: Method[];
  text: string;
  detail: string | null;
  /** Sent once the searches have ended, if they left something undone. */
  skipped?: { analysis: string; reason: string }[];
}

export interface Place {
  uri: string;
  position: Position;
}

export interface Conflict extends Place {
  method: Method;
}

export interface ExportRequest {
  view: string;
  format?: string;
  method?: Method;
  rule?: string;
  start?: string;
  input?: string;
  steps?: boolean;
  recover?: boolean;
  rewrite?: string;
  levels?: string;
  live?: boolean;
}

export interface Export {
  content: string;
  extension: string;
  notes: string[];
  succeeded: boolean;
}

/** The server's commands: the argument besides `uri`, and the result. */
export interface Commands {
  export: [ExportRequest, Export];
  compare: [{ since?: string }, { content: string }];
  setMethods: [{ methods: Method[] }, null];
  ruleAt: [{ position: Position }, { name: string; range: Range } | null];
}

export const CAPABILITIES = {
  status: true,
  commands: ["gramlens.openWorkbench", "gramlens.showReferences", "gramlens.showFixes"],
};
