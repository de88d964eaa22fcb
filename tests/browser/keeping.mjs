// What the playground keeps: text across reloads, files, and share links.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { SITE, downloaded, drop, editorText, firstVisit, paste, press, settled, visit } from "./site.mjs";
import { context, openTab, page, texts, write } from "./support.mjs";

const OWN = "Mine -> x Mine | ε";
/** As version 1 of the format wrote them. Later versions must open them, so they are never to be changed. */
const STORED = JSON.parse(fs.readFileSync("tests/cases/stored/playground-1.json", "utf8"));

/** @param {unknown} project */
function linkTo(project) {
  return `${SITE}#v1.${deflateSync(JSON.stringify(project)).toString("base64url")}`;
}

async function assertShowsStoredProject() {
  await page.waitForSelector("#outcome .accepted");
  assert.deepEqual(await texts("#files .file"), ["sums.y", "sums.l"]);
  assert.equal(await editorText(), STORED.grammar);
  assert.deepEqual([await page.inputValue("#method"), await page.inputValue("#input")], ["slr", "12 + 3"]);
  assert.deepEqual(await texts("[aria-selected=true]"), ["Parse"]);
}

test("the text survives a reload, and another tab follows it", async () => {
  await firstVisit();
  await paste(OWN);
  await openTab("sets");
  await page.reload();
  await settled();
  assert.deepEqual([await editorText(), await texts("[aria-selected=true]")], [OWN, ["Sets"]]);
  const other = await context.newPage();
  await other.goto(SITE);
  await settled(other);
  assert.equal(await editorText(other), OWN);
  await paste("Changed -> y");
  await other.locator(".cm-line", { hasText: "Changed -> y" }).waitFor();
  await other.close();
});

test("a link holds grammar, input, method and view, and leaves the visitor's own text", async () => {
  await firstVisit();
  await drop(write("sums.y", STORED.grammar), write("sums.l", STORED.lexer));
  await page.selectOption("#method", "slr");
  await openTab("parse");
  await page.fill("#input", "12 + 3");
  await press("Share");
  const link = await page.inputValue("#link");

  await firstVisit();
  await paste(OWN);
  await visit(link);
  await assertShowsStoredProject();
  await paste("Edited -> z");
  await press("Open");
  await page.click(".own .choice:has-text('Mine')");
  assert.equal(await editorText(), OWN);
  await page.goBack();
  await page.locator(".cm-line", { hasText: "Edited" }).waitFor();
});

test("a link and a browser's storage of format 1 open", async () => {
  await firstVisit();
  await visit(`${SITE}#${STORED.fragment}`);
  await assertShowsStoredProject();
  // As a mail program hands it over.
  await visit(`${SITE}#${STORED.fragment.slice(0, 60)}%0D%0A${STORED.fragment.slice(60)}).`);
  await assertShowsStoredProject();
  await page.evaluate((entries) => Object.assign(localStorage, entries), STORED.storage);
  await visit();
  await assertShowsStoredProject();
});

test("a damaged, newer or oversized link gives a message, and changes nothing", async () => {
  await firstVisit();
  await paste(OWN);
  const { fragment } = STORED;
  for (const [link, message] of [
    [`${SITE}#${fragment.slice(0, -9)}`, /damaged/],
    [`${SITE}#${fragment.slice(0, 50)}${fragment[50] === "A" ? "B" : "A"}${fragment.slice(51)}`, /damaged/],
    [linkTo({ files: [{ name: 1 }] }), /damaged/],
    [`${SITE}#v1.${".".repeat(1_000_000)}a`, /damaged/],
    [linkTo({ files: Array(201).fill({ name: "a", text: "" }) }), /at most 200 files/],
    [`${SITE}#v7.abc`, /format 7/],
    [linkTo({ files: [{ name: "a", text: "a".repeat(17 << 20) }] }), /at most 16 MiB/],
  ]) {
    await visit(link);
    assert.match(await page.innerText("#notice"), message);
    assert.equal(await editorText(), OWN);
  }
});

test("text from a link stays text", async () => {
  const markup = `"><img src=x onerror=alert(1)>`;
  const names = [
    "view",
    "start",
    "method",
    "rule",
    "cause",
    "example",
    "search",
    "filter",
    "input",
    "answer",
    "task",
    "levels",
    "state",
  ];
  const choices = Object.fromEntries(names.map((name) => [name, markup]));
  await visit(linkTo({ files: [{ name: markup, text: "S -> a", dialect: markup }], choices }));
  assert.ok((await page.innerText("#absence")).includes(markup));
  await press("Go back to the default start symbol and method");
  await page.waitForSelector(".summary");
  assert.deepEqual(await texts("#files .file, #name"), [markup, markup]);
  for (const view of ["grammar", "automaton", "parse", "marking"]) await openTab(view);
  await settled();
  assert.equal(await page.locator("#panes img").count(), 0);
});

test("a file is read in UTF-16 too, and is saved with its own line ends", async () => {
  await firstVisit();
  const text = "S → a S\r\n  | ε\r\n";
  await drop(write("windows.bnf", Buffer.from(`\uFEFF${text}`, "utf16le")));
  assert.equal(await editorText(), text.replaceAll("\r", ""));
  assert.deepEqual(await downloaded(() => press("Save")), { name: "windows.bnf", text });
});
