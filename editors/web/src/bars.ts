// The tabs of the files above the editor, and the status bar below it.

import { redo, undo } from "@codemirror/commands";
import { button, control, fill, html } from "workbench/parts/dom.js";

import { openFixes } from "./assistance";
import { showAddFile, showFileDialog } from "./dialogs";
import { part } from "./page";
import type { Session } from "./session";

/** Returns the function that brings them up to date. */
export function createBars(session: Session): () => void {
  const { view } = session.editor;
  const dialect = control("select", { id: "dialect", "aria-label": "Dialect" }, ({ value }) => {
    session.file.dialect = value || undefined;
    session.changed();
  });
  const verdict = html("span.grow.note", [], { id: "file-verdict" });
  const history = (title: string, sign: string, command: typeof undo): HTMLElement =>
    button(".icon", sign, () => command(view), { title, "aria-label": title });
  const fix = button(".quiet", "Quick fix", () => openFixes(view), { title: "Ctrl+. or ⌘." });
  part("status").append(dialect, verdict, history("Undo", "↶", undo), history("Redo", "↷", redo), fix);

  return () => {
    const { project, active, file, diagnostics, about } = session;
    const names = project.files.map((one) => one.name);
    const tab = (name: string, index: number): HTMLElement =>
      button(".file", name, () => (index === active ? showFileDialog(session) : session.showFile(index)), {
        "aria-current": index === active && "true",
        title: index === active && "Rename or remove",
      });
    fill(part("files"), [names.join("\n"), active], () => [
      ...names.map(tab),
      button(".icon", "+", () => showAddFile(session), {
        title: "Add a lexer or another file",
        "aria-label": "Add a file",
      }),
    ]);
    const guessed = file.dialect || !diagnostics ? "Automatic" : `Read as ${diagnostics.dialect}`;
    fill(dialect, [guessed, about], () => [
      html("option", guessed, { value: "" }),
      ...about.dialects.map(({ name }) => html("option", name, { value: name })),
    ]);
    dialect.value = file.dialect ?? "";
    verdict.textContent = diagnostics?.verdict ?? "";
    document.title = `${names[project.grammar]} · gramlens playground`;
  };
}
