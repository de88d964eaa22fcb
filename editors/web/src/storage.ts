// Projects in the browser's storage, each under a key of its own, so that opening one never replaces another.
// One that the visitor has only looked at lasts as long as its tab.

import { type Project, readProject } from "./project";

const PREFIX = "gramlens/1/";

export interface Kept {
  id: string;
  project: Project;
  /** When the visitor last changed it; absent if never. */
  edited?: number;
}

export function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

export function keyOf(id: string): string {
  return PREFIX + id;
}

/** A browser may forbid storage, or have no room left. */
export function attempt<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export function load(id: string): Kept | undefined {
  return attempt(() => {
    const value = JSON.parse(
      localStorage.getItem(keyOf(id)) ?? sessionStorage.getItem(keyOf(id)) ?? "",
    ) as Partial<Kept>;
    return { id, project: readProject(value), edited: typeof value.edited === "number" ? value.edited : undefined };
  });
}

/** Returns whether it could. */
export function keep({ id, project, edited }: Kept): boolean {
  const store = (): true => {
    (edited ? localStorage : sessionStorage).setItem(keyOf(id), JSON.stringify({ ...project, edited }));
    if (edited) sessionStorage.removeItem(keyOf(id));
    return true;
  };
  return attempt(store) ?? false;
}

export function forget(id: string): void {
  localStorage.removeItem(keyOf(id));
}

/** The visitor's own, the latest first. */
export function allKept(): Kept[] {
  const keys = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PREFIX));
  return keys
    .flatMap((key) => load(key.slice(PREFIX.length)) ?? [])
    .sort((one, other) => (other.edited ?? 0) - (one.edited ?? 0));
}
