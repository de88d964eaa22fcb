// The start of the single-file page: by itself in a browser, or inside an editor or another page.

import { Address } from "workbench/address.js";
import { embeddingHost } from "workbench/embedding.js";
import { mount } from "workbench/frame.js";
import { choices, restore, showReport } from "workbench/state.js";
import { themeButton } from "workbench/theme.js";

/** @import { Host, ReportData } from "workbench/types.js" */

/** @returns {Host} */
function browserHost() {
  const address = new Address();
  Object.assign(choices, address.read(choices));
  window.addEventListener("popstate", () => restore(address.read(choices)));
  return { chose: (next, isJump) => address.write(next, isJump), reveal() {}, buttons: [themeButton()] };
}

/** @type {ReportData} */
const data = JSON.parse(document.getElementById("report")?.textContent ?? "");
mount(document.body, embeddingHost(data) ?? browserHost());
showReport(data);
document.title = `${data.name} · gramlens`;
document.body.dataset.ready = "";
