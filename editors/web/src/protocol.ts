// The questions that ../engine answers. Offsets count UTF-16 code units, and `file` is an index into the last update.

import type { EngineAnswer, EngineRequest, FindingData } from "workbench/types.js";

export type Range = [from: number, to: number];

export interface About {
  dialects: { name: string; extensions: string[] }[];
  lexerExtensions: string[];
  mostBytes: number;
}

export interface Update {
  files: { name: string; text: string; dialect?: string }[];
  method: string | null;
}

export interface Diagnostics {
  diagnostics: { range: Range; severity: FindingData["severity"]; code: string; message: string }[];
  dialect: string;
  verdict: string;
  isGrammar: boolean;
}

export interface Action {
  title: string;
  edits: [Range, string][];
}

export interface Actions {
  fixes: Action[];
  rewrites: Action[];
  skipped: string | null;
}

/** Each with its fields and its answer. */
export interface Questions {
  about: [object, About];
  colours: [{ file: number; from: number; to: number }, [Range, classes: string][]];
  diagnostics: [{ file: number; searches: boolean }, Diagnostics];
  hover: [{ file: number; offset: number }, { range: Range; markdown: string } | null];
  fixes: [{ file: number; from: number; to: number }, Actions];
  export: [{ file: number; request: EngineRequest; start: string | null; searches: boolean }, EngineAnswer];
}

export interface Question {
  ask: keyof Questions;
}

export type ToWorker = WebAssembly.Module | { update?: Update; question: Question };

export type Reply = { result: unknown } | { error: string; hasCrashed?: true };
