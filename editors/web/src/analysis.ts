// What follows a key: first what needs no search, then the workbench's data, and last the complete check.

import { choices, report, showProblem, showReport } from "workbench/state.js";
import type { ReportData } from "workbench/types.js";

import type { Editor } from "./editor";
import type { Engine } from "./engine";
import type { Project } from "./project";
import type { Diagnostics } from "./protocol";

/** A grammar whose first diagnostics take longer gets the rest only in a pause of the typing. */
const SLOW_MS = 30;
const PAUSE_MS = 400;
/** The characters around the visible ones that are coloured at once. */
const COLOURED_MARGIN = 20_000;

export class Analysis {
  /** The workbench shows the text as it is now, so the places in its edits hold. */
  isCurrent = false;
  private pause = 0;

  constructor(
    private readonly engine: Engine,
    private readonly editor: Editor,
    private readonly onDiagnostics: (diagnostics: Diagnostics | undefined) => void,
  ) {}

  /** Ends what the last call began. `file` is the one in the editor, if that is analysed. */
  restart({ files, grammar }: Project, file: number | undefined): void {
    clearTimeout(this.pause);
    this.isCurrent = false;
    document.body.dataset.analysis = "begun";
    this.engine.update({ files: files.map((one) => ({ ...one })), method: choices.method });
    void this.run(grammar, file, files[grammar].text.trim() === "")
      .catch((error: Error) => showProblem(error.message))
      .finally(() => (document.body.dataset.analysis = "done"));
  }

  private async run(grammar: number, file: number | undefined, isEmpty: boolean): Promise<void> {
    const { state, viewport } = this.editor.view;
    const [from, to] = [
      Math.max(0, viewport.from - COLOURED_MARGIN),
      Math.min(state.doc.length, viewport.to + COLOURED_MARGIN),
    ];
    const started = performance.now();
    await Promise.all([this.colour(file, from, to), this.diagnose(file, false)]);
    document.body.dataset.analysis = "diagnosed";
    const isSlow = performance.now() - started > SLOW_MS && state.doc.length > COLOURED_MARGIN;
    if (isSlow && report) await new Promise((resolve) => (this.pause = window.setTimeout(resolve, PAUSE_MS)));
    if (to - from < state.doc.length) await this.colour(file, 0, state.doc.length);
    if (isEmpty) {
      showReport(undefined);
      return showProblem(
        "type or paste a grammar\nnote: BNF, EBNF and the files of Bison, Menhir, ANTLR, CUP and Lemon are read as they are",
      );
    }
    if (isSlow) await this.showViews(grammar, false);
    await this.showViews(grammar, true);
    document.body.dataset.analysis = "shown";
    await this.diagnose(file, true);
  }

  private async colour(file: number | undefined, from: number, to: number): Promise<void> {
    this.editor.showColours(file === undefined ? [] : await this.engine.ask("colours", { file, from, to }));
  }

  private async diagnose(file: number | undefined, searches: boolean): Promise<void> {
    const found = file === undefined ? undefined : await this.engine.ask("diagnostics", { file, searches });
    this.editor.showDiagnostics(found ?? { diagnostics: [] });
    this.onDiagnostics(found);
  }

  private async showViews(file: number, searches: boolean): Promise<void> {
    const { start, method } = choices;
    const request = { view: "report", format: "json", live: true, method };
    const answer = await this.engine.ask("export", { file, request, start, searches }).catch((error: Error) => error);
    if (answer instanceof Error) return showProblem(answer.message);
    this.isCurrent = true;
    showReport(JSON.parse(answer.content) as ReportData);
  }
}
