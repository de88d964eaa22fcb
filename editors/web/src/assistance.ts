// Hover and quick fixes in the editor.

import { forEachDiagnostic } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Panel, showPanel, type Tooltip } from "@codemirror/view";
import { micromark } from "micromark";
import { button, html, parsed } from "workbench/parts/dom.js";
import { prose, sentence } from "workbench/parts/message.js";
import type { Child } from "workbench/types.js";

import { applyEdits } from "./editor";
import type { Engine } from "./engine";
import type { Action, Actions, Range } from "./protocol";

const setFixPanel = StateEffect.define<Range | null>();

function diagnosedRanges(view: EditorView): Range[] {
  const ranges: Range[] = [];
  forEachDiagnostic(view.state, (_, from, to) => ranges.push([from, to]));
  return ranges;
}

/** Lists the fixes at the cursor, or else those of the next line that has findings. */
export function openFixes(view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  const [all, line] = [diagnosedRanges(view), view.state.doc.lineAt(from)];
  const isTouched = all.some((range) => range[0] <= to && from <= range[1]);
  const next = isTouched ? undefined : (all.find((range) => range[1] >= line.from) ?? all.at(0));
  const beside = all.findLast((range) => next && range[0] <= view.state.doc.lineAt(next[0]).to);
  const [anchor, head] = next && beside ? [next[0], Math.max(next[1], beside[1])] : [from, to];
  view.dispatch({ selection: { anchor, head }, scrollIntoView: true, effects: setFixPanel.of([anchor, head]) });
  return true;
}

function actionButtons(view: EditorView, actions: Action[]): HTMLElement[] {
  return actions.map(({ title, edits }) =>
    button(".action-choice", prose(title), () => {
      applyEdits(view, edits);
      view.focus();
    }),
  );
}

function fixPanel(view: EditorView, search: Promise<Actions>): Panel {
  const close = (): void => {
    view.dispatch({ effects: setFixPanel.of(null) });
    view.focus();
  };
  const list = html("div.action-list", html("p.note", "Searching for fixes…"));
  const head = html("div.dialog-head", [
    html("h3", "Quick fixes"),
    button(".icon", "×", close, { "aria-label": "Close" }),
  ]);
  const dom = html("div.fix-panel", [head, list]);
  const show = (children: Child[]): void => {
    list.replaceChildren(html("div", children));
    list.querySelector("button")?.focus();
  };
  search.then(
    ({ fixes, rewrites, skipped }) =>
      show([
        ...actionButtons(view, fixes),
        fixes.length === 0 && html("p.note", "No checked fix was found here."),
        skipped && html("p.note", sentence(skipped)),
        rewrites.length > 0 && html("h3", "Rewrites"),
        ...actionButtons(view, rewrites),
      ]),
    (error: Error) => show([html("p.note", sentence(error.message))]),
  );
  dom.addEventListener("keydown", (event) => {
    const buttons = [...list.querySelectorAll("button")];
    const at = buttons.findIndex((one) => one === document.activeElement);
    const next = { ArrowDown: (at + 1) % buttons.length, ArrowUp: at - 1 }[event.key];
    if (event.key === "Escape") close();
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next)?.focus();
  });
  return { dom };
}

/** `activeFile` gives nothing for a file that is not analysed. */
export function assistance(engine: Engine, activeFile: () => number | undefined): Extension {
  const search = ([from, to]: Range): Promise<Actions> => {
    const file = activeFile();
    return file === undefined
      ? Promise.reject(new Error("this file is no grammar"))
      : engine.ask("fixes", { file, from, to });
  };
  const hover = async (view: EditorView, offset: number): Promise<Tooltip | null> => {
    const file = activeFile();
    const card = file === undefined ? null : await engine.ask("hover", { file, offset }).catch(() => null);
    const diagnosed = diagnosedRanges(view).find(([from, to]) => from <= offset && offset <= to);
    const range = card?.range ?? diagnosed;
    if (!range) return null;
    const fixes = html("div.action-list");
    // micromark escapes any HTML in the Markdown.
    const dom = html("div.hover", [fixes, card && html("div.markdown", parsed(micromark(card.markdown)))]);
    const found = diagnosed && search([offset, offset]).catch(() => undefined);
    void found?.then((actions) => fixes.append(...actionButtons(view, actions?.fixes ?? [])));
    return { pos: range[0], end: range[1], create: () => ({ dom }) };
  };
  const panel = StateField.define<((view: EditorView) => Panel) | null>({
    create: () => null,
    update(open, { effects, docChanged, selection }) {
      const range = effects.find((effect) => effect.is(setFixPanel))?.value;
      if (range) return (view) => fixPanel(view, search(range));
      return range === null || docChanged || selection ? null : open;
    },
    provide: (field) => showPanel.from(field),
  });
  return [hoverTooltip(hover, { hideOnChange: true }), panel, keymap.of([{ key: "Mod-.", run: openFixes }])];
}
