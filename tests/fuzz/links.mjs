// Mutates share links, and the JSON inside them, at random: node tests/fuzz/links.mjs SECONDS [SEED]
// Each must open as a project that can be shared again, or be refused in the playground's own words, within a second.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { build } from "esbuild";

const fromHere = (name) => path.join(import.meta.dirname, name);
const entryPoints = [fromHere("../../editors/web/src/link.ts")];
const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false });
const { fragmentOf, projectIn } = await import(`data:text/javascript;base64,${btoa(outputFiles[0].text)}`);

const { fragment } = JSON.parse(fs.readFileSync(fromHere("../cases/stored/playground-1.json"), "utf8"));
const json = inflateSync(Buffer.from(fragment.slice(3), "base64url")).toString();
const PIECES = [...'{}[]",:.%=-_)\n\0é', "null", "-1", "1e999", "0.5", '"__proto__"', "\\ud800", "\\r", "%0A", "%3E", "v2."];
const VALUES = ["null", "true", "-1", "0.5", "1e999", '""', '"length"', "[]", "{}", "[[]]", '{"__proto__":1}'];

let state = Number(process.argv[3] ?? 1);
const below = (bound) => Math.floor(((state = (state * 48271) % 0x7fffffff) / 0x7fffffff) * bound);
const pick = (all) => all[below(all.length)];

function mutated(text) {
  const [at, length] = [below(text.length), below(30)];
  const [before, part, after] = [text.slice(0, at), text.slice(at, at + length), text.slice(at + length)];
  return pick([
    () => before + after,
    () => before + pick(PIECES) + part + after,
    () => before + part.repeat(2 ** below(8)) + after,
    () => before + pick(PIECES).repeat(2 ** below(18)) + after,
    () => before + (part + after).replace(/:("[^"]*"|\d+|\{[^{}]*\})/, `:${pick(VALUES)}`),
  ])();
}

const [deadline, counts] = [Date.now() + 1000 * Number(process.argv[2]), { opened: 0, refused: 0 }];
while (Date.now() < deadline) {
  const inner = Array.from({ length: below(4) }).reduce(mutated, json);
  const link = Array.from({ length: below(2) }).reduce(mutated, `v1.${deflateSync(inner).toString("base64url")}`);
  const start = performance.now();
  const project = await projectIn(link).catch((error) => assert.match(error.message, /^(This|A) link /, link));
  assert.ok(performance.now() - start < 1000, `slow: ${link.slice(0, 200)}`);
  if (project) {
    assert.equal(typeof project.files[project.grammar].text, "string", link);
    assert.deepEqual((await projectIn(await fragmentOf(project))).files, project.files, link);
  }
  counts[project ? "opened" : "refused"]++;
}
console.log(counts);
