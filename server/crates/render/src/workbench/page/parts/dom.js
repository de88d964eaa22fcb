// Making elements. Text from a grammar only ever becomes text nodes.

/** @import { Child } from "workbench/types.js" */

/**
 * Gives an element attributes and children, and skips those that are false.
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number | false>} attributes
 * @param {Child[]} children
 */
export function furnished(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/**
 * @param {string} tag a name, with any classes after dots
 * @param {Child | Child[]} children
 * @param {Record<string, string | number | false>} attributes
 */
export function html(tag, children = [], attributes = {}) {
  const [name, ...classes] = tag.split(".").filter(Boolean);
  const element = document.createElement(name);
  return furnished(element, { class: classes.join(" ") || false, ...attributes }, [children].flat());
}

/**
 * @param {string} name
 * @param {Record<string, string | number | false>} attributes
 * @param {Child[]} children
 */
export function svg(name, attributes, children = []) {
  return furnished(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

/**
 * @param {string} classes each after a dot
 * @param {Child | Child[]} children
 * @param {() => void} action
 * @param {Record<string, string | number | false>} attributes
 */
export function button(classes, children, action, attributes = {}) {
  const element = html(`button${classes}`, children, { type: "button", ...attributes });
  element.addEventListener("click", action);
  return element;
}

/** @param {string} markup SVG or HTML that the engine wrote, with the grammar's text escaped */
export function parsed(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return template.content;
}

/**
 * A form control that reports each change of its value.
 * @template {"input" | "select" | "textarea"} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | false>} attributes
 * @param {(control: HTMLElementTagNameMap[Tag]) => void} onInput
 */
export function control(tag, attributes, onInput) {
  const element = furnished(document.createElement(tag), attributes);
  element.addEventListener("input", () => onInput(element));
  return element;
}

/** For a field that holds a grammar's text. */
export const VERBATIM = { spellcheck: "false", autocomplete: "off", autocapitalize: "off", autocorrect: "off" };

/**
 * Leaves the caret alone where the value is there already.
 * @param {{ value: string }} field
 * @param {string} value
 */
export function setValue(field, value) {
  if (field.value !== value) field.value = value;
}

/** @type {WeakMap<Element, unknown[]>} */
const filledFrom = new WeakMap();

/**
 * Builds an element's content again, unless it was last built from the same things.
 * @param {HTMLElement} element
 * @param {unknown[]} sources
 * @param {() => Child[]} build
 * @returns {boolean} whether it did
 */
export function fill(element, sources, build) {
  if (filledFrom.get(element)?.every((source, index) => source === sources[index])) return false;
  filledFrom.set(element, sources);
  const hadFocus = element.contains(document.activeElement);
  element.replaceChildren();
  furnished(element, {}, build());
  if (hadFocus) {
    if (!element.hasAttribute("tabindex")) element.tabIndex = -1;
    element.focus({ preventScroll: true });
  }
  return true;
}

/**
 * Gives a class to just those elements that pass a test.
 * @param {Iterable<Element>} elements
 * @param {string} name
 * @param {(data: DOMStringMap) => boolean} test
 * @returns {Element | undefined} the first that has it and did not before
 */
export function classify(elements, name, test) {
  let gained;
  for (const element of elements) {
    const passes = test(/** @type {HTMLElement} */ (element).dataset);
    if (passes && !element.classList.contains(name)) gained ??= element;
    element.classList.toggle(name, passes);
  }
  return gained;
}

/**
 * Scrolls one box, and not the page around it, so that an element is in view.
 * @param {HTMLElement} box
 * @param {Element | null | undefined} element
 */
export function scrollWithin(box, element) {
  if (!element) return;
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  const headings = 64;
  if (inner.top < outer.top + headings || inner.bottom > outer.bottom - 16) {
    box.scrollTop += inner.top - outer.top - Math.max(8, (outer.height - inner.height) / 2);
  }
  if (inner.width < outer.width && (inner.left < outer.left + headings || inner.right > outer.right - 16)) {
    box.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  }
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * The first few at once, and the others when asked for.
 * @template T
 * @param {T[]} entries
 * @param {number} most
 * @param {(entry: T) => HTMLElement} draw
 * @returns {Child[]}
 */
export function folded(entries, most, draw) {
  if (entries.length <= most + 1) return entries.map(draw);
  const more = button(".link.more", `${entries.length - most} more`, () => {
    const next = html("div", folded(entries.slice(most), most * 10, draw));
    const first = next.querySelector("button");
    more.replaceWith(...next.childNodes);
    first?.focus();
  });
  return [...entries.slice(0, most).map(draw), more];
}

/**
 * At most `most` consecutive entries, with the one at `centre` near their middle.
 * @template T
 * @param {T[]} entries
 * @param {number} centre
 * @param {number} most
 */
export function around(entries, centre, most) {
  const first = Math.max(0, Math.min(centre - (most >> 1), entries.length - most));
  return entries.slice(first, first + most);
}

/** @param {number} length */
export function upTo(length) {
  return Array.from({ length }, (_, index) => index);
}
