// The text editor, with the engine's colours and diagnostics.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { linter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { html } from "workbench/parts/dom.js";
import { details, titleOf } from "workbench/parts/message.js";
import type { Place } from "workbench/types.js";

import type { ProjectFile } from "./project";
import type { Diagnostics, Range } from "./protocol";

const HINT = "Type or paste a grammar, such as\n\nS -> a S b | ε";

/** Text that is laid out in columns cannot be read once its lines wrap. */
const ALIGNED = /\S( {6}|\t\t)/;

const setColours = StateEffect.define<DecorationSet>();
/** Until the engine answers, the old colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setColours))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function offsetOf(doc: Text, lineNumber: number, column: number): number {
  if (lineNumber > doc.lines) return doc.length;
  const line = doc.line(lineNumber);
  return line.from + [...line.text].slice(0, column - 1).join("").length;
}

export function applyEdits(view: EditorView, edits: [Range, string][]): void {
  const changes = edits.map(([[from, to], insert]) => ({ from, to, insert }));
  const effects = changes
    .slice(0, 1)
    .map(({ from }) => EditorView.scrollIntoView(view.state.changes(changes).mapPos(from)));
  view.dispatch({ changes, effects, annotations: isolateHistory.of("full") });
}

export interface EditorListener {
  /** `isReplaced` says that one edit took the place of all the text. */
  edited(text: string, isReplaced: boolean): void;
  moved(line: number, column: number): void;
}

export class Editor {
  readonly view: EditorView;
  /** Each file keeps its own undo history. */
  private readonly states = new WeakMap<ProjectFile, EditorState>();
  file?: ProjectFile;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, assistance: Extension, listener: EditorListener) {
    this.view = new EditorView({ parent });
    this.extensions = [
      // First, so that a hover begins with the diagnostic.
      linter(null),
      assistance,
      colours,
      history(),
      lineNumbers(),
      highlightActiveLineGutter(),
      placeholder(HINT),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "The file's text" }),
      // The page opens a dropped file, where the editor would insert it.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged, changes, state, startState, transactions }) => {
        if (docChanged) {
          let removed = 0;
          changes.iterChangedRanges((from, to) => (removed += to - from));
          listener.edited(state.doc.toString(), removed === startState.doc.length);
        } else if (transactions.some((one) => one.isUserEvent("select"))) {
          const { head } = state.selection.main;
          const line = state.doc.lineAt(head);
          listener.moved(line.number, [...line.text.slice(0, head - line.from)].length + 1);
        }
      }),
    ];
  }

  show(file: ProjectFile): void {
    if (file === this.file) return;
    if (this.file) this.states.set(this.file, this.view.state);
    this.file = file;
    const extensions = [this.extensions, ALIGNED.test(file.text) ? [] : EditorView.lineWrapping];
    this.view.setState(this.states.get(file) ?? EditorState.create({ doc: file.text, extensions }));
  }

  showColours(pieces: [Range, string][]): void {
    const marks = pieces.map(([[from, to], classes]) =>
      Decoration.mark({ class: `colour ${classes}` }).range(from, to),
    );
    this.view.dispatch({ effects: setColours.of(Decoration.set(marks)) });
  }

  showDiagnostics({ diagnostics }: Pick<Diagnostics, "diagnostics">): void {
    const converted = diagnostics.map(({ range: [from, to], severity, code, message }) => ({
      from,
      to,
      severity: severity === "information" ? ("info" as const) : severity,
      source: code,
      message,
      renderMessage: () => html("div", [html("p", titleOf(message)), ...details(message)]),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, converted));
  }

  rangeOf([line, column, endLine, endColumn]: Place): Range {
    const { doc } = this.view.state;
    return [offsetOf(doc, line, column), offsetOf(doc, endLine, endColumn)];
  }

  select(place: Place): void {
    const [anchor, head] = this.rangeOf(place);
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  }
}
