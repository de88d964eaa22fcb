// The gallery, the visitor's own grammars, sharing, and the files beside a grammar.

import { button, control, html, VERBATIM } from "workbench/parts/dom.js";
import { showDialog } from "workbench/parts/dialog.js";
import { writeChoices } from "workbench/model/choices.js";
import { choices } from "workbench/state.js";

import { addFiles, pickFiles } from "./files";
import { GALLERY, projectOfExample } from "./gallery";
import { fragmentOf } from "./link";
import { notify } from "./page";
import { projectFile } from "./project";
import { emptyProject, type Session } from "./session";
import { allKept, forget, type Kept, newId } from "./storage";

/** Chat and mail programs begin to cut links at about this length. */
const LONG_LINK = 2_000;
const NEW_LEXERS: Record<string, [extension: string, text: string] | undefined> = {
  menhir: ["mll", "rule token = parse\n  | [' ' '\\t' '\\n']  { token lexbuf }\n"],
  cup: ["flex", "%%\n%cup\n%%\n[ \\t\\r\\n]+  { }\n"],
};
const NEW_FLEX: [string, string] = ["l", "%option noyywrap\n%%\n[ \\t\\n]+  ;\n"];

/** It closes its dialog first. */
function choice(title: string, description: string, action: () => void): HTMLElement {
  const element = button(".choice", [html("strong", title), html("span.note", description)], () => {
    element.closest("dialog")?.close();
    action();
  });
  return element;
}

export function showGallery(session: Session): void {
  const groups = GALLERY.flatMap(([group, examples]) => [
    html("h3.note", group),
    html(
      "div.choices",
      examples.map((one) =>
        choice(one.title, one.description, () => session.visit({ id: newId(), project: projectOfExample(one) })),
      ),
    ),
  ]);
  const licences = html("a", "Licences of gramlens and its libraries", { href: "NOTICES.txt", target: "_blank" });
  showDialog("Examples", [...groups, html("p.note", [licences])]);
}

export function showOpen(session: Session): void {
  session.flush();
  const entry = (kept: Kept): HTMLElement => {
    const { name, text } = kept.project.files[kept.project.grammar];
    const when = new Date(kept.edited ?? 0).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const remove = (): void => {
      if (!confirm(`Delete ${name} from this browser?`)) return;
      if (kept.id === session.kept.id) session.visit({ id: newId(), project: emptyProject() });
      forget(kept.id);
      row.remove();
    };
    const open = choice(name, `${when} · ${text.trim().slice(0, 200)}`, () => session.visit(kept));
    const row = html("div.own", [open, button(".quiet", "Delete", remove, { "aria-label": `Delete ${name}` })]);
    return row;
  };
  const own = allKept();
  showDialog("Open", [
    html("div.choices", [
      choice("Files on this device…", "A grammar, and any lexer or imports. You can also drop them on the page.", () =>
        pickFiles(session),
      ),
      choice("A new grammar", "Type it, or paste it from your slides.", () => {
        session.visit({ id: newId(), project: emptyProject() });
        session.editor.view.focus();
      }),
    ]),
    ...(own.length > 0 ? [html("h3.note", "Your grammars in this browser"), ...own.map(entry)] : []),
  ]);
}

export async function showShare({ project }: Session): Promise<void> {
  const fragment = await fragmentOf({ ...project, choices: writeChoices(choices) }).catch((error: Error) =>
    notify(error.message),
  );
  if (!fragment) return;
  const link = new URL(`#${fragment}`, location.href).href;
  const field = control(
    "input",
    { id: "link", class: "grow", readonly: "", value: link, "aria-label": "The link" },
    () => {},
  );
  const status = html("p.note", [], { role: "status" });
  const copy = async (): Promise<void> => navigator.clipboard.writeText(link);
  const onCopy = (): void => {
    field.select();
    copy().then(
      () => (status.textContent = "Copied."),
      () => (status.textContent = "The browser did not allow copying. The link is selected, so that you can copy it."),
    );
  };
  if (link.length > LONG_LINK)
    status.textContent = `It has ${link.length.toLocaleString("en")} characters, and some chat and mail programs cut such a link short.`;
  const holds = choices.answer.trim() ? "the files, your answer, the input" : "the files, the input";
  showDialog("Share", [
    html("p", `The link itself holds ${holds}, the method and the view. Nothing is uploaded.`),
    html("div.row", [field, button(".primary", "Copy", onCopy)]),
    status,
  ]);
  field.select();
  field.focus();
}

export function showAddFile(session: Session): void {
  const { files, grammar } = session.project;
  const [extension, text] = NEW_LEXERS[session.diagnostics?.dialect ?? ""] ?? NEW_FLEX;
  const name = `${files[grammar].name.replace(/\.[^.]*$/, "")}.${extension}`;
  showDialog("Add a file", [
    html("div.choices", [
      choice("Files on this device…", "A lexer, an imported grammar, samples or an answer.", () =>
        pickFiles(session, true),
      ),
      choice("A new lexer", `With ${name}, the Parse view reads source text.`, () =>
        addFiles(session, [projectFile(name, text)]),
      ),
    ]),
  ]);
}

export function showFileDialog(session: Session): void {
  const { file, project } = session;
  const field = control(
    "input",
    { class: "grow", value: file.name, "aria-label": "The file's name", required: "", ...VERBATIM },
    (it) =>
      it.setCustomValidity(
        project.files.some((one) => one !== file && one.name === it.value.trim()) ? "Another file has this name." : "",
      ),
  );
  const rename = (): void => {
    if (!field.reportValidity()) return;
    file.name = field.value.trim() || file.name;
    dialog.close();
    session.changed();
  };
  const remove = (): void => {
    if (!confirm(`Remove ${file.name} and its text?`)) return;
    const grammar = project.files[project.grammar];
    project.files.splice(session.active, 1);
    project.grammar = Math.max(0, project.files.indexOf(grammar));
    dialog.close();
    session.changed(project.grammar);
  };
  field.addEventListener("keyup", ({ key }) => key === "Enter" && field.value !== file.name && rename());
  const buttons = [button(".primary", "Rename", rename), project.files.length > 1 && button("", "Remove", remove)];
  const dialog = showDialog(file.name, [
    html("div.row", [field, ...buttons]),
    html("p.note", "The extension says which dialect a file is in."),
  ]);
  field.focus();
}
