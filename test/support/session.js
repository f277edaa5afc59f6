import { setTimeout } from "node:timers/promises";

/** Plain HTTP as one caller, with none of the client's retries, so that tests see every answer. */
export class Session {
  /** `server` is anything with a `url`, which may change when it restarts. */
  constructor(server, token, id) {
    this.server = server;
    this.token = token;
    this.id = id;
  }

  static async signIn(server, login, password) {
    const { token, account } = await new Session(server).ok("POST", "/login", { json: { login, password } });
    return new Session(server, token, account.id);
  }

  fetch(method, path, { json, body, headers, signal } = {}) {
    return fetch(`${this.server.url}/api/v1${path}`, {
      method,
      signal,
      duplex: "half",
      body: json === undefined ? body : JSON.stringify(json),
      headers: { ...(this.token && { Authorization: `Bearer ${this.token}` }), ...headers },
    });
  }

  /** `{ status, body, headers }`, whatever the status. */
  async send(method, path, options) {
    const response = await this.fetch(method, path, options);
    const text = await response.text();
    const isJson = /^application\/(problem\+)?json\b/.test(response.headers.get("content-type") ?? "");
    return { status: response.status, body: isJson ? JSON.parse(text) : text, headers: response.headers };
  }

  /** The body of an answer that must be a success. */
  async ok(method, path, options) {
    const { status, body } = await this.send(method, path, options);
    if (status >= 300) throw new Error(`${method} ${path} gave ${status}: ${JSON.stringify(body)}`);
    return body;
  }

  get(path, query) {
    return this.ok("GET", withQuery(path, query));
  }

  /** A change that must succeed. */
  change(...commands) {
    return this.ok("POST", "/changes", { json: { commands } });
  }

  /** The id of what a command makes. */
  async make(command) {
    return (await this.change(command)).results[0].id;
  }

  /** "ok", or the code of the refusal. */
  async outcome(...commands) {
    return outcomeOf(await this.send("POST", "/changes", { json: { commands } }));
  }

  async outcomeOfGet(path, query) {
    return outcomeOf(await this.send("GET", withQuery(path, query)));
  }

  node(name, query) {
    return name.startsWith("/")
      ? this.get("/nodes", { path: name, ...query })
      : this.get(`/nodes/${name}`, query);
  }

  /** Every item of a list. */
  async all(path, query) {
    const items = [];
    for (let cursor; cursor !== null; ) {
      const page = await this.get(path, { ...query, cursor });
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }

  children(name, query) {
    return this.all(`/nodes/${encodeURIComponent(name)}/children`, query);
  }

  async names(name, query) {
    return (await this.children(name, query)).map((node) => node.name);
  }

  /** A node's children and all under them, parents first. Links are not followed. */
  async walk(name = "root", query = {}) {
    const nodes = [];
    for (const child of await this.children(name, { limit: 1000, ...query })) {
      nodes.push(child);
      if (child.hasChildren && child.kind !== "link") nodes.push(...(await this.walk(child.id, query)));
    }
    return nodes;
  }

  /** The whole feed after a position. */
  async events(query = {}) {
    const events = [];
    for (let after = query.after ?? 0; ; ) {
      const { items, position } = await this.get("/events", { ...query, after });
      if (items.length === 0) return events;
      events.push(...items);
      after = position;
    }
  }

  /** A job that must succeed, once it has. */
  async finished(id) {
    for (; ; await setTimeout(25)) {
      const job = await this.get(`/jobs/${id}`);
      if (job.state === "done") return job;
      if (job.state === "failed" || job.state === "interrupted") throw new Error(JSON.stringify(job));
    }
  }

  async head() {
    return (await this.get("/health")).position;
  }
}

function outcomeOf({ status, body }) {
  return status < 300 ? "ok" : body.code;
}

export function withQuery(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}
