// A view's question to the engine. Only its latest form counts.

import { choices, host, redraw } from "workbench/state.js";

/** @import { EngineRequest } from "workbench/types.js" */

/** @template T */
export class Question {
  /** @type {unknown[]} */
  asked = [];
  /** @type {T | Error | undefined} While a newer one is on its way, the last one. */
  answer;
  isPending = false;

  /**
   * Asks, unless that is what was last asked.
   * @param {object} about the data that the answer belongs to
   * @param {EngineRequest} request
   * @param {(content: string) => T} read
   */
  ask(about, request, read) {
    const asked = [about, JSON.stringify(request)];
    if (!host.engine || asked.every((part, index) => part === this.asked[index])) return;
    [this.asked, this.isPending] = [asked, true];
    void host.engine
      .ask({ start: choices.start, ...request })
      .then(({ content }) => read(content))
      .catch((/** @type {Error} */ error) => error)
      .then((answer) => {
        if (this.asked !== asked) return;
        [this.answer, this.isPending] = [answer, false];
        redraw();
      });
  }
}
