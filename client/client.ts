import type { Observable } from "rxjs";
import type { ChangeResult, EventPage, JobResource, JobStarted, Me, Rights } from "../api/resources.ts";
import type { EditorDescription } from "../editors/description/resources.ts";
import type {
  AuditEntry,
  ContentResource,
  EventResource,
  HitResource,
  LineResource,
  List,
  NodeResource,
} from "../projections/resources.ts";
import type { Command, EditorCommand } from "./commands.ts";
import { EventPages } from "./event-pages.ts";
import { type FeedOptions, feedOf } from "./feed.ts";
import { itemsOf } from "./items-of.ts";
import type { QueryBuilder, QueryOptions, QueryResult } from "./query.ts";
import {
  type ClientOptions,
  type Params,
  pause,
  randomKey,
  type Sending,
  SysopError,
  Transport,
} from "./transport.ts";
import { UnitOfWork } from "./unit-of-work.ts";

const JOB_POLL_MS = 150;

export interface SearchOptions {
  readonly order?: "relevance" | "newest";
  readonly under?: string;
  readonly author?: string;
  readonly kind?: string;
  readonly from?: string;
  readonly to?: string;
}

export interface ChangeOptions {
  readonly reason?: string;
  readonly dryRun?: boolean;
  /** The id of a proposal of yours. The commands join it and take no effect yet, and new nodes get provisional ids. */
  readonly proposal?: string;
  /** A fresh one by default. Give your own to stay safe across a restart of your program. */
  readonly idempotencyKey?: string;
  /** Told of the progress, if the change turns out to be a job. */
  onProgress?(job: JobResource): void;
}

/** A list. Iterate it for all its items, fetched a page at a time, or ask for one `page`. */
export interface Listing<T> extends AsyncIterable<T> {
  page(options?: { readonly limit?: number; readonly cursor?: string | null }): Promise<List<T>>;
  all(): Promise<T[]>;
}

type At = { readonly at?: number | string };

export type AuditFilters = Partial<
  Record<"node" | "under" | "actor" | "type" | "job" | "key" | "from" | "to", string>
> & {
  readonly posts?: boolean;
};

/** One caller's connection to a site. Nodes are named by id or path throughout. */
export class Client {
  readonly #transport: Transport;
  readonly #pages: EventPages;

  constructor(options: ClientOptions = {}) {
    this.#transport = new Transport(options);
    this.#pages = new EventPages(this.#transport);
  }

  /** The furthest position that this client has seen. No read of its gets an older answer. */
  get position(): number {
    return this.#transport.position;
  }

  async login(
    login: string,
    password: string,
    code?: string,
  ): Promise<{ readonly id: string; readonly login: string }> {
    type SignIn = { token: string; account: { id: string; login: string } };
    const { token, account } = await this.request<SignIn>("POST", "/login", {
      json: { login, password, code },
    });
    // A page has the cookie, which no script can read. It has no need to hold the token as well.
    this.#transport.token = typeof document === "undefined" ? token : undefined;
    return account;
  }

  async logout(): Promise<void> {
    await this.request("POST", "/logout");
    this.#transport.token = undefined;
  }

  me(): Promise<Me> {
    return this.get("/me");
  }

  /** Applies commands as one change. It is retried safely, and if it becomes a job, waited for. */
  async change(
    commands: Command | EditorCommand | readonly (Command | EditorCommand)[],
    { reason, dryRun, idempotencyKey = randomKey(), onProgress, proposal }: ChangeOptions = {},
  ): Promise<ChangeResult & { readonly job?: string }> {
    const all = [commands].flat();
    const answer = await this.request<ChangeResult | JobStarted>("POST", "/changes", {
      json: {
        commands: proposal === undefined ? all : [{ type: "AddToProposal", proposal, commands: all }],
        reason,
        dryRun,
      },
      headers: { "Idempotency-Key": idempotencyKey },
      repeatable: true,
    }).catch((error) => Promise.reject(proposal === undefined ? error : asOwnRefusal(error)));
    if ("results" in answer) {
      this.#transport.sawPosition(answer.position);
      return proposal === undefined
        ? answer
        : { ...answer, ...(answer.results[0] as Pick<ChangeResult, "results">) };
    }
    const {
      id: job,
      position,
      report = {},
      gains,
      gainCount,
    } = await this.waitForJob(answer.job, onProgress);
    return { job, change: null, position, results: [report], ...(gains && { gains, gainCount }) };
  }

  /** Starts an empty proposal that only you know of, and gives its id. `SubmitProposal` shows it to reviewers. */
  async startDraft(title: string): Promise<string> {
    const { results } = await this.change({ type: "Propose", title, commands: [], draft: true });
    return String(results[0]?.id);
  }

