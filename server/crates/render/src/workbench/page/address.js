// The choices in the fragment of the page's address, for deep links and for the browser's Back and Forward.

import { FIRST_CHOICES, readChoices, writeChoices } from "workbench/model/choices.js";

/** @import { Choices } from "workbench/types.js" */

/** Browsers refuse to change the address at every key. */
const PAUSE_MS = 300;
const LONGEST_INPUT = 2_000;

/**
 * What the user has typed, which going back to another view must not take away.
 * @param {Choices} choices
 */
export function typed({ input, example, step, recover, answer, task, levels, reveal }) {
  return { input, example, step, recover, answer, task, levels, reveal };
}

/** @param {Choices} choices */
function fragmentOf(choices) {
  const { input, example, step, recover, view } = choices;
  const ofParse = view === "parse" && (input ?? "").length <= LONGEST_INPUT && { input, example, step, recover };
  const written = writeChoices({ ...choices, ...typed(FIRST_CHOICES), ...ofParse });
  return `#${new URLSearchParams({ view, ...written }).toString()}`;
}

export class Address {
  /** @type {(() => void) | undefined} */
  pending;
  timer = 0;

  constructor() {
    window.addEventListener("popstate", () => (this.pending = undefined));
  }

  /**
   * @param {Choices} current
   * @returns {Choices}
   */
  read(current) {
    const given = readChoices(Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
    const isOtherInput = given.input !== undefined && { example: null, step: null, recover: false };
    return { ...FIRST_CHOICES, ...typed(current), ...isOtherInput, ...given };
  }

  /**
   * @param {Choices} choices
   * @param {boolean} isJump
   */
  write(choices, isJump) {
    if (isJump) {
      this.flush();
      return history.pushState(history.state, "", fragmentOf(choices));
    }
    this.pending = () => history.replaceState(history.state, "", fragmentOf(choices));
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.flush(), PAUSE_MS);
  }

  flush() {
    this.pending?.();
    this.pending = undefined;
  }
}
