// The licence notices of a bundle: those of its Rust crates, and of the npm packages that esbuild put into it.

import fs from "node:fs";
import path from "node:path";

const repository = path.resolve(import.meta.dirname, "..");

/** @param {string} folder */
export function licences(folder) {
  const names = fs.readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  return names.map((name) => fs.readFileSync(path.join(folder, name), "utf8")).join("\n");
}

/**
 * @param {"server" | "playground"} crates
 * @param {import("esbuild").Metafile[]} bundles Their paths are from the repository's root.
 */
export function notices(crates, bundles) {
  const files = bundles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(files.flatMap((file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const packages = [...folders].sort().map((relative) => {
    const folder = path.join(repository, relative);
    const { name, version, license, author } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const text = licences(folder) || `The package has no licence file. Its author is ${author?.name ?? author}.`;
    return `${"=".repeat(80)}\n${license}\n\n- ${name} ${version}, from npm\n\n${text}`;
  });
  return [fs.readFileSync(path.join(repository, `notices/${crates}.txt`), "utf8"), ...packages].join("\n");
}
