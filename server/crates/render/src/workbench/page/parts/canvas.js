// A picture in a box that scrolls, so that it cannot get lost, and that zooms with buttons, keys and the wheel.

import { button, fill, html, svg } from "workbench/parts/dom.js";

/** @import { Child } from "workbench/types.js" */

const MOST_SCALE = 3;
/** A picture is not enlarged further to fill its box. */
const MOST_FITTED = 1.3;

export class Canvas {
  /** @type {number | null} `null` until the user zooms. */
  chosenScale = null;
  scale = 1;

  /**
   * @param {string} id
   * @param {string} label
   * @param {number} leastFitted a picture opens no smaller, so that its text can be read
   */
  constructor(id, label, leastFitted) {
    this.leastFitted = leastFitted;
    this.stage = html("div.stage");
    const help = `${label}. Arrow keys scroll, plus and minus zoom, and 0 fits it.`;
    this.box = html("div.canvas", this.stage, { id, tabindex: 0, role: "group", "aria-label": help });
    this.tools = html("span.zoom", [
      button(".icon", "−", () => this.zoom(this.scale / 1.25), { "aria-label": "Zoom out" }),
      button(".icon", "+", () => this.zoom(this.scale * 1.25), { "aria-label": "Zoom in" }),
      button(".quiet", "Fit", () => this.fit()),
    ]);
    this.box.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.box.addEventListener("keydown", (event) => this.onKey(event));
    this.box.addEventListener("pointerdown", (event) => this.onPress(event));
    new ResizeObserver(() => this.show()).observe(this.box, { box: "border-box" });
  }

  get picture() {
    return this.stage.querySelector("svg");
  }

  /** The scale at which all of the picture is in the box. */
  get fitted() {
    const { width = 1, height = 1 } = this.picture?.viewBox.baseVal ?? {};
    return Math.min((this.box.offsetWidth - 2) / width, (this.box.offsetHeight - 2) / height, MOST_FITTED);
  }

  /**
   * Like `fill`, and a new picture stands where the old one stood.
   * @param {unknown[]} sources
   * @param {() => Child[]} build
   */
  put(sources, build) {
    const { scrollLeft, scrollTop } = this.box;
    const isNew = fill(this.stage, sources, build);
    if (isNew) {
      this.resize();
      this.box.scrollTo(scrollLeft, scrollTop);
    }
    return isNew;
  }

  resize() {
    const { picture } = this;
    if (!picture || this.box.offsetWidth === 0) return;
    this.scale = this.chosenScale ?? Math.max(this.fitted, this.leastFitted);
    const { width, height } = picture.viewBox.baseVal;
    Object.assign(picture.style, { width: `${width * this.scale}px`, height: `${height * this.scale}px` });
  }

  /** Turns to what is selected. */
  show() {
    this.resize();
    this.bringIntoView(this.stage.querySelector(".node.selected, .twig.lit"));
    this.showSomething();
  }

  fit() {
    this.zoom(this.fitted);
    if (this.fitted >= this.leastFitted) this.chosenScale = null;
  }

  /**
   * The point at `x` and `y` in the box stays where it is.
   * @param {number} scale
   */
  zoom(scale, x = this.box.clientWidth / 2, y = this.box.clientHeight / 2) {
    const { picture, box, scale: old } = this;
    if (!picture) return;
    const [outer, before] = [box.getBoundingClientRect(), picture.getBoundingClientRect()];
    this.chosenScale = Math.min(Math.max(scale, Math.min(this.fitted, 0.5)), MOST_SCALE);
    this.resize();
    const [after, growth] = [picture.getBoundingClientRect(), this.scale / old];
    const [across, down] = [outer.left + x, outer.top + y];
    box.scrollBy(
      after.left + (across - before.left) * growth - across,
      after.top + (down - before.top) * growth - down,
    );
    this.showSomething();
  }

  /** Much of a tree is empty space, so where no node is in view this turns to the nearest. */
  showSomething() {
    const outer = this.box.getBoundingClientRect();
    let [nearest, least] = [/** @type {Element | null} */ (null), Infinity];
    for (const node of this.stage.querySelectorAll(".node, .twig:not(.unborn)")) {
      const inner = node.getBoundingClientRect();
      const across = Math.abs(inner.left + inner.right - outer.left - outer.right) / outer.width;
      const distance = Math.max(across, Math.abs(inner.top + inner.bottom - outer.top - outer.bottom) / outer.height);
      if (distance < 1) return;
      if (distance < least) [nearest, least] = [node, distance];
    }
    this.bringIntoView(nearest);
  }

  /** @param {Element | null | undefined} element */
  bringIntoView(element) {
    if (!element) return;
    const [outer, inner] = [this.box.getBoundingClientRect(), element.getBoundingClientRect()];
    const { clientWidth, clientHeight } = this.box;
    const shift = (/** @type {number} */ start, /** @type {number} */ size, /** @type {number} */ room) =>
      start >= 0 && start + size <= room ? 0 : start - Math.max(8, (room - size) / 2);
    this.box.scrollBy(
      shift(inner.left - outer.left, inner.width, clientWidth),
      shift(inner.top - outer.top, inner.height, clientHeight),
    );
  }

  /** @param {WheelEvent} event a pinch on a trackpad also has `ctrlKey` */
  onWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = this.box.getBoundingClientRect();
    const pixels = Math.max(-40, Math.min(event.deltaY, 40));
    this.zoom(this.scale * Math.exp(-pixels / 200), event.clientX - left, event.clientY - top);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const factor = { "+": 1.25, "=": 1.25, "-": 0.8, 0: 0 }[event.key];
    if (factor === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (factor) this.zoom(this.scale * factor);
    else this.fit();
  }

  /** @param {PointerEvent} press a finger scrolls by itself */
  onPress(press) {
    if (press.button !== 0 || press.pointerType === "touch" || press.target === this.box) return;
    const drag = new AbortController();
    let last = press;
    const onMove = (/** @type {PointerEvent} */ move) => {
      const [right, down] = [move.clientX - last.clientX, move.clientY - last.clientY];
      // A press that hardly moves is a click, and capturing the pointer would take that from its target.
      if (last === press && Math.hypot(right, down) < 5) return;
      this.box.setPointerCapture(move.pointerId);
      this.box.scrollBy(-right, -down);
      last = move;
    };
    window.addEventListener("pointermove", onMove, { signal: drag.signal });
    for (const end of ["pointerup", "pointercancel"]) {
      window.addEventListener(end, () => drag.abort(), { signal: drag.signal });
    }
  }
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const DRAWN_FONT = "13px 'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";

/** @param {string} text as it is set in a picture that the page draws */
export function textWidth(text) {
  ruler.font = DRAWN_FONT;
  return ruler.measureText(text).width;
}

/**
 * @param {number} width
 * @param {number} height
 * @param {Child[]} children
 */
export function picture(width, height, children) {
  const size = { width: width + 32, height: height + 32, viewBox: `-16 -16 ${width + 32} ${height + 32}` };
  const element = svg("svg", { class: "drawn", ...size }, children);
  element.style.font = DRAWN_FONT;
  return element;
}
