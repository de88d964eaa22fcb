// Copying or downloading a picture or a table, which the engine writes as the command line does.

import { showDialog } from "workbench/parts/dialog.js";
import { button, control, furnished, html } from "workbench/parts/dom.js";
import { messageParts } from "workbench/parts/message.js";
import { choices, host, report } from "workbench/state.js";

/** @import { Engine, EngineRequest } from "workbench/types.js" */
/** @typedef {[format: string, label: string][]} Formats */

/** @type {Formats} */
export const PICTURE = [
  ["svg", "SVG"],
  ["tikz", "LaTeX (TikZ)"],
  ["mermaid", "Markdown (Mermaid)"],
  ["dot", "DOT"],
];
/** @type {Formats} */
export const TABLE = [
  ["markdown", "Markdown"],
  ["latex", "LaTeX"],
  ["html", "HTML"],
  ["text", "Text"],
  ["csv", "CSV"],
];
const MOST_PREVIEWED = 20_000;

/**
 * @param {Engine} engine
 * @param {EngineRequest} request
 */
async function written(engine, request) {
  const answer = await engine.ask({ start: choices.start, ...request });
  if (request.format !== "mermaid") return answer;
  const longest = (answer.content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return { ...answer, content: `${fence}mermaid\n${answer.content}${fence}\n`, extension: "md" };
}

/**
 * @param {Engine} engine
 * @param {string} title
 * @param {EngineRequest} request
 * @param {Formats} formats
 */
function openDialog(engine, title, request, formats) {
  const [preview, status] = [html("pre", [], { tabindex: 0 }), html("div.note", [], { role: "status" })];
  const say = (/** @type {string[]} */ lines) =>
    status.replaceChildren(...lines.flatMap((it) => messageParts(it, "p")));
  let [content, name] = ["", ""];
  const copy = () =>
    void navigator.clipboard.writeText(content).then(
      () => say(["Copied"]),
      () => say(["The browser did not allow copying. Download it instead"]),
    );
  const actions = [button("", "Copy", copy), button(".primary", "Download", () => engine.save(name, content))];
  const load = async (/** @type {string} */ format) => {
    actions.forEach((action) => action.toggleAttribute("disabled", true));
    const answer = await written(engine, { ...request, format }).catch((/** @type {Error} */ error) => error);
    if (format !== picker.value) return;
    say(answer instanceof Error ? [answer.message] : answer.notes);
    content = answer instanceof Error ? "" : answer.content;
    preview.textContent = content.length > MOST_PREVIEWED ? `${content.slice(0, MOST_PREVIEWED)}…` : content;
    if (answer instanceof Error) return;
    name = `${report?.data.name}.${request.view}.${answer.extension}`;
    actions.forEach((action) => action.removeAttribute("disabled"));
  };
  const picker = control("select", { "aria-label": "Format" }, ({ value }) => void load(value));
  furnished(
    picker,
    {},
    formats.map(([value, label]) => html("option", label, { value })),
  );
  showDialog(`Export ${title}`, [html("div.row", [picker, ...actions]), preview, status]);
  picker.focus();
  void load(formats[0][0]);
}

/**
 * Nothing, where there is no engine.
 * @param {string} title such as "the table"
 * @param {() => EngineRequest} request
 * @param {Formats} formats
 */
export function exportButton(title, request, formats, label = "Export") {
  const { engine } = host;
  if (!engine) return null;
  const open = () => openDialog(engine, title, request(), formats);
  return button(".quiet.export", label, open, { "aria-label": `Export ${title}`, "aria-haspopup": "dialog" });
}
