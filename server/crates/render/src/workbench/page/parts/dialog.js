// A modal dialog.

import { button, furnished, html } from "workbench/parts/dom.js";

/**
 * @param {string} title
 * @param {HTMLElement[]} children
 */
export function showDialog(title, children) {
  const dialog = furnished(document.createElement("dialog"), { "aria-label": title });
  const close = button(".icon", "×", () => dialog.close(), { "aria-label": "Close" });
  dialog.append(html("div.dialog", [html("div.dialog-head", [html("h2", title), close]), ...children]));
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("mousedown", ({ target }) => target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
