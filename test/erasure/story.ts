import { exportFile, importFile, mail } from "../formats/transfer.ts";
import {
  copy,
  deleteThread,
  download,
  merge,
  moveThread,
  page,
  post,
  remove,
  rename,
  restore,
  restoreThread,
  say,
  split,
} from "../support/commands.js";
import { edit, erase } from "./community.ts";

const SYSOPS = ["mod", "ed", "admin", "boss"];
const MEMBERS = ["ann", "bob", ...SYSOPS];
const OUTSIDERS = ["first", "second", "third"];
const BOARDS = ["/Board", "/Other"];

/** How often each move is made, against the others. */
export const MOVES = {
  post: 5,
  say: 2,
  moderate: 4,
  write: 3,
  rewrite: 4,
  revert: 1,
  copy: 1,
  trash: 1,
  importMail: 3,
  importAgain: 1,
  export: 1,
  importExport: 1,
  rethread: 2,
  join: 1,
  erase: 2,
};
const DECK = Object.entries(MOVES).flatMap(([move, weight]) => Array(weight).fill(move));

/**
 * Plays moves on a site, and keeps its own account of whose each word is. Every text holds a new
 * word. It shares no code with the product's rules.
 */
export class Story {
  #community;
  /** Word to `{ owner, isPage }`. */
  #words = new Map();
  /** Person to "erase" or "keep". */
  #erased = new Map();
  #joined = new Map();
  #names = new Map();
  /** Node to `{ writer?, versions, trashed? }`, where a version is `{ word, position }`. */
  #nodes = new Map();
  #archive = "";
  #exports = [];
  #numbers = [];

  constructor(community) {
    this.#community = community;
  }

  /** Gives the move's name, unless there was nothing to make it on. */
  async go([move, ...numbers]) {
    this.#numbers = numbers;
    const name = DECK[move % DECK.length];
    return (await this[name]()) === false ? undefined : name;
  }

