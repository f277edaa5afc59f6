import { Plus, Webhook } from "lucide-react";
import type { ReactNode } from "react";
import type { WebhookResource } from "../../../client/index.ts";
import {
  Button,
  capital,
  counted,
  Empty,
  MoreMenu,
  Paged,
  showDialog,
  Table,
  timeOf,
  usePages,
} from "../../kit/index.ts";
import { useNode } from "../../nodes/queries.ts";
import { client } from "../../window/client.ts";
import { administer, madeByInWords } from "./administer.tsx";
import {
  AddressDialog,
  DeliveriesDialog,
  NewWebhookDialog,
  POLL_MS,
  RemoveDialog,
  ReplayDialog,
} from "./webhook-dialogs.tsx";

const TONES = { active: "good", failing: "bad", paused: "" };
const PAUSED_BECAUSE = {
  gone: "Its receiver answered 410 Gone.",
  "log-rewound": "The log was put back. Replay from where it went back to.",
};

export function WebhooksPage(): ReactNode {
  const pages = usePages(["webhooks"], client.list<WebhookResource>("/webhooks"), {
    refetchInterval: POLL_MS,
  });
  const empty = (
    <Empty icon={Webhook} title="No webhooks">
      Make one to keep another service told of what happens here.
    </Empty>
  );
  return (
    <>
      <div className="row">
        <p className="grow muted">
          A webhook posts events to another service: signed, in order, and at least once.
        </p>
        <Button look="primary" icon={Plus} onPress={() => showDialog(<NewWebhookDialog />)}>
          New webhook
        </Button>
      </div>
      <Paged pages={pages} empty={empty}>
        <Table
          label="Webhooks"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            Address: (hook) => <Address hook={hook} />,
            State: ({ state, failures, retryAt, pausedBecause }) => (
              <>
                <span className={`badge ${TONES[state]}`}>{capital(state)}</span>
                {pausedBecause && <div className="muted small">{PAUSED_BECAUSE[pausedBecause]}</div>}
                {retryAt && (
                  <div className="muted small">
                    {counted(failures, "failure")}. Next try: {timeOf(retryAt)}
                  </div>
                )}
              </>
            ),
            Position: ({ position }) => position.toLocaleString(),
            Lag: ({ lag }) => (lag > 0 ? counted(lag, "event") : "None"),
            Actions: (hook) => <HookMenu hook={hook} />,
          }}
        />
      </Paged>
    </>
  );
}

function Address({
  hook: { url, account, under, types, madeBy, redirectedBy },
}: {
  hook: WebhookResource;
}): ReactNode {
  const path = useNode(under).data?.path ?? under;
  return (
    <>
      {url}
      <div className="muted small">
        {types?.join(", ") ?? "All events"}
        {path && ` under ${path}`}, as {account.displayName} sees them
      </div>
      <div className="muted small">
        Made by: {madeByInWords(madeBy)}
        {redirectedBy && `. Address given by: ${madeByInWords(redirectedBy)}`}
      </div>
    </>
  );
}

function HookMenu({ hook }: { hook: WebhookResource }): ReactNode {
  const { id, url, paused } = hook;
  return (
    <MoreMenu
      label={`Actions for ${url}`}
      groups={[
        [{ label: "Delivery log", run: () => showDialog(<DeliveriesDialog hook={hook} />) }],
        [
          {
            label: paused ? "Resume" : "Pause",
            run: () => administer("PATCH", `/webhooks/${id}`, { paused: !paused }),
          },
          { label: "Replay…", run: () => showDialog(<ReplayDialog hook={hook} />) },
          { label: "Change address…", run: () => showDialog(<AddressDialog hook={hook} />) },
        ],
        [{ label: "Remove…", danger: true, run: () => showDialog(<RemoveDialog hook={hook} />) }],
      ]}
    />
  );
}
