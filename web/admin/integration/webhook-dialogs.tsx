import { Inbox } from "lucide-react";
import type { ReactNode } from "react";
import type { DeliveryResource, WebhookResource } from "../../../client/index.ts";
import {
  Empty,
  Field,
  FormDialog,
  Paged,
  Report,
  Table,
  usePages,
  type Values,
  When,
} from "../../kit/index.ts";
import { accountNamed, PrincipalField } from "../../security/principals.tsx";
import { client } from "../../window/client.ts";
import { administer, showSecret } from "./administer.tsx";

/** Deliveries are no events, so the feed does not tell of them. */
export const POLL_MS = 1500;

interface Props {
  readonly hook: WebhookResource;
}

export function NewWebhookDialog(): ReactNode {
  async function onSubmit({ url, who, under, types, after }: Values): Promise<void> {
    const { secret } = await administer<{ secret: string }>("POST", "/webhooks", {
      url,
      under,
      account: who && (await accountNamed(who)),
      types: types?.match(/\w+/g) ?? undefined,
      after: after && Number(after),
    });
    showSecret(
      "signing secret",
      secret,
      "The receiver checks each delivery with it, as Standard Webhooks describes.",
    );
  }
  return (
    <FormDialog title="New webhook" action="Create" onSubmit={onSubmit}>
      <Field label="Address" name="url" placeholder="https://" inputMode="url" required />
      <PrincipalField label="With the rights of (you, if left empty)" withGroups={false} />
      <Field label="Only under" name="under" placeholder="The whole site" hint="A path." />
      <Field
        label="Only these events"
        name="types"
        placeholder="All"
        hint="Such as NodeCreated, NodeDeleted."
      />
      <Field
        label="Start after position"
        name="after"
        type="number"
        min={0}
        placeholder="Now"
        hint="0 sends all there is."
      />
    </FormDialog>
  );
}

export function AddressDialog({ hook }: Props): ReactNode {
  return (
    <FormDialog
      title="Change the address"
      action="Change"
      onSubmit={({ url }) => administer("PATCH", `/webhooks/${hook.id}`, { url })}
    >
      <Field label="Address" name="url" defaultValue={hook.url} inputMode="url" required />
    </FormDialog>
  );
}

export function ReplayDialog({ hook }: Props): ReactNode {
  return (
    <FormDialog
      title="Replay events"
      action="Replay"
      onSubmit={({ after }) => administer("POST", `/webhooks/${hook.id}/replay`, { after: Number(after) })}
    >
      <p>
        {hook.url} has had all up to position {hook.position.toLocaleString()}. It gets everything after this
        position again.
      </p>
      <Field
        label="After position"
        name="after"
        type="number"
        min={0}
        hint="0 sends all there is."
        required
      />
    </FormDialog>
  );
}

export function RemoveDialog({ hook }: Props): ReactNode {
  return (
    <FormDialog
      title="Remove this webhook?"
      action="Remove"
      danger
      onSubmit={() => administer("DELETE", `/webhooks/${hook.id}`)}
    >
      <p>
        {hook.url} gets no more events, and its secret is gone for good. To stop it for a while, pause it
        instead.
      </p>
    </FormDialog>
  );
}

export function DeliveriesDialog({ hook }: Props): ReactNode {
  const listing = client.list<DeliveryResource>(`/webhooks/${hook.id}/deliveries`);
  const pages = usePages(["deliveries", hook.id], listing, { refetchInterval: POLL_MS });
  const empty = (
    <Empty icon={Inbox} title="Nothing has been sent yet">
      The next event that it follows will show here.
    </Empty>
  );
  return (
    <Report title="Delivery log" size="large">
      <p className="muted">The latest attempts at {hook.url}</p>
      <Paged pages={pages} empty={empty}>
        <Table
          label="Deliveries"
          rows={pages.items}
          keyOf={(_, index) => index}
          columns={{
            When: ({ at }) => <When at={at} />,
            Event: ({ event, type }) => `${event} ${type}`,
            Outcome: ({ ok, status, error }) => (
              <>
                <span className={ok ? "badge good" : "badge bad"}>{ok ? "Delivered" : "Failed"}</span>{" "}
                {error ?? status}
              </>
            ),
            Took: ({ ms }) => `${ms} ms`,
          }}
        />
      </Paged>
    </Report>
  );
}
