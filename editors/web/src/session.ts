// The open project: its files in the editor, its grammar in the workbench, and its copy in the browser's storage.

import { Address } from "workbench/address.js";
import { followCursor } from "workbench/frame.js";
import { FIRST_CHOICES, readChoices, writeChoices } from "workbench/model/choices.js";
import { choices, choose, showReport } from "workbench/state.js";
import type { Choices, Edit, Place } from "workbench/types.js";

import { Analysis } from "./analysis";
import { assistance } from "./assistance";
import { applyEdits, Editor } from "./editor";
import type { Engine } from "./engine";
import { notify, part, showEditor } from "./page";
import { extensionOf, type Project, type ProjectFile, projectFile, projectOf } from "./project";
import type { About, Diagnostics } from "./protocol";
import { keep, type Kept, keyOf, load, newId } from "./storage";

const KEEP_AFTER_MS = 300;
const UNTITLED = "untitled";

export function emptyProject(): Project {
  return projectOf([projectFile(UNTITLED, "")]);
}

export class Session {
  kept: Kept = { id: newId(), project: emptyProject() };
  /** The index of the file in the editor. */
  active = 0;
  diagnostics?: Diagnostics;
  about: About = { dialects: [], lexerExtensions: [], mostBytes: Infinity };
  readonly address = new Address();
  readonly editor: Editor;
  private readonly analysis: Analysis;
  private keeping?: number;
  private isLost = false;

  constructor(
    readonly engine: Engine,
    private readonly onChange: () => void,
  ) {
    this.editor = new Editor(
      part("editor"),
      assistance(engine, () => this.analysedFile),
      {
        edited: (text, isReplaced) => this.edited(text, isReplaced),
        moved: (line, column) => this.active === this.project.grammar && followCursor(line, column),
      },
    );
    this.analysis = new Analysis(engine, this.editor, (diagnostics) => this.diagnosed(diagnostics));
    for (const event of ["pagehide", "blur"]) window.addEventListener(event, () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
    window.addEventListener("beforeunload", (event) => {
      this.flush();
      if (this.isLost) event.preventDefault();
    });
    window.addEventListener("storage", ({ key }) => key === keyOf(this.kept.id) && this.followOtherTab());
  }

  get project(): Project {
    return this.kept.project;
  }

  get file(): ProjectFile {
    return this.project.files[this.active];
  }

  isLexer({ name }: ProjectFile): boolean {
    return this.about.lexerExtensions.includes(extensionOf(name));
  }

  /** It belongs to a grammar, as its lexer or as an answer to an exercise on it. */
  isCompanion(file: ProjectFile): boolean {
    return this.isLexer(file) || /\.answer(\.|$)/.test(file.name);
  }

  isNamedAsGrammar({ name }: ProjectFile): boolean {
    return this.about.dialects.some((dialect) => dialect.extensions.includes(extensionOf(name)));
  }

  /** Any other file is a sample. */
  private get analysedFile(): number | undefined {
    const { active, file } = this;
    return active === this.project.grammar || this.isCompanion(file) || this.isNamedAsGrammar(file)
      ? active
      : undefined;
  }

  /** Returns `false` if the user would rather not lose the text that could not be kept. */
  open(kept: Kept): boolean {
    this.flush();
    if (this.isLost && !confirm("The browser could not keep your text. Leave it without saving it as a file?"))
      return false;
    [this.kept, this.isLost] = [kept, false];
    Object.assign(choices, FIRST_CHOICES, readChoices(kept.project.choices));
    showReport(undefined);
    this.showFile(kept.project.grammar);
    this.keepSoon();
    return true;
  }

  /** As a new entry of the browser's history. */
  visit(kept: Kept): void {
    this.address.flush();
    if (!this.open(kept)) return;
    history.pushState({ project: kept.id }, "");
    this.address.write(choices, false);
  }

  showFile(index: number): void {
    [this.active, this.diagnostics] = [index, undefined];
    this.editor.show(this.file);
    this.analyse();
    this.onChange();
  }

  analyse(): void {
    this.analysis.restart(this.project, this.analysedFile);
  }

  /** After any change to the files. From then on the project is the visitor's own. */
  changed(active = this.active): void {
    this.kept.edited = Date.now();
    this.keepSoon();
    this.address.write(choices, false);
    if (this.project.files[active] === this.editor.file && active === this.active) this.analyse();
    else this.showFile(active);
    this.onChange();
  }

  chose(next: Choices, isJump: boolean): void {
    if (next.answer !== choices.answer) this.kept.edited = Date.now();
    this.project.choices = writeChoices(next);
    this.keepSoon();
    this.address.write(next, isJump);
  }

  reveal(place: Place): void {
    showEditor();
    if (this.active !== this.project.grammar) this.showFile(this.project.grammar);
    this.editor.select(place);
  }

  edit(edits: Edit[]): void {
    if (!this.analysis.isCurrent)
      return notify("The text has changed since this fix was found. Try again in a moment.");
    if (this.active !== this.project.grammar) this.showFile(this.project.grammar);
    applyEdits(
      this.editor.view,
      edits.map(([place, text]) => [this.editor.rangeOf(place), text]),
    );
  }

  private edited(text: string, isReplaced: boolean): void {
    // What is pasted over an example is another grammar, perhaps in another dialect than the name says.
    if (isReplaced && !this.kept.edited && this.project.files.length === 1) {
      Object.assign(this.file, { name: UNTITLED, dialect: undefined });
      choose({ start: null, input: null, example: null, step: null });
    }
    this.file.text = text;
    this.changed();
  }

  private diagnosed(diagnostics: Diagnostics | undefined): void {
    this.diagnostics = diagnostics;
    this.onChange();
    if (diagnostics?.isGrammar && this.active !== this.project.grammar && !this.isCompanion(this.file)) {
      this.project.grammar = this.active;
      // After the step that is running, whose next question this would not outdate.
      setTimeout(() => this.analyse());
    }
  }

  private followOtherTab(): void {
    const theirs = load(this.kept.id);
    if (!theirs || theirs.edited === this.kept.edited) return;
    clearTimeout(this.keeping);
    [this.keeping, this.kept] = [undefined, theirs];
    choices.answer = readChoices(theirs.project.choices).answer ?? "";
    this.showFile(Math.min(this.active, theirs.project.files.length - 1));
  }

  private keepSoon(): void {
    this.keeping ??= window.setTimeout(() => this.flush(), KEEP_AFTER_MS);
  }

  flush(): void {
    if (this.keeping === undefined) return;
    clearTimeout(this.keeping);
    this.keeping = undefined;
    const wasLost = this.isLost;
    this.isLost = !keep(this.kept) && this.kept.edited !== undefined;
    if (this.isLost && !wasLost)
      notify("The browser cannot keep this text, so a reload would lose it. Save it as a file.");
  }
}
