// A list with an entry for each rule, which can be searched. A long one shows a page at a time.

import {
  VERBATIM,
  button,
  classify,
  control,
  counted,
  fill,
  html,
  scrollWithin,
  setValue,
} from "workbench/parts/dom.js";
import { choices, choose, host, jump, redraw, report } from "workbench/state.js";

/** @import { Child } from "workbench/types.js" */

/** @param {string} name */
export function goToRule(name) {
  const head = report?.rules.get(name)?.head;
  if (head) host.reveal(name, head);
  jump({ rule: name, filter: "" });
}

/** @param {string} name */
export function ruleButton(name) {
  if (!report?.rules.has(name)) return html("span.helper", name);
  return button(".link.rule", name, () => goToRule(name), { "data-rule": name });
}

/**
 * The rule of that name, those with that in their names, and those that use such a symbol.
 * @param {string[]} names
 * @param {string} filter
 */
function matching(names, filter) {
  const wanted = filter.trim().toLowerCase();
  if (!wanted) return names;
  const holds = (/** @type {string} */ name) => name.toLowerCase().includes(wanted);
  const tests = [
    (/** @type {string} */ name) => name.toLowerCase() === wanted,
    holds,
    (/** @type {string} */ name) => report?.rules.get(name)?.uses.some(holds),
  ];
  return [...new Set(tests.flatMap((test) => names.filter(test)))];
}

export class RuleList {
  page = 0;
  /** @type {(string | null)[]} The filter and the selected rule for which the page was chosen. */
  pagedFor = [];

  /**
   * @param {HTMLElement} panel
   * @param {number} pageSize
   * @param {Child} tools
   */
  constructor(panel, pageSize, tools) {
    this.pageSize = pageSize;
    const attributes = { type: "search", placeholder: "Rule or symbol", "aria-label": "Search the rules", ...VERBATIM };
    this.search = control("input", attributes, ({ value }) => choose({ filter: value }));
    this.count = html("span.note.grow", [], { role: "status" });
    const turn = (/** @type {number} */ pages) => () => {
      this.page += pages;
      this.sheet.scrollTop = 0;
      redraw();
    };
    this.turners = [button("", "Previous", turn(-1)), button("", "Next", turn(1))];
    this.sheet = html("div.sheet", [], { tabindex: 0 });
    panel.append(html("div.toolbar", [this.search, this.count, ...this.turners, tools]), this.sheet);
  }

  /**
   * @param {unknown} source what the entries are made from
   * @param {string[]} names
   * @param {(names: string[]) => Child[]} build entries that have their rule in `data-name`
   */
  draw(source, names, build) {
    const { filter, rule } = choices;
    const found = matching(names, filter);
    const [pages, selected] = [Math.ceil(found.length / this.pageSize), found.indexOf(rule ?? "")];
    const [isOtherFilter, isOtherRule] = [filter, rule].map((one, index) => one !== this.pagedFor[index]);
    if (isOtherFilter) [this.page, this.sheet.scrollTop] = [0, 0];
    const follows = selected >= 0 && (isOtherRule || (isOtherFilter && !filter));
    if (follows) this.page = Math.floor(selected / this.pageSize);
    [this.pagedFor, this.page] = [[filter, rule], Math.max(0, Math.min(this.page, pages - 1))];
    const first = this.page * this.pageSize;
    const shown = found.slice(first, first + this.pageSize);
    setValue(this.search, filter);
    const range = pages > 1 ? `${first + 1} to ${first + shown.length} of ` : "";
    this.count.textContent = pages > 1 || filter ? range + counted(found.length, "rule") : "";
    this.turners.forEach((turner, way) => {
      turner.hidden = pages <= 1;
      turner.ariaDisabled = String(this.page === way * (pages - 1));
    });
    fill(this.sheet, [source, filter, this.page], () =>
      shown.length ? build(shown) : [html("p.note", "No rule has that in its name or among its symbols.")],
    );
    classify(this.sheet.querySelectorAll("[data-name]"), "selected", ({ name }) => name === rule);
    if (follows) scrollWithin(this.sheet, this.sheet.querySelector(".selected"));
  }
}
