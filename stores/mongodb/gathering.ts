import { setImmediate } from "node:timers/promises";

/**
 * Asks the questions of one turn of the event loop together, since the driver's work for a query is several times the
 * server's. A question never joins a query that has been sent, so its answer is never older than itself.
 */
export class Gathering<Question, Answer> {
  readonly #ask: (questions: readonly Question[]) => Promise<Answer[]>;
  readonly #most: number;
  #open: { readonly questions: Question[]; readonly answers: Promise<Answer[]> } | undefined;

  /** `ask` gives the answers in the order of the questions. */
  constructor(ask: (questions: readonly Question[]) => Promise<Answer[]>, most: number) {
    this.#ask = ask;
    this.#most = most;
  }

  async add(question: Question): Promise<Answer> {
    if (!this.#open || this.#open.questions.length >= this.#most) {
      const questions: Question[] = [];
      this.#open = { questions, answers: this.#send(questions) };
    }
    const { questions, answers } = this.#open;
    const ticket = questions.push(question) - 1;
    return (await answers)[ticket] as Answer;
  }

  async #send(questions: readonly Question[]): Promise<Answer[]> {
    await setImmediate();
    if (this.#open?.questions === questions) this.#open = undefined;
    return this.#ask(questions);
  }
}
