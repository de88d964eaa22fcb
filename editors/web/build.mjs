// Bundles the site: node build.mjs ENGINE.wasm.xz FOLDER

import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

import { licences, notices } from "../notices.mjs";

const [engine, folder] = process.argv.slice(2).map((one) => path.resolve(one));
const repository = path.resolve(import.meta.dirname, "../..");
const source = path.join(import.meta.dirname, "src");
/** @satisfies {import("esbuild").BuildOptions} */
const common = {
  absWorkingDir: repository,
  bundle: true,
  minify: true,
  metafile: true,
  target: ["chrome117", "firefox119", "safari17"],
};

// The page starts its workers from this text, so that it needs the network no more once it has loaded.
const worker = await build({ ...common, entryPoints: [path.join(source, "worker.ts")], write: false });

fs.rmSync(folder, { recursive: true, force: true });
const { metafile } = await build({
  ...common,
  entryPoints: [path.join(source, "main.ts"), path.join(source, "playground.css")],
  outdir: folder,
  entryNames: "[name]-[hash]",
  format: "esm",
  alias: { "engine.wasm.xz": engine, grammars: path.join(repository, "grammars") },
  loader: { ".xz": "file" },
  define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
});

const outputs = Object.keys(metafile.outputs).map((file) => path.basename(file));
const named = (/** @type {string} */ extension) => outputs.find((file) => file.endsWith(extension)) ?? "";
const icon = path.join(import.meta.dirname, "../vscode/icon.svg");
// A browser would fetch the tab's icon again whenever the address changes.
const iconData = `data:image/svg+xml;base64,${fs.readFileSync(icon, "base64")}`;
const page = fs.readFileSync(path.join(source, "index.html"), "utf8").replace("ICON", iconData);
fs.writeFileSync(
  path.join(folder, "index.html"),
  page.replace(/BUILT(\.\w+)/g, (_, extension) => named(extension)),
);
fs.copyFileSync(icon, path.join(folder, "icon.svg"));
const own = `gramlens is under the MIT licence or the Apache License 2.0, as you choose.\n\n${licences(repository)}`;
fs.writeFileSync(path.join(folder, "NOTICES.txt"), `${own}\n${notices("playground", [metafile, worker.metafile])}`);
console.log(`built ${path.relative(".", folder)}`);
