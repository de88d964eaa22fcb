// A grammar with the files beside it and the user's choices. Share links and the browser's storage hold it as JSON,
// in version 1 of the format that docs/playground.md describes.

export interface ProjectFile {
  name: string;
  /** Its lines end in LF. */
  text: string;
  /** Chosen by the user. */
  dialect?: string;
  /** As it was opened, where that is not LF. */
  lineEnd?: string;
}

export interface Project {
  files: ProjectFile[];
  /** The index of the file that the workbench shows. */
  grammar: number;
  choices: Record<string, unknown>;
}

export const MOST_FILES = 200;

export class TooManyFiles extends Error {}

export function projectFile(name: string, text: string): ProjectFile {
  return { name, text: text.replace(/\r\n?/g, "\n"), lineEnd: /^[^\r\n]*(\r\n?)/.exec(text)?.[1] };
}

export function projectOf(files: ProjectFile[]): Project {
  return { files, grammar: 0, choices: {} };
}

export function extensionOf(name: string): string {
  return /\.([^./]+)$/.exec(name)?.[1] ?? "";
}

function fields(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function readFile(value: unknown): ProjectFile {
  const { name, text, dialect, lineEnd } = fields(value);
  if (typeof name !== "string" || typeof text !== "string") throw new Error("a file has no name or no text");
  const file = { ...projectFile(name, text), dialect: typeof dialect === "string" ? dialect : undefined };
  return lineEnd === "\r\n" || lineEnd === "\r" ? { ...file, lineEnd } : file;
}

/** Throws if the value is no project. */
export function readProject(value: unknown): Project {
  const { files, grammar, choices } = fields(value);
  if (!Array.isArray(files) || files.length === 0) throw new Error("there is no file");
  if (files.length > MOST_FILES) throw new TooManyFiles(`there are more than ${MOST_FILES} files`);
  const isIndex = typeof grammar === "number" && grammar in files;
  return { files: files.map(readFile), grammar: isIndex ? grammar : 0, choices: fields(choices) };
}
