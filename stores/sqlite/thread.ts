import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { Answer, Order, ThreadSettings } from "./write-thread.ts";

/** Our side of `write-thread.ts`. Orders are carried out, and answered, in turn. */
export class WriteThread {
  readonly #settings: ThreadSettings;
  readonly #waiting: ((answer: Answer) => void)[] = [];
  #worker: Worker | undefined;

  constructor(settings: ThreadSettings) {
    this.#settings = settings;
  }

  ask(order: Order): Promise<Answer> {
    // Started on the first write, so a command that only reads never pays for it.
    this.#worker ??= this.#start();
    this.#worker.postMessage(order);
    this.#worker.ref();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    if (!worker) return;
    worker.removeAllListeners("message").on("message", (answers) => this.#passOn(answers));
    worker.ref();
    worker.postMessage("close" satisfies Order);
    await once(worker, "exit");
  }

  #passOn(answers: readonly Answer[]): void {
    for (const answer of answers) this.#waiting.shift()?.(answer);
  }

  #start(): Worker {
    // A thread loads built JavaScript, whether this module was loaded from the build or from source.
    const script = createRequire(import.meta.url).resolve("#sqlite-write-thread");
    const worker = new Worker(script, {
      workerData: this.#settings,
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    let message = "its writing thread has ended";
    worker.on("message", (answers: Answer[]) => {
      this.#passOn(answers);
      if (this.#waiting.length === 0) worker.unref();
    });
    worker.on("error", (error) => {
      message = error.message;
    });
    return worker.on("exit", () => {
      this.#worker = undefined;
      for (const resolve of this.#waiting.splice(0)) resolve({ code: "SQLITE_ERROR", message });
    });
  }
}
