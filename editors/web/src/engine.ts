// The engine as the page sees it: questions that are answered in turn, by a worker.

import engineAddress from "engine.wasm.xz";
import { XzReadableStream } from "xz-decompress";

import type { Question, Questions, Reply, Update } from "./protocol";

/**
 * A static site cannot share memory with its worker, and so cannot raise a flag to cancel it. Outdated work gets so
 * long to end by itself, and then its worker is replaced. Work that does not search is about as quick as a new start.
 */
const GRACE_MS = { search: 50, other: 1_000 };

interface Job {
  question: Question;
  /** Absent once it is outdated. */
  settle?: (reply: Reply) => void;
}

function isAboutFiles({ question }: Job): boolean {
  return "file" in question;
}

export class Engine {
  private readonly source = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private module?: WebAssembly.Module;
  private worker?: Worker;
  private files?: Update;
  /** The files that the worker has. */
  private sent?: Update;
  private queue: Job[] = [];
  private running?: Job;
  private deadline = 0;

  async load(): Promise<void> {
    const { ok, status, body } = await fetch(engineAddress);
    if (!ok || !body) throw new Error(`the server answered with status ${status}`);
    // A static host compresses with gzip at best, which would make the download half as large again.
    const headers = { "Content-Type": "application/wasm" };
    this.module = await WebAssembly.compileStreaming(new Response(new XzReadableStream(body), { headers }));
    this.replaceWorker();
  }

  /** Questions about the files as they were are never answered. */
  update(files: Update): void {
    const { running } = this;
    this.files = files;
    this.queue = this.queue.filter((job) => !isAboutFiles(job));
    if (running?.settle && isAboutFiles(running)) {
      running.settle = undefined;
      const searches = running.question.ask === "fixes" || Reflect.get(running.question, "searches") === true;
      this.deadline = window.setTimeout(() => this.replaceWorker(), searches ? GRACE_MS.search : GRACE_MS.other);
    }
  }

  ask<Kind extends keyof Questions>(ask: Kind, fields: Questions[Kind][0]): Promise<Questions[Kind][1]> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void =>
        "error" in reply ? reject(new Error(reply.error)) : resolve(reply.result as Questions[Kind][1]);
      this.queue.push({ question: { ask, ...fields }, settle });
      this.runNext();
    });
  }

  private replaceWorker(): void {
    this.worker?.terminate();
    const worker = (this.worker = new Worker(this.source));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.worker && this.receive(data);
    worker.postMessage(this.module);
    [this.running, this.sent] = [undefined, undefined];
    this.runNext();
  }

  private receive(reply: Reply): void {
    clearTimeout(this.deadline);
    this.running?.settle?.(reply);
    this.running = undefined;
    if ("hasCrashed" in reply) this.replaceWorker();
    else this.runNext();
  }

  private runNext(): void {
    if (!this.worker || this.running) return;
    this.running = this.queue.shift();
    if (!this.running) return;
    this.worker.postMessage({
      update: this.sent === this.files ? undefined : this.files,
      question: this.running.question,
    });
    this.sent = this.files;
  }
}
