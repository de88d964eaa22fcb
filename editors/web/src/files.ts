// Files from and to the visitor's disk.

import { html } from "workbench/parts/dom.js";

import { notify } from "./page";
import { extensionOf, MOST_FILES, type ProjectFile, projectFile, projectOf } from "./project";
import type { Session } from "./session";
import { newId } from "./storage";

export function download(name: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", [], { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveFile({ file, diagnostics, about }: Session): void {
  const usual = about.dialects.find((dialect) => dialect.name === diagnostics?.dialect)?.extensions[0];
  const name = extensionOf(file.name) || !usual ? file.name : `${file.name}.${usual}`;
  download(name.replace(/.*\//, ""), file.text.replaceAll("\n", file.lineEnd ?? "\n"));
}

async function read(file: File, mostBytes: number): Promise<ProjectFile> {
  if (file.size > mostBytes) throw new Error(`it has more than ${mostBytes >> 20} MiB`);
  // Unlike `file.text()`, this follows the byte-order mark of UTF-16.
  const reader = new FileReader();
  reader.readAsText(file);
  await new Promise((resolve) => (reader.onloadend = resolve));
  if (typeof reader.result !== "string") throw new Error("it is a folder, or the browser may not read it");
  if (reader.result.includes("\0")) throw new Error("it is no text, or it is UTF-16 without a byte-order mark");
  return projectFile(file.name, reader.result);
}

/** A file of the same name stays, under another. */
export function addFiles(session: Session, added: ProjectFile[]): void {
  const { files } = session.project;
  if (files.length + added.length > MOST_FILES) return notify(`At most ${MOST_FILES} files can be open together.`);
  for (const file of added) {
    const old = files.find((one) => one.name === file.name);
    let spare = file.name;
    while (files.some((one) => one.name === spare)) spare += ".old";
    if (old) old.name = spare;
    files.push(file);
  }
  session.changed(files.length - 1);
}

/** Lexers and answers join the open grammar. Anything else begins a project, unless `joins` is set. */
async function openFiles(session: Session, given: File[], joins = false): Promise<void> {
  if (given.length > MOST_FILES) return notify(`At most ${MOST_FILES} files can be open together.`);
  session.about = await session.engine.ask("about", {});
  const [files, failures]: [ProjectFile[], string[]] = [[], []];
  for (const file of given) {
    await read(file, session.about.mostBytes).then(
      (one) => files.push(one),
      (error: Error) => failures.push(`${file.name} cannot be read: ${error.message.replace(/\.$/, "")}.`),
    );
  }
  const garbled = files.filter((file) => file.text.includes("\uFFFD"));
  failures.push(
    ...garbled.map(
      ({ name }) => `${name} is not UTF-8, so some of its characters became \uFFFD. Save it as UTF-8 to keep them.`,
    ),
  );
  if (failures.length > 0) notify(failures.join(" "));
  if (files.length === 0) return;
  if (joins || files.every((file) => session.isCompanion(file))) return addFiles(session, files);
  // Of a grammar in several files, the main one is mostly the largest that is not only a lexer.
  const rank = (file: ProjectFile): number =>
    session.isCompanion(file) ? 3 : !session.isNamedAsGrammar(file) ? 2 : Number(/\blexer\s+grammar\b/.test(file.text));
  files.sort((one, other) => rank(one) - rank(other) || other.text.length - one.text.length);
  session.visit({ id: newId(), project: projectOf(files), edited: Date.now() });
}

export function pickFiles(session: Session, joins = false): void {
  const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  picker.addEventListener("change", () => void openFiles(session, [...(picker.files ?? [])], joins));
  picker.click();
}

export function acceptDrops(session: Session): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  window.addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  window.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    void openFiles(session, [...(event.dataTransfer?.files ?? [])]);
  });
}
