import type { EventResource } from "../../../client/index.ts";
import { showLocalTimes } from "../local-times.ts";

const RETRY_MS = 1000;

export interface Listener {
  /** Brings the page up to date from the server. It is called after every event that matters, and every reconnection. */
  catchUp(): Promise<void>;
  matters(event: EventResource): boolean;
  onConnection?(isConnected: boolean): void;
}

/**
 * An event only says that there is news; the page then asks for all that it lacks. So nothing depends on which
 * events arrived, and a gap in the connection can neither lose nor double anything. Gives a way to ask at other times.
 */
export function listen(under: string, { catchUp, matters, onConnection }: Listener): () => void {
  let source: EventSource | undefined;
  let timer: number | undefined;
  let [isWorking, isDue, attempts] = [false, false, 0];

  async function work(): Promise<void> {
    isDue = true;
    if (isWorking || document.hidden) return;
    isWorking = true;
    while (isDue) {
      isDue = false;
      await catchUp().catch(lost);
    }
    isWorking = false;
  }

  function lost(): void {
    source?.close();
    onConnection?.(false);
    clearTimeout(timer);
    attempts += 1;
    timer = window.setTimeout(connect, Math.min(attempts, 10) * RETRY_MS * (0.5 + Math.random() / 2));
  }

  /** A browser keeps only six connections to a host, so a tab out of sight gives its own up. */
  async function connect(): Promise<void> {
    const health = await fetch("/api/v1/health")
      .then((answer) => answer.json())
      .catch(() => undefined);
    source?.close();
    if (document.hidden) return;
    if (health?.position === undefined) return lost();
    source = new EventSource(`/api/v1/events?${new URLSearchParams({ under, after: health.position })}`);
    source.onerror = lost;
    source.onmessage = ({ data }) => matters(JSON.parse(data)) && work();
    source.onopen = () => {
      attempts = 0;
      onConnection?.(true);
      void work();
    };
  }

  document.addEventListener("visibilitychange", connect);
  void connect();
  return work;
}

/** A page of the site, with its times ready to show. It rejects unless the server gave the page. */
export async function fetchPage(address: string): Promise<Document> {
  const response = await fetch(address, { headers: { Accept: "text/html" } });
  if (!response.ok) throw new Error(`${address} gave ${response.status}.`);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  showLocalTimes(page);
  return page;
}