  /** Resolves when the job is done, and rejects with its refusal if it fails. */
  async waitForJob(id: string, onProgress?: (job: JobResource) => void): Promise<JobResource> {
    for (; ; await pause(JOB_POLL_MS)) {
      const job = await this.get<JobResource>(`/jobs/${id}`);
      this.#transport.sawPosition(job.position);
      onProgress?.(job);
      if (job.state === "done") return job;
      if (job.state === "checking" || job.state === "running") continue;
      const detail = "The job was cut off. Run it again: it goes on where it stopped.";
      throw new SysopError(
        job.error ?? { type: "about:blank", title: "", status: 503, code: "unavailable", detail },
      );
    }
  }

  node(node: string, { at }: At = {}): Promise<NodeResource> {
    return this.get(nodePath(node), { at });
  }

  /** In the order asked for, with `null` for each that is missing or hidden. */
  async nodes(ids: readonly string[]): Promise<(NodeResource | null)[]> {
    const found: (NodeResource | null)[] = [];
    for (let start = 0; start < ids.length; start += 200) {
      const some = ids.slice(start, start + 200).join(",");
      found.push(...(await this.get<{ items: typeof found }>("/nodes", { ids: some })).items);
    }
    return found;
  }

  go(word: string): Promise<NodeResource> {
    return this.get(`/go/${encodeURIComponent(word)}`);
  }

  children(
    node: string,
    filters: At & { kind?: string; name?: string; branches?: boolean } = {},
  ): Listing<NodeResource> {
    return this.list(nodePath(node, "children"), filters);
  }

  editor(node: string): Promise<EditorDescription> {
    return this.get(nodePath(node, "editor"));
  }

  rights(node: string, account?: string): Promise<Rights> {
    return this.get(nodePath(node, "rights"), { account });
  }

  /** A node's body or file: take `.text()`, `.blob()` or `.body` of it. */
  content(node: string, options: At & { readonly slot?: string } = {}): Promise<Response> {
    return this.#transport.send("GET", nodePath(node, "content"), { query: options });
  }

  upload(
    body: BodyInit,
    { name, mediaType }: { name?: string; mediaType?: string } = {},
  ): Promise<ContentResource> {
    const headers = mediaType ? { "Content-Type": mediaType } : undefined;
    return this.request("POST", "/content", { body, headers, query: { name } });
  }

  search(q: string, options: SearchOptions = {}): Listing<HitResource> {
    return this.list("/search", { q, ...options });
  }

  boards(): Listing<NodeResource> {
    return this.list("/boards");
  }

  rooms(): Listing<NodeResource> {
    return this.list("/rooms");
  }

  lines(
    room: string,
    options: { readonly newest?: boolean; readonly after?: number } = {},
  ): Listing<LineResource> {
    return this.list(`/rooms/${encodeURIComponent(room)}/lines`, options);
  }

  trash(): Listing<NodeResource> {
    return this.list("/trash");
  }

  audit(filters: AuditFilters = {}): Listing<AuditEntry> {
    return this.list("/audit", filters);
  }

  /** Answers a JCR-SQL2 statement, given as text or by the builder. */
  query(statement: string | QueryBuilder, options: QueryOptions = {}): Promise<QueryResult> {
    return this.request("POST", "/query", {
      json: { statement: String(statement), ...options },
      repeatable: true,
    });
  }

  /** One page of the feed. */
  events(options: FeedOptions = {}): Promise<EventPage> {
    return this.#pages.next(options);
  }

  /** The feed, live. */
  feed(options: FeedOptions = {}): Observable<EventResource> {
    return feedOf(this.#transport, options);
  }

  /** A place to edit nodes as objects, and then send the differences as one change. */
  unitOfWork(): UnitOfWork {
    return new UnitOfWork(this);
  }

  /** Any route under /api/v1. */
  request<T>(method: string, path: string, sending?: Sending): Promise<T> {
    return this.#transport.json(method, path, sending);
  }

  get<T>(path: string, query?: Params): Promise<T> {
    return this.request("GET", path, { query });
  }

  /** Any route that gives a list. */
  list<T>(path: string, query: Params = {}): Listing<T> {
    const page: Listing<T>["page"] = (paging) => this.get(path, { ...query, ...paging });
    const items = (): AsyncGenerator<T> => itemsOf((cursor) => page({ cursor }));
    async function all(): Promise<T[]> {
      const found: T[] = [];
      for await (const item of items()) found.push(item);
      return found;
    }
    return { page, all, [Symbol.asyncIterator]: items };
  }

  /** The address of a route, for a link or a download. */
  urlOf(path: string, query?: Params): string {
    return this.#transport.urlOf(path, query);
  }
}

/** The index of the failing command is then that among the caller's own. */
function asOwnRefusal(error: unknown): unknown {
  return error instanceof SysopError
    ? new SysopError({ ...error.problem, command: error.problem.proposedCommand })
    : error;
}

function nodePath(node: string, part?: string): string {
  return `/nodes/${encodeURIComponent(node)}${part ? `/${part}` : ""}`;
}
