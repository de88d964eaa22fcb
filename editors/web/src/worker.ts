// Runs the engine, one question at a time.

import type { Reply, ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer: (length: number) => number;
  answer: () => number;
}

let engine: Exports;

/** Made anew each time, since a call that grows the memory detaches all views of it. */
function buffer(length: number): Uint8Array {
  const address = engine.buffer(length) >>> 0;
  return new Uint8Array(engine.memory.buffer, address, length);
}

function answer(question: object): Reply {
  const text = JSON.stringify(question, (_, value: unknown) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
  const bytes = new TextEncoder().encode(text);
  buffer(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(buffer(engine.answer()))) as Reply;
}

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if (data instanceof WebAssembly.Module) {
    engine = new WebAssembly.Instance(data).exports as unknown as Exports;
    return;
  }
  try {
    const { update, question } = data;
    const updated = update && answer({ ask: "update", ...update });
    self.postMessage(updated && "error" in updated ? updated : answer(question));
  } catch (failure) {
    const error = `the engine stopped (${String(failure)}), most likely because this needs more memory than a browser gives it`;
    self.postMessage({ error, hasCrashed: true });
  }
};
