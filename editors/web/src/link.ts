// Share links. The fragment is `v1.` and then a project's JSON, compressed as zlib and written as base64url.

import { MOST_FILES, type Project, readProject, TooManyFiles } from "./project";

const MOST_BYTES = 16 << 20;
/** No browser opens a longer address. */
const LONGEST_FRAGMENT = 2_000_000;

class TooLarge extends Error {
  constructor() {
    super(
      `A link holds at most ${MOST_BYTES >> 20} MiB of text, in ${LONGEST_FRAGMENT.toLocaleString("en")} characters.`,
    );
  }
}

export async function fragmentOf(project: Project): Promise<string> {
  const json = new Blob([JSON.stringify(project)]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  if (json.size > MOST_BYTES || base64.length > LONGEST_FRAGMENT) throw new TooLarge();
  return `v1.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The checksum of zlib shows any damage. */
async function unpacked(base64url: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (one) => one.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_BYTES) throw new TooLarge();
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}

/** The error's message is for the visitor. */
export async function projectIn(fragment: string): Promise<Project> {
  if (fragment.length > 2 * LONGEST_FRAGMENT) throw new TooLarge();
  // Mail breaks long lines, and a link often takes in the punctuation of the sentence around it.
  const tidied = fragment.replace(/%(0[9AD]|20)/gi, "").replace(/([.,;:!?)\]'*]|%3E|%22|%60){1,20}$/i, "");
  const [, version, data] = /^v(\d+)\.(.*)$/s.exec(tidied) ?? [];
  if (Number(version) > 1) {
    throw new Error(`This link has format ${version}, which is newer than this playground. It reads format 1.`);
  }
  try {
    return readProject(JSON.parse(await unpacked(version === "1" ? data : "")));
  } catch (cause) {
    if (cause instanceof TooLarge) throw cause;
    if (cause instanceof TooManyFiles) throw new Error(`A link holds at most ${MOST_FILES} files.`, { cause });
    throw new Error("This link is damaged, perhaps cut short when it was copied. Ask its sender for all of it.", {
      cause,
    });
  }
}
