// The parts of index.html, the notice at its top, and how its panes are divided.

import { button, html } from "workbench/parts/dom.js";

const LAYOUTS = { editor: "Editor", both: "Both", workbench: "Workbench" };
/** In percent of the window. */
const WIDTH = { least: 15, first: 36, most: 75, step: 3 };

export function part(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export function notify(message: string): void {
  const notice = part("notice");
  notice.replaceChildren(
    html("span.grow", message),
    button(".icon", "×", () => (notice.hidden = true), { "aria-label": "Close" }),
  );
  notice.hidden = false;
}

function setLayout(layout: string): void {
  document.body.dataset.layout = layout;
  for (const one of part("layouts").querySelectorAll("button")) one.ariaPressed = String(one.value === layout);
}

export function showEditor(): void {
  if (document.body.dataset.layout === "workbench") setLayout("both");
}

export function wirePanes(): void {
  part("layouts").append(
    ...Object.entries(LAYOUTS).map(([value, title]) => button("", title, () => setLayout(value), { value })),
  );
  setLayout("both");
  const divider = part("divider");
  const resize = (percent: number): void => {
    divider.ariaValueNow = String(Math.round(Math.min(Math.max(percent, WIDTH.least), WIDTH.most)));
    part("panes").style.setProperty("--editor", `${divider.ariaValueNow}%`);
  };
  resize(WIDTH.first);
  divider.addEventListener("pointerdown", ({ pointerId }) => divider.setPointerCapture(pointerId));
  divider.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) resize((100 * clientX) / innerWidth);
  });
  divider.addEventListener("keydown", ({ key }) => {
    resize(Number(divider.ariaValueNow) + ({ ArrowLeft: -WIDTH.step, ArrowRight: WIDTH.step }[key] ?? 0));
  });
}
