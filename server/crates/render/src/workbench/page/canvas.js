// A picture that can be panned and zoomed with mouse, touch and keys.

class Canvas {
  static LEAST_SCALE = 0.05;
  static MOST_SCALE = 4;
  /** A picture is not enlarged further to fill its box. */
  static MOST_FITTED = 1.25;

  /**
   * @param {string} id
   * @param {number} leastFitted a picture is not shrunk further to fit its box
   */
  constructor(id, leastFitted) {
    this.box = byId(id);
    this.leastFitted = leastFitted;
    this.stage = html("div.stage");
    /** Under which name the camera is kept. */
    this.view = id;
    /** @type {Camera} */
    this.camera = { x: 0, y: 0, scale: 1 };
    const tools = [
      button("", "+", () => this.zoom(1.25), { "aria-label": "Zoom in" }),
      button("", "−", () => this.zoom(0.8), { "aria-label": "Zoom out" }),
      button("", "Fit", () => this.fit()),
    ];
    this.box.append(this.stage, html("div.tools", tools));
    this.box.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.box.addEventListener("keydown", (event) => this.onKey(event));
    this.box.addEventListener("pointerdown", (event) => this.onPress(event));
    this.stage.addEventListener("focusin", ({ target }) => {
      if (target instanceof SVGElement && target.matches(":focus-visible")) this.bringIntoView(target);
    });
    new ResizeObserver(() => this.show()).observe(this.box);
  }

  /**
   * The camera that has the picture in the middle, and shrinks it to fit, but not below a scale.
   * @param {number} leastScale
   */
  fitted(leastScale) {
    const picture = this.stage.querySelector("svg");
    const [width, height] = [this.box.clientWidth, this.box.clientHeight];
    if (!picture || width === 0) return this.camera;
    const [across, down] = [picture.width.baseVal.value, picture.height.baseVal.value];
    const scale = Math.max(Math.min(width / across, height / down, Canvas.MOST_FITTED), leastScale);
    return { x: (width - across * scale) / 2, y: (height - down * scale) / 2, scale };
  }

  /** Uses the user's camera, or else the fitted one; then turns to what is selected. */
  show() {
    const own = choices.cameras[this.view];
    this.aim(own ?? this.fitted(this.leastFitted));
    if (!own) this.bringIntoView(this.stage.querySelector(".node.selected, .twig.lit"));
  }

  /** @param {Camera} camera */
  aim(camera) {
    this.camera = camera;
    this.stage.style.transform = `translate(${camera.x}px, ${camera.y}px) scale(${camera.scale})`;
  }

  /** @param {Camera | undefined} camera */
  keep(camera) {
    choices.cameras[this.view] = camera;
    editor?.setState(choices);
    this.show();
  }

  fit() {
    const whole = this.fitted(0);
    this.keep(whole.scale < this.leastFitted ? whole : undefined);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.keep({ ...this.camera, x: this.camera.x + right, y: this.camera.y + down });
  }

  /** @param {number} factor */
  zoom(factor, x = this.box.clientWidth / 2, y = this.box.clientHeight / 2) {
    const old = this.camera;
    const scale = Math.min(Math.max(old.scale * factor, Canvas.LEAST_SCALE), Canvas.MOST_SCALE);
    this.keep({ x: x - ((x - old.x) * scale) / old.scale, y: y - ((y - old.y) * scale) / old.scale, scale });
  }

  /** @param {Element | null | undefined} element */
  bringIntoView(element) {
    if (!element) return;
    const [outer, inner] = [this.box.getBoundingClientRect(), element.getBoundingClientRect()];
    const isAcross = inner.left >= outer.left && inner.right <= outer.right;
    const isDown = inner.top >= outer.top && inner.bottom <= outer.bottom;
    const x = this.camera.x + (isAcross ? 0 : (outer.left + outer.right - inner.left - inner.right) / 2);
    const y = this.camera.y + (isDown ? 0 : (outer.top + outer.bottom - inner.top - inner.bottom) / 2);
    const camera = { ...this.camera, x, y };
    if (choices.cameras[this.view]) this.keep(camera);
    else this.aim(camera);
  }

  /** @param {WheelEvent} event */
  onWheel(event) {
    event.preventDefault();
    const { left, top } = this.box.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(-pixels / 500), event.clientX - left, event.clientY - top);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.pan(60, 0),
      ArrowRight: () => this.pan(-60, 0),
      ArrowUp: () => this.pan(0, 60),
      ArrowDown: () => this.pan(0, -60),
      "+": () => this.zoom(1.25),
      "=": () => this.zoom(1.25),
      "-": () => this.zoom(0.8),
      0: () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /** @param {PointerEvent} press */
  onPress(press) {
    if (press.button !== 0) return;
    const drag = new AbortController();
    let last = press;
    const onMove = (/** @type {PointerEvent} */ move) => {
      const [right, down] = [move.clientX - last.clientX, move.clientY - last.clientY];
      // A press that hardly moves is a click, and capturing the pointer would take that from its target.
      if (move.pointerId !== press.pointerId || (last === press && Math.hypot(right, down) < 5)) return;
      this.box.setPointerCapture(move.pointerId);
      this.pan(right, down);
      last = move;
    };
    window.addEventListener("pointermove", onMove, { signal: drag.signal });
    for (const end of ["pointerup", "pointercancel"])
      window.addEventListener(end, () => drag.abort(), { signal: drag.signal });
  }
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {string} text as it is set in a picture that the page draws */
function textWidth(text) {
  ruler.font = "13px monospace";
  return ruler.measureText(text).width;
}

/**
 * @param {number} width
 * @param {number} height
 * @param {Child[]} children
 */
function picture(width, height, children) {
  const size = { width: width + 32, height: height + 32, viewBox: `-16 -16 ${width + 32} ${height + 32}` };
  return svg("svg", { class: "drawn", ...size }, children);
}
