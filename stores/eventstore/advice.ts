import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { connect } from "node:tls";
import { AccessDeniedError } from "@eventstore/db-client";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { hostsOf, reasonOf } from "../server-url.ts";
import type { Connection } from "./connection.ts";

const HANDSHAKE_MS = 2000;
const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)|CERT_SIGNATURE_FAILURE/;

/** Says why the first call to an event store failed, and what to do about it. */
export async function cannotUse(url: string, { options }: Connection, cause: unknown): Promise<Unusable> {
  const line = (reason: unknown, advice: string): Unusable =>
    new Unusable(`Cannot use the event store at ${hostsOf(url)}: ${reasonOf(reason)}. ${advice}.`);
  if (cause instanceof AccessDeniedError) return line(cause, "Check the user and the password in its URL");

  // The client's search for a leader drops every error, so the certificates are looked at here.
  const ca = options.tlsCAFile ? await readFile(options.tlsCAFile).catch(() => undefined) : undefined;
  const handshakes = await Promise.all(options.hosts.map((host) => shakeHands(host, ca)));
  const fault = handshakes.find((outcome) => outcome instanceof Error);
  const hasTls = handshakes.some((outcome) => outcome !== "no-tls");
  if (!hasTls) {
    return line(cause, "Check that it is running, and that the URL has tls=false if the server has no TLS");
  }
  if (options.tls === false) return line(cause, "It has TLS, so take tls=false out of the URL");
  if (!fault)
    return line(cause, "Check that it is ready, and that a cluster's nodes can be reached as they advertise");
  if (!UNKNOWN_AUTHORITY.test(fault.code ?? "")) {
    return line(fault, "Its certificate must be valid, and for the name by which the URL calls it");
  }
  return line(
    fault,
    options.tlsCAFile
      ? "Its certificate is not from the authority that tlsCAFile names"
      : "If the authority is a private one, name its certificate with tlsCAFile=/path/ca.crt in the URL",
  );
}

/** Nothing is sent after the handshake. An error is what is wrong with the server's certificate. */
async function shakeHands(
  { address: host, port }: { address: string; port: number },
  ca: Buffer | undefined,
): Promise<"trusted" | "no-tls" | NodeJS.ErrnoException> {
  const socket = connect({ host, port, ca, ALPNProtocols: ["h2"], ...(!isIP(host) && { servername: host }) });
  try {
    await once(socket, "secureConnect", { signal: AbortSignal.timeout(HANDSHAKE_MS) });
    return "trusted";
  } catch (error) {
    return socket.authorizationError ? (error as Error) : "no-tls";
  } finally {
    socket.on("error", () => undefined).destroy();
  }
}
