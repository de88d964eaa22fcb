// Builds the .vsix for this platform, with the server inside.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import { licences, notices } from "../notices.mjs";

const USAGE = `Usage: node scripts/package-vscode [SERVER] [--out FOLDER] [--target PLATFORM]

  SERVER    a gramlens binary to pack; without it, the release server is built
  --out     where the .vsix goes (default: dist)
  --target  VS Code's name for the server's platform, such as darwin-arm64 (default: this one)`;

const source = path.dirname(fileURLToPath(import.meta.url));
const repository = path.resolve(source, "../..");
const COPIED = ["package.json", "README.md", "icon.png", "languages", "snippets", "syntaxes", "walkthrough"];

/**
 * Runs a command of fixed words in the repository, through the shell because npm is a script on Windows.
 * @param {string} command
 */
function run(command) {
  const { status, stdout } = spawnSync(command, {
    cwd: repository,
    shell: true,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  if (status !== 0) {
    throw new Error(`\`${command}\` failed`);
  }
  return stdout;
}

/** @returns {string} */
function buildServer() {
  if (process.platform === "linux") {
    return run("scripts/build-release").trim();
  }
  const messages = run("cargo build --release --locked -p gramlens --message-format json-render-diagnostics");
  return messages.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/**
 * Bundles the extension's code, and gathers the licences of all that is in it.
 * @param {string} stage
 */
async function bundle(stage) {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    absWorkingDir: repository,
    entryPoints: [path.join(source, "src/extension.ts")],
    outfile: path.join(stage, "out/extension.js"),
    bundle: true,
    minify: true,
    metafile: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  fs.writeFileSync(path.join(stage, "LICENSE.txt"), licences(repository));
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices("server", [metafile]));
  fs.copyFileSync(path.join(repository, "CHANGELOG.md"), path.join(stage, "CHANGELOG.md"));
}

/**
 * @param {string} server
 * @param {string} target
 * @param {string} folder
 */
async function pack(server, target, folder) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), "gramlens-vsix-"));
  try {
    const program = path.join(stage, "server", target.startsWith("win32") ? "gramlens.exe" : "gramlens");
    fs.cpSync(server, program, { dereference: true });
    fs.chmodSync(program, 0o755);
    for (const name of COPIED) {
      fs.cpSync(path.join(source, name), path.join(stage, name), { recursive: true });
    }
    fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
    await bundle(stage);
    const { version } = JSON.parse(fs.readFileSync(path.join(source, "package.json"), "utf8"));
    const packagePath = path.resolve(folder, `gramlens-${version}-${target}.vsix`);
    fs.mkdirSync(folder, { recursive: true });
    const { createVSIX } = await import("@vscode/vsce");
    await createVSIX({ cwd: stage, packagePath, target, dependencies: false, allowMissingRepository: true });
  } finally {
    fs.rmSync(stage, { recursive: true });
  }
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      out: { type: "string", default: path.join(repository, "dist") },
      target: { type: "string", default: `${process.platform}-${process.arch}` },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    return console.log(USAGE);
  }
  const server = positionals[0] ?? buildServer();
  if (!fs.statSync(server, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(`there is no server at ${server}`);
  }
  if (!fs.existsSync(path.join(repository, "node_modules/@vscode/vsce"))) {
    run("npm ci --no-audit --no-fund");
  }
  await pack(server, values.target, values.out);
}

await main().catch((failure) => {
  console.error(`package-vscode: ${failure.message}`);
  process.exitCode = 1;
});
