// What scripts/benchmark-playground runs.

import { test } from "node:test";
import { compressedBytes, drop, firstVisit, settled } from "./site.mjs";
import { openTab, page } from "./support.mjs";

const ROUNDS = 20;

/** Notes, for each key, when each stage of the analysis was reached. It runs in the page. */
function startTiming() {
  /** @type {Record<string, number>[]} */
  const keys = [];
  Object.assign(window, { keys });
  window.addEventListener("keydown", ({ timeStamp }) => keys.push({ pressed: timeStamp }), true);
  const note = () => keys.length && (keys[keys.length - 1][document.body.dataset.analysis ?? ""] ??= performance.now());
  new MutationObserver(note).observe(document.body, { attributeFilter: ["data-analysis"] });
}

// As a test, since that closes the browser and the server.
await test("the playground's figures", async () => {
  console.log(`${compressedBytes()} bytes compressed`);
  for (const file of process.argv.slice(2)) {
    await firstVisit();
    await drop(file);
    await openTab("grammar");
    await page.locator(".production").last().click();
    await openTab("conflicts");
    await page.press(".cm-content", "ArrowRight");
    await page.evaluate(startTiming);
    for (const key of Array(ROUNDS).fill(["x", "Backspace"]).flat()) {
      await page.keyboard.press(key);
      await page.waitForTimeout(60);
      await settled();
    }
    /** @type {Record<string, number>[]} */
    const keys = await page.evaluate(() => Reflect.get(window, "keys"));
    const median = (/** @type {string} */ stage) =>
      keys.map((key) => key[stage] - key.pressed).sort((a, b) => a - b)[ROUNDS];
    console.log(file, ...["begun", "diagnosed", "shown"].map((stage) => `${stage} ${median(stage).toFixed(0)} ms`));
  }
});
