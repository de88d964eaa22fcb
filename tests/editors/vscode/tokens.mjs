// Colours a text as VS Code does, with the extension's TextMate grammars and VS Code's own for C, C++ and Java.

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

import { folderOnPath } from "./editor.mjs";

const require = createRequire(import.meta.url);

function builtInExtensions() {
  const prefix = path.dirname(path.dirname(fs.realpathSync(path.join(folderOnPath("code-server"), "code-server"))));
  const conda = path.join(prefix, "share/code-server");
  return path.join(fs.existsSync(conda) ? conda : prefix, "lib/vscode/extensions");
}

const manifests = [
  require.resolve("../../../editors/vscode/package.json"),
  ...["cpp", "java"].map((name) => path.join(builtInExtensions(), name, "package.json")),
];

/** @type {Map<string, string>} */
const files = new Map();
for (const manifest of manifests) {
  for (const grammar of require(manifest).contributes.grammars) {
    files.set(grammar.scopeName, path.join(path.dirname(manifest), grammar.path));
  }
}

await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => (files.has(scope) ? require(String(files.get(scope))) : null),
});

/**
 * @param {string} dialect
 * @param {string} text
 * @returns {Promise<{text: string, line: number, scopes: string[]}[]>}
 */
export async function tokens(dialect, text) {
  const grammar = await registry.loadGrammar(`source.gramlens.${dialect}`);
  if (!grammar) {
    throw new Error(`no grammar for ${dialect}`);
  }
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((source, line) => {
    const result = grammar.tokenizeLine(source, stack);
    stack = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({ text: source.slice(startIndex, endIndex), line, scopes }));
  });
}
