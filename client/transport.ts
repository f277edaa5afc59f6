import type { Problem } from "../api/resources.ts";

export interface ClientOptions {
  /** The site's address, without /api/v1. In a browser, the page's own by default. */
  readonly url?: string;
  /** A sign-in's token or an API key. In a browser, the cookie serves instead. */
  readonly token?: string;
  /** How often a request is repeated after a lost connection or a 503. The default is 4. */
  readonly retries?: number;
  readonly fetch?: typeof fetch;
}

export type Params = Readonly<Record<string, string | number | boolean | undefined | null>>;

export interface Sending {
  readonly query?: Params;
  /** Sent as JSON. */
  readonly json?: unknown;
  readonly body?: BodyInit;
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  /** Whether it may be repeated when its outcome is unknown. Any GET may. */
  readonly repeatable?: boolean;
}

/** A refusal from the server. Branch on `code`; show `message`. */
export class SysopError extends Error {
  readonly problem: Problem;
  readonly status: number;
  readonly code: string;

  constructor(problem: Problem) {
    super(problem.detail);
    this.name = "SysopError";
    this.problem = problem;
    this.status = problem.status;
    this.code = problem.code;
  }
}

/** HTTP for the client: credentials, retries, and reading one's own writes. */
export class Transport {
  token: string | undefined;
  /** The furthest position seen. Every request asks the server to be at least this far. */
  position = 0;
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.#options = options;
    this.token = options.token;
  }

  sawPosition(position: number): void {
    this.position = Math.max(this.position, position);
  }

  urlOf(path: string, query: Params = {}): string {
    const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null);
    const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
    return `${(this.#options.url ?? "").replace(/\/+$/, "")}/api/v1${path}${search && `?${search}`}`;
  }

  async json<T>(method: string, path: string, sending: Sending = {}): Promise<T> {
    // Reading the answer is part of the attempt: a connection can be lost halfway through it.
    return this.#retrying(method, sending, async () => (await this.#once(method, path, sending)).json());
  }

  send(method: string, path: string, sending: Sending = {}): Promise<Response> {
    return this.#retrying(method, sending, () => this.#once(method, path, sending));
  }

  async #retrying<T>(method: string, sending: Sending, attempt: () => Promise<T>): Promise<T> {
    const retries = (sending.repeatable ?? method === "GET") ? (this.#options.retries ?? 4) : 0;
    for (let tried = 0; ; tried += 1) {
      try {
        return await attempt();
      } catch (error) {
        if (tried >= retries || sending.signal?.aborted || !isTransient(error)) throw error;
        await pause(200 * 2 ** tried * (0.5 + Math.random()));
      }
    }
  }

  async #once(
    method: string,
    path: string,
    { query, json, body, headers, signal }: Sending,
  ): Promise<Response> {
    const response = await (this.#options.fetch ?? fetch)(this.urlOf(path, query), {
      method,
      signal,
      body: json === undefined ? body : JSON.stringify(json),
      headers: {
        ...(json !== undefined && { "Content-Type": "application/json" }),
        ...(this.token && { Authorization: `Bearer ${this.token}` }),
        ...(this.position > 0 && { "Sysop-Position": String(this.position) }),
        ...headers,
      },
    });
    if (response.ok) return response;
    const { status, statusText: title } = response;
    const problem = await response.json().catch(() => undefined);
    const fallback = {
      type: "about:blank",
      title,
      status,
      code: "unavailable",
      detail: `The server answered ${status}.`,
    };
    const error = new SysopError(problem?.code ? problem : fallback);
    // What it has seen is gone, so insisting on it would have every later request refused too.
    if (isRewound(error)) this.position = 0;
    throw error;
  }
}

/** The site was restored from a backup that is older than what the caller has seen. */
export function isRewound(error: unknown): error is SysopError {
  return error instanceof SysopError && error.code === "log-rewound";
}

/** A lost connection, or a server or proxy that says "not now". */
export function isTransient(error: unknown): boolean {
  return !(error instanceof SysopError) || [502, 503, 504].includes(error.status);
}

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** `crypto.randomUUID` is missing on pages that are not served over HTTPS. */
export function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join("-");
}
