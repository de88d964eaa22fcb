// Light or dark: as the system is, until the user says otherwise.

import { button } from "workbench/parts/dom.js";

/**
 * @param {boolean | null} chosen
 * @param {(isDark: boolean) => void} onChoice
 */
export function themeButton(chosen = null, onChoice = () => {}) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => document.body.classList.toggle("dark", chosen ?? system.matches);
  const toggle = () => {
    chosen = !(chosen ?? system.matches);
    onChoice(apply());
  };
  system.addEventListener("change", apply);
  apply();
  return button(".icon", "◐", toggle, { id: "theme", title: "Light or dark", "aria-label": "Light or dark" });
}
