// The host of a page inside an editor or another page, with which it exchanges messages.

import { typed } from "workbench/address.js";
import { followCursor } from "workbench/frame.js";
import { readChoices, writeChoices } from "workbench/model/choices.js";
import { causesOf } from "workbench/model/report.js";
import { button } from "workbench/parts/dom.js";
import { choices, choose, jump, report, restore, showProblem, showReport } from "workbench/state.js";
import { themeButton } from "workbench/theme.js";

/** @import { Cause } from "workbench/model/report.js" */
/** @import { Choices, ConflictPlace, Engine, EngineAnswer, Host, HostMessage, ReportData } from "workbench/types.js" */

/**
 * @typedef {object} Webview
 * @property {(message: object) => void} postMessage
 * @property {() => Record<string, string> | undefined} getState
 * @property {(state: Record<string, string>) => void} setState
 */

/** @type {Map<number | undefined, { resolve: (answer: EngineAnswer) => void, reject: (error: Error) => void }>} */
const questions = new Map();
let questionCount = 0;
/** @type {ConflictPlace | undefined} It waits for the data of the file's own start symbol and methods. */
let wantedConflict;

/** The browser's history belongs to the page around this one, so this one keeps its own. */
class Trail {
  /** @type {Choices[][]} The places behind, and those ahead. */
  places = [[], []];
  buttons = ["Back", "Forward"].map((title, way) =>
    button(".icon", "←→"[way], () => this.walk(way), { title, "aria-label": title, "aria-disabled": "true" }),
  );

  constructor() {
    window.addEventListener("keydown", (event) => {
      const way = event.altKey ? ["ArrowLeft", "ArrowRight"].indexOf(event.key) : -1;
      if (way < 0 || (event.target instanceof Element && event.target.matches("input, textarea"))) return;
      event.preventDefault();
      this.walk(way);
    });
  }

  leave() {
    this.places = [[...this.places[0], { ...choices }], []];
    this.update();
  }

  /** @param {number} way */
  walk(way) {
    const next = this.places[way].pop();
    if (!next) return;
    this.places[1 - way].push({ ...choices });
    this.update();
    restore({ ...next, ...(next.view !== "parse" && typed(choices)) });
  }

  update() {
    this.buttons.forEach((one, way) => (one.ariaDisabled = String(this.places[way].length === 0)));
  }
}

/** Shows the cause with the wanted number, or the nearest one: of the wanted method, unless another has a nearer one. */
function openWantedConflict() {
  if (!wantedConflict || !report?.subject(choices)) return;
  const { line = 1, column = 1, index, method = report.data.method } = wantedConflict;
  wantedConflict = undefined;
  const tables = [report.ownStart.table(method) ?? [], report.ownStart.tables].flat();
  const distance = (/** @type {Cause} */ { data: { place } }) =>
    Math.abs(place[0] - line) * 1e4 + Math.abs(place[1] - column);
  const all = tables.flatMap(causesOf);
  const found = index ? all.at(index - 1) : all.sort((one, other) => distance(one) - distance(other)).at(0);
  if (!found) return;
  const own = found.table.data.method;
  const state = found.data.states[0] ?? choices.state;
  choose({ method: report.data.checkedMethods.includes(own) ? null : own, cause: found.key, state });
}

/** @param {HostMessage | null} message */
function receive(message) {
  switch (message?.type) {
    case "grammar":
      showReport(typeof message.data === "string" ? JSON.parse(message.data) : message.data);
      return openWantedConflict();
    case "problem":
      return showProblem(message.message);
    case "cursor":
      return followCursor(message.line, message.column);
    case "conflict":
      wantedConflict = message;
      jump({ view: "conflicts", start: null, method: null, cause: null });
      return openWantedConflict();
    case "answer":
      if (message.result) questions.get(message.id)?.resolve(message.result);
      else questions.get(message.id)?.reject(new Error(message.error));
      return void questions.delete(message.id);
  }
}

/**
 * @param {(message: object) => void} send
 * @returns {Engine}
 */
function engineBehind(send) {
  return {
    ask: (request) =>
      new Promise((resolve, reject) => {
        questions.set(++questionCount, { resolve, reject });
        send({ type: "ask", id: questionCount, request });
      }),
    edit: (edits) => send({ type: "edit", edits }),
    save: (name, content) => send({ type: "save", name, content }),
  };
}

/**
 * @param {ReportData} data
 * @returns {Host | undefined} nothing for a page that stands by itself
 */
export function embeddingHost(data) {
  /** @type {Webview | undefined} */
  const webview = Reflect.get(window, "acquireVsCodeApi")?.();
  if (!webview && window.parent === window) return undefined;
  const send = (/** @type {object} */ message) =>
    webview ? webview.postMessage(message) : window.parent.postMessage(message, "*");
  /** @type {Host["request"]} */
  const request = (start, method) => send({ type: "request", start, method });
  const trail = new Trail();
  Object.assign(choices, data.asked, readChoices(webview?.getState() ?? {}));
  window.addEventListener("message", ({ data, source }) => (webview || source === window.parent) && receive(data));
  queueMicrotask(() => {
    send({ type: "ready" });
    if (!report?.subject(choices)) request(choices.start, choices.method);
  });
  return {
    chose(next, isJump) {
      if (isJump) trail.leave();
      webview?.setState(writeChoices(next));
    },
    reveal: (rule, [line, column, endLine, endColumn]) =>
      send({ type: "reveal", rule, line, column, endLine, endColumn }),
    request,
    engine: data.asked ? engineBehind(send) : undefined,
    buttons: webview ? trail.buttons : [...trail.buttons, themeButton()],
  };
}
