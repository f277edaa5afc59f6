import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker, type WorkerOptions } from "node:worker_threads";

/**
 * A thread for work that would hold requests up. Its script answers each message with one of its own. It starts with the
 * first question, and again after it has ended or failed. Ask it one thing at a time.
 */
export class WorkThread<Question, Answer> {
  readonly #script: string;
  readonly #options: WorkerOptions;
  #worker: Worker | undefined;

  /** `script` is a name among the `imports` of package.json. */
  constructor(script: string, options: WorkerOptions = {}) {
    this.#script = script;
    this.#options = options;
  }

  /** If `signal` fires first, the thread is ended and this rejects. */
  async ask(question: Question, signal: AbortSignal): Promise<Answer> {
    this.#worker ??= this.#start();
    const worker = this.#worker;
    worker.postMessage(question);
    try {
      return (await once(worker, "message", { signal }))[0];
    } catch (error) {
      await this.end();
      throw error;
    }
  }

  async end(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(createRequire(import.meta.url).resolve(this.#script), this.#options);
    // One that is being ended may still fail, and an error without a listener would end the process.
    worker.on("error", () => undefined);
    // It keeps the process alive only while somebody listens for an answer.
    worker.unref();
    return worker;
  }
}
