import { createTransport } from "nodemailer";
import { cleanAddress } from "../../commands/joining/addresses.ts";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import { isRefusal } from "../../domain/refusal.ts";

export interface MailSettings {
  readonly smtp?: string;
  readonly mailFrom?: string;
}

export interface Message {
  readonly from: string | { readonly name: string; readonly address: string };
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly unsubscribe?: string;
}

export interface SmtpFault {
  /** One line for the administrator. */
  readonly detail: string;
  /** The server has refused this very mail for good. A wrong setting is not lasting, as it can be put right. */
  readonly isLasting: boolean;
}

export interface Smtp {
  /** The host and port, without a password. */
  readonly server: string;
  send(message: Message): Promise<SmtpFault | undefined>;
  /** Connects and signs in, but sends nothing. */
  verify(): Promise<SmtpFault | undefined>;
}

/** A host name that means this machine. */
export const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Nothing without `--smtp`. An error never repeats the address, which may hold a password. */
export function smtpOf({ smtp, mailFrom }: MailSettings): Smtp | undefined {
  if (mailFrom && isRefusal(cleanAddress(/<([^<>]*)>$/.exec(mailFrom)?.[1] ?? mailFrom))) {
    throw new Unusable(
      '--mail-from must be an address, such as forum@example.org or "Forum <forum@example.org>".',
    );
  }
  if (!smtp) return undefined;
  const url = URL.canParse(smtp) ? new URL(smtp) : undefined;
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol)) {
    throw new Unusable(
      "--smtp must look like smtp://user:password@host:587 or smtps://user:password@host:465.",
    );
  }
  // A password never crosses a network in the clear. A server on this machine seldom has a certificate to check.
  const isLocal = LOOPBACK.test(url.hostname);
  const hasTlsChoice = url.searchParams.has("requireTLS") || url.searchParams.has("ignoreTLS");
  const tls = hasTlsChoice ? {} : { ignoreTLS: isLocal, requireTLS: !isLocal && url.username !== "" };
  const defaults = { ...tls, connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };
  for (const [name, value] of Object.entries(defaults)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  }
  const transport = createTransport(url.href);
  const outcomeOf = (work: Promise<unknown>): Promise<SmtpFault | undefined> =>
    work.then(
      () => undefined,
      (error) => faultOf(error, url.host),
    );
  return {
    server: url.host,
    send: ({ unsubscribe, ...message }) => {
      // Unfolded, since a line break inside the brackets would spoil the address.
      const list = unsubscribe && {
        "List-Unsubscribe": { prepared: true, value: `<${unsubscribe}>` },
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
      };
      return outcomeOf(
        transport.sendMail({ ...message, headers: { "Auto-Submitted": "auto-generated", ...list } }),
      );
    },
    verify: () => outcomeOf(transport.verify()),
  };
}

function faultOf(
  error: { code?: string; command?: string; responseCode?: number; response?: string },
  server: string,
): SmtpFault {
  const { code, command, responseCode = 0, response } = error;
  const cause = (response ?? messageOf(error)).replace(/\s+/g, " ").trim().slice(0, 300);
  const isAboutMail = command === "RCPT TO" || command === "DATA";
  const what = isAboutMail
    ? "did not take the mail"
    : code === "EAUTH"
      ? "refused the user or password in --smtp"
      : command === "MAIL FROM"
        ? "refused the sender; check --mail-from and the user in --smtp"
        : "cannot be used; check --smtp";
  return {
    detail: `The mail server ${server} ${what}: ${cause}`,
    isLasting: isAboutMail && responseCode >= 500,
  };
}
