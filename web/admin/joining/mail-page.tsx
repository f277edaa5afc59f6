import { MailCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { MailResource } from "../../../client/index.ts";
import {
  attempt,
  Button,
  Copyable,
  Empty,
  Paged,
  Report,
  showDialog,
  Table,
  timeOf,
  usePages,
  When,
} from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { administer } from "../integration/administer.tsx";
import { MailSettings, useMailSettings } from "./mail-settings.tsx";

const ABOUT: Readonly<Record<string, string>> = {
  "sign-up": "Sign-up",
  address: "Address check",
  "address-changed": "Address changed",
  reset: "Password reset",
  invitation: "Invitation",
  approved: "Approval",
};

export function MailPage(): ReactNode {
  const pages = usePages(["mail"], client.list<MailResource>("/mail"), { refetchInterval: 2000 });
  const canSend = Boolean(useMailSettings()?.server);
  const empty = (
    <Empty icon={MailCheck} title="No mail is waiting">
      A mail that has not gone out stays here for a week.
    </Empty>
  );
  return (
    <>
      <MailSettings />
      <Paged pages={pages} empty={empty}>
        <Table
          label="Mail that has not gone out"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            "Not gone out": (mail) => (
              <>
                <strong>{mail.to}</strong>
                <div className="muted">
                  {ABOUT[mail.type] ?? mail.type}, <When at={mail.queuedAt} />
                </div>
                <p>{stateOf(mail)}</p>
                <div className="row">
                  <Button
                    aria-label={`Read the mail to ${mail.to}`}
                    onPress={() => attempt(() => read(mail))}
                  >
                    Read
                  </Button>
                  {canSend && (
                    <Button
                      look="quiet"
                      onPress={() => attempt(() => administer("POST", `/mail/${mail.id}/retry`))}
                    >
                      Send now
                    </Button>
                  )}
                  <Button
                    look="quiet"
                    onPress={() => attempt(() => administer("DELETE", `/mail/${mail.id}`))}
                  >
                    Discard
                  </Button>
                </div>
              </>
            ),
          }}
        />
      </Paged>
    </>
  );
}

function stateOf({ state, fault, nextAttemptAt }: MailResource): string {
  if (state === "kept") return "It waits for you to pass it on.";
  if (state === "failed") return `Not sent. ${fault}`;
  return fault && nextAttemptAt ? `Next try: ${timeOf(nextAttemptAt)}. ${fault}` : "It is about to go.";
}

async function read({ id, to }: MailResource): Promise<void> {
  const { subject, text, url } = await administer<{ subject: string; text: string; url?: string }>(
    "POST",
    `/mail/${id}/text`,
  );
  showDialog(
    <Report title={subject} size="large">
      <p className="muted">For {to} alone. Send it to that address and nowhere else.</p>
      {text
        .trim()
        .split("\n\n")
        .map((part) =>
          part === url ? <Copyable key={part} label="link" text={part} /> : <p key={part}>{part}</p>,
        )}
    </Report>,
  );
}