  words() {
    const all = [...this.#words.keys()];
    return {
      gone: all.filter((word) => this.#isGone(word)),
      kept: all.filter((word) => !this.#isGone(word)),
    };
  }

  /** For each live node that should still have a text: the word of the latest version that is not gone. */
  shownBodies() {
    return [...this.#nodes].flatMap(([id, { versions, trashed }]) => {
      const shown = versions.findLast(({ word }) => !this.#isGone(word));
      return shown && !trashed ? [[id, shown.word]] : [];
    });
  }

  shownWords() {
    const spoken = [...this.#words].filter(([word, { isShown }]) => isShown && !this.#isGone(word));
    return [...spoken.map(([word]) => word), ...this.shownBodies().map(([, word]) => word)];
  }

  async post() {
    const writer = this.#present(MEMBERS);
    const word = this.#word(writer);
    const id = await this.#community[writer].make(post(this.#pick(BOARDS), this.#word(writer), word));
    this.#nodes.set(id, { writer, versions: [{ word }] });
  }

  async say() {
    const speaker = this.#present(MEMBERS);
    await this.#community[speaker].change(say("/Room", this.#word(speaker, { isShown: true })));
  }

  /** A moderator's version keeps the old words, as a correction does. */
  async moderate() {
    const [id, node] = this.#node(({ writer }) => writer && !this.#erased.has(writer));
    if (!id) return false;
    const word = this.#word(node.writer);
    const body = `${node.versions.at(-1).word} ${word}`;
    await this.#community[this.#present(SYSOPS)].change(edit(id, body), rename(id, this.#word(node.writer)));
    node.versions.push({ word });
  }

  /** The subject that a host gives a new thread is its first message's, and so goes with that message's writer. */
  async rethread() {
    const [id] = this.#node(({ writer }) => writer);
    if (!id) return false;
    const { boss } = this.#community;
    const { id: thread, board } = await boss.get(`/threads/${id}`);
    const writer = this.#present(MEMBERS);
    const word = this.#word(writer);
    const answer = await this.#community[writer].make(post(board, this.#word(writer), word, { replyTo: id }));
    this.#nodes.set(answer, { writer, versions: [{ word }] });
    await this.#community[this.#present(SYSOPS)].change(
      split([answer], this.#word(writer), this.#pick(BOARDS)),
      ...this.#pick([
        [],
        [merge(answer, thread)],
        [merge(thread, answer)],
        [moveThread(thread, this.#pick(BOARDS))],
      ]),
    );
    const { id: now } = await boss.get(`/threads/${answer}`);
    await boss.change(deleteThread(now), restoreThread(now));
  }

  async write() {
    const author = this.#present(SYSOPS);
    const session = this.#community[author];
    const word = this.#word(author, { isPage: true });
    const path = `/Pages/Page ${this.#words.size}`;
    const headers = { "Content-Type": "text/plain" };
    const upload =
      this.#pick([true, false]) && (await session.ok("POST", "/content", { body: word, headers }));
    const { results, position } = await session.change(
      upload ? download(path, { content: upload.id }) : page(path, { body: word }),
    );
    this.#nodes.set(results[0].id, { versions: [{ word, position }] });
  }

  async rewrite() {
    const [id, node] = this.#node(({ writer }) => !writer);
    if (!id) return false;
    const author = this.#present(SYSOPS);
    const word = this.#word(author, { isPage: true });
    node.versions.push({ word, position: (await this.#community[author].change(edit(id, word))).position });
  }

  async revert() {
    const [id, node] = this.#node(({ writer, versions }) => !writer && versions.length > 1);
    const version = id && this.#pick(node.versions);
    if (!version || this.#isGone(version.word)) return false;
    await this.#community[this.#present(SYSOPS)].change({
      type: "RevertNode",
      node: id,
      at: version.position,
    });
    node.versions.push(version);
  }

  async copy() {
    const [id, node] = this.#node(({ writer }) => !writer);
    if (!id) return false;
    const name = `Copy ${this.#nodes.size}`;
    const { results, position } = await this.#community[this.#present(SYSOPS)].change(
      copy(id, "/Pages", { name }),
    );
    const shown = node.versions.findLast(({ word }) => !this.#isGone(word));
    this.#nodes.set(results[0].id, { versions: shown ? [{ word: shown.word, position }] : [] });
  }

  async trash() {
    const [id, node] = this.#pick([...this.#nodes]) ?? [];
    if (!id) return false;
    await this.#community[this.#present(SYSOPS)].change(node.trashed ? restore(id) : remove(id));
    node.trashed = !node.trashed;
  }

  async importMail() {
    const writer = this.#present(OUTSIDERS);
    if (!writer) return false;
    if (!this.#names.has(writer)) this.#names.set(writer, this.#word(writer, { isShown: true }));
    const name = this.#names.get(writer);
    const [subject, word] = [this.#word(writer), this.#word(writer)];
    const headers = {
      From: `${name} <${name}@example.org>`,
      Subject: subject,
      "Message-ID": `<${word}@example.org>`,
    };
    const [letter, into] = [mail(headers, word), this.#pick(BOARDS)];
    this.#archive += letter;
    await this.#import(letter, into);
    const { id } = await this.#community.boss.node(`${into}/${subject}`);
    this.#nodes.set(id, { writer, versions: [{ word }] });
  }

  async importAgain() {
    return this.#archive !== "" && this.#import(this.#archive, this.#pick(BOARDS));
  }

  async export() {
    const exporter = this.#community[this.#present(MEMBERS)];
    const file = await exportFile(exporter, this.#pick(BOARDS), this.#pick(["mbox", "json"]));
    if (file.length > 0) this.#exports.push(String(file));
  }

  /** The file may be from before an erasure. */
  async importExport() {
    return this.#exports.length > 0 && this.#import(this.#pick(this.#exports), this.#pick(BOARDS));
  }

  async join() {
    const [outsider, account] = [this.#present([...this.#names.keys()]), this.#present(MEMBERS)];
    if (!outsider) return false;
    const formerMember = await this.#idOf(outsider);
    await this.#community.boss.change({ type: "JoinFormerMember", formerMember, account });
    this.#joined.set(outsider, account);
  }

  async erase() {
    const person = this.#present([...MEMBERS.filter((login) => login !== "boss"), ...this.#names.keys()]);
    if (!person) return false;
    const contributions = this.#pick(["erase", "keep", undefined]);
    await this.#community.boss.change(erase(await this.#idOf(person), { contributions }));
    this.#erased.set(person, contributions ?? "erase");
    for (const [outsider, account] of this.#joined)
      if (account === person) this.#erased.set(outsider, "erase");
  }

  #import(text, into) {
    const importer = this.#present([...SYSOPS, "command line"]);
    return importer === "command line"
      ? this.#community.importAtCommandLine(text, into)
      : importFile(this.#community[importer], text, into);
  }

  async #idOf(person) {
    return (this.#community[person] ?? (await this.#community.formerMember(this.#names.get(person)))).id;
  }

  #word(owner, about) {
    const word = `zq${String(this.#words.size).padStart(4, "0")}x`;
    this.#words.set(word, { owner, ...about });
    return word;
  }

  #isGone(word) {
    const { owner, isPage } = this.#words.get(word);
    return this.#erased.get(owner) === "erase" || (this.#erased.has(owner) && !isPage);
  }

  #pick(choices) {
    const number = this.#numbers.shift();
    this.#numbers.push(Math.floor(number / 16));
    return choices[number % choices.length];
  }

  #present(people) {
    return this.#pick(people.filter((person) => !this.#erased.has(person)));
  }

  #node(fits) {
    return this.#pick([...this.#nodes].filter(([, node]) => !node.trashed && fits(node))) ?? [];
  }
}
