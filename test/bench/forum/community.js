import { board, post } from "../../support/commands.js";
import { Session } from "../../support/session.js";
import { viewsCaughtUp } from "../rig.js";
import { dice, proseWriter, zipf } from "./prose.js";

const PASSWORD = "a long password";
const MEMBERS = 200;
const BOARDS = 20;
const OPEN_THREADS = 500;
const POSTS_IN_A_CHANGE = 100;
export const LONG_THREAD = 10_000;
export const RARE_WORDS = 100;

/** Fills a site through its API. Members post by Zipf's law, and the first board gets half of all threads. */
export class Community {
  posts = 0;
  textBytes = 0;
  /** By login, how many posts. */
  written = new Map();
  #roll = dice(15);
  prose = proseWriter(this.#roll);
  #members = [];
  #open = [];

  async found(admin, server) {
    const logins = Array.from({ length: MEMBERS }, (_, index) => `member${index}`);
    const { results } = await admin.change(
      ...Array.from({ length: BOARDS }, (_, index) => board(`/Board ${index}`)),
    );
    this.boards = results.map(({ id }) => id);
    // Hosts have no limit on their pace.
    await admin.change(
      { type: "CreateGroup", name: "regulars" },
      { type: "Grant", node: "/", group: "regulars", level: "host" },
    );
    for (const login of logins) {
      await admin.change(
        { type: "CreateAccount", login, password: PASSWORD },
        { type: "AddMember", group: "regulars", account: login },
      );
      this.#members.push({
        login,
        token: (await admin.ok("POST", "/keys", { json: { account: login, name: "Bench" } })).key,
      });
    }
    this.long = {
      board: this.boards[0],
      id: await admin.make(post(this.boards[0], "The long thread", "Begin.")),
      subject: "The long thread",
      replies: [],
    };
    this.server = server;
  }

  session(index) {
    return new Session(this.server, this.#members[index].token);
  }

  /** The member who has written the most of those who wrote at most so many posts. They post no more. */
  retire(most) {
    const count = ({ login }) => this.written.get(login) ?? 0;
    const [member] = this.#members
      .slice(1)
      .filter((one) => count(one) <= most)
      .sort((a, b) => count(b) - count(a));
    this.#members.splice(this.#members.indexOf(member), 1);
    return { login: member.login, posts: count(member) };
  }

  async growTo(admin, size) {
    const sender = async () => {
      while (this.posts < size) await this.#sendSome();
    };
    await Promise.all([sender(), sender(), sender()]);
    await viewsCaughtUp(admin);
  }

  async #sendSome() {
    const roll = this.#roll;
    const member = zipf(roll, this.#members.length);
    const { login } = this.#members[member];
    const planned = Array.from({ length: POSTS_IN_A_CHANGE }, () => this.#plan());
    this.written.set(login, (this.written.get(login) ?? 0) + planned.length);
    const { results } = await this.session(member).change(...planned.map(({ command }) => command));
    for (const [index, { command, thread }] of planned.entries()) {
      const { id } = results[index];
      if (thread) thread.replies?.push(id);
      else
        this.#open[this.#open.length < OPEN_THREADS ? this.#open.length : Math.floor(roll() * OPEN_THREADS)] =
          { ...command, id };
    }
  }

  /** One post in eight begins a thread. Each rare word is in twenty posts, all among the first, so that it is as rare at any size. */
  #plan() {
    const roll = this.#roll;
    const number = this.posts++;
    const rare =
      number % 10 === 0 && number < 200 * RARE_WORDS ? ` rarity${(number / 10) % RARE_WORDS}x` : "";
    const body = this.prose.write(200 + roll() * 1600) + rare;
    const isLong = number % 8 === 1 && number < 8 * LONG_THREAD;
    const thread = isLong
      ? this.long
      : roll() < 1 / 8
        ? undefined
        : this.#open[zipf(roll, this.#open.length)];
    const subject = thread ? `Re: ${thread.subject}` : this.prose.write(30);
    const place = thread?.board ?? this.boards[roll() < 0.5 ? 0 : Math.floor(roll() * BOARDS)];
    this.textBytes += Buffer.byteLength(subject + body);
    return { thread, command: post(place, subject, body, { replyTo: thread?.id }) };
  }
}
