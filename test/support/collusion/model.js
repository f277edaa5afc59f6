// Who may do what, worked out from the log's events alone. It imports nothing of the product.

export const [VIEWER, USER, SYSOP, MANAGER] = [1, 3, 5, 6];
export const LEVELS = [null, "viewer", "observer", "user", "host", "sysop", "manager", "super"];
export const ROOT = "3-1-1";
export const GUEST = "guest";

export class Model {
  nodes = new Map();
  accounts = new Map([[GUEST, new Set(["everyone"])]]);
  /** Token to principal to `{ level, giver, isForSite, isAppointed }`. */
  tokens = new Map();

  /** The node and those above it. What stayed behind in an area's trash hangs on that area. */
  line(id) {
    const node = this.nodes.get(id);
    return node ? [node, ...this.line(node.stayedIn ?? node.parent)] : [];
  }

  areasOf(id) {
    return this.line(id).filter((node) => node.private);
  }

  isAlive(id) {
    return this.line(id).every(({ status }) => status === "live");
  }

  /** The tokens that guard a node, each with the least level that counts from there. */
  guards(id) {
    const line = this.line(id);
    const least = (index) => (line.slice(0, index).some((node) => node.private) ? MANAGER : VIEWER);
    return line.flatMap(({ token }, index) => (token ? [[token, least(index)]] : []));
  }

  rowsUnder(guards, account) {
    const principals = [...(this.accounts.get(account) ?? [])];
    return guards.flatMap(([token, least]) =>
      principals.map((who) => this.tokens.get(token).get(who)).filter((row) => row?.level >= least),
    );
  }

  level(account, id) {
    return Math.max(0, ...this.rowsUnder(this.guards(id), account).map(({ level }) => level));
  }

  levelsOn(id) {
    return new Map([...this.accounts.keys()].map((account) => [account, this.level(account, id)]));
  }

  /** On one node, or on any. */
  isAppointed(account, id) {
    if (!id) return [...this.nodes.keys()].some((one) => this.isAppointed(account, one));
    return this.rowsUnder(this.guards(id), account).some((row) => row.level >= MANAGER && row.isAppointed);
  }

  /** Those who hold more on a node than `before` says, though none of the managers in `before` gave it. */
  usurpers(actor, id, before) {
    if (before.get(actor) >= MANAGER) return [];
    const isGift = (row) => row.level < MANAGER && (row.isForSite || before.get(row.giver) >= MANAGER);
    return [...before.keys()].filter((account) =>
      this.rowsUnder(this.guards(id), account).some((row) => row.level > before.get(account) && !isGift(row)),
    );
  }

  apply(event, actor) {
    const node = this.nodes.get(event.node);
    switch (event.type) {
      case "AccountCreated":
        return this.accounts.set(event.account, new Set([event.account, "members", "everyone"]));
      case "AccountErased":
        return this.accounts.get(event.account).clear();
      case "MemberAdded":
        return this.accounts.get(event.account).add(event.group);
      case "MemberRemoved":
        return this.accounts.get(event.account).delete(event.group);
      case "TokenCreated":
        return this.tokens.set(event.token, new Map());
      case "Granted":
      case "Revoked":
        return this.#setRow(event, actor);
      case "NodeCreated":
        return this.nodes.set(event.node, { ...event, id: event.node, status: "live", creator: actor });
      case "TokenSet":
        return Object.assign(node, event.to);
      case "NodeMoved":
      case "ThreadSplit":
      case "ThreadsMerged":
        return this.#moveThread(event, node);
      case "NodeDeleted":
      case "NodeUnlinked":
        return [node, ...this.#othersOf(event)].map((one) => Object.assign(one, { status: "deleted" }));
      case "NodeRestored":
        return [node, ...this.#othersOf(event)].map((one) =>
          Object.assign(one, { status: "live", stayedIn: undefined }),
        );
      case "NodePurged":
        return Object.assign(node, { status: "purged" });
    }
  }

  #setRow({ token, principal, to, node }, giver) {
    const isForSite = !this.accounts.has(giver) || this.level(giver, ROOT) >= MANAGER;
    const row = { level: 32 - Math.clz32(to & 127), giver, isForSite };
    this.tokens
      .get(token)
      .set(principal, { ...row, isAppointed: isForSite || this.isAppointed(giver, node) });
  }

  #othersOf({ others = {} }) {
    return Object.entries(others).flatMap(([prefix, gaps]) =>
      gaps.map((_, index) => this.nodes.get(`${prefix}-${gaps.slice(0, index + 1).reduce((a, b) => a + b)}`)),
    );
  }

  /** The messages that go along stay behind in an area's trash just as a folder's children do. */
  #moveThread(event, node) {
    const others = this.#othersOf(event);
    this.#move(node, event.to.parent, others);
    for (const one of event.to.thread ? [node, ...others] : []) one.properties = { thread: event.to.thread };
  }

  #move(node, parent, others) {
    const trash = [...this.nodes.values()].filter((one) => one !== node && one.status === "deleted");
    const areas = trash.map(({ id }) => this.line(id).find((above) => above.id !== id && above.private));
    Object.assign(node, { parent, stayedIn: undefined });
    for (const other of others) other.parent = parent;
    for (const [index, area] of areas.entries()) {
      if (area && !this.line(trash[index].id).includes(area)) trash[index].stayedIn = area.id;
    }
  }
}
