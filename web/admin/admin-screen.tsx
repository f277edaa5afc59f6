import { Settings, ShieldX } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import { TypesPage } from "../content/types-page.tsx";
import { Screen } from "../frame/screen.tsx";
import { Empty, PageBody } from "../kit/index.ts";
import { useMe } from "../window/session.ts";
import { EditorsPage } from "./integration/editors-page.tsx";
import { KeysPage } from "./integration/keys-page.tsx";
import { WebhooksPage } from "./integration/webhooks-page.tsx";
import { InvitationsPage } from "./joining/invitations-page.tsx";
import { MailPage } from "./joining/mail-page.tsx";
import { SignUpsPage } from "./joining/sign-ups-page.tsx";
import { AccountsPage } from "./people/accounts-page.tsx";
import { GroupsPage } from "./people/groups-page.tsx";
import { TokensPage } from "./people/tokens-page.tsx";
import { AppearancePage } from "./site/appearance-page.tsx";
import { DenialsPage } from "./site/denials-page.tsx";
import { ProofPage } from "./site/proof-page.tsx";
import { ViewsPage } from "./site/views-page.tsx";

const PAGES: Readonly<Record<string, readonly [label: string, ComponentType]>> = {
  accounts: ["Accounts", AccountsPage],
  "sign-ups": ["Sign-ups", SignUpsPage],
  invitations: ["Invitations", InvitationsPage],
  appearance: ["Appearance", AppearancePage],
  groups: ["Groups", GroupsPage],
  tokens: ["Tokens", TokensPage],
  types: ["Types", TypesPage],
  keys: ["API keys", KeysPage],
  webhooks: ["Webhooks", WebhooksPage],
  mail: ["Mail", MailPage],
  editors: ["Editors", EditorsPage],
  views: ["Views", ViewsPage],
  proof: ["Proof", ProofPage],
  denials: ["Denials", DenialsPage],
};

export default function AdminScreen({ page }: { page?: string }): ReactNode {
  const shown = page && Object.hasOwn(PAGES, page) ? page : "accounts";
  const [, Page = AccountsPage] = PAGES[shown] ?? [];
  if (!useMe()?.administrator) {
    return (
      <Screen title="Administration" icon={<Settings />}>
        <Empty icon={ShieldX} title="This is for administrators">
          Ask one of them if you need an account, a group or a key.
        </Empty>
      </Screen>
    );
  }
  return (
    <Screen title="Administration" icon={<Settings />} fills>
      <nav className="page-tabs" aria-label="Administration">
        {Object.entries(PAGES).map(([name, [label]]) => (
          <a key={name} href={`/admin/${name}`} aria-current={name === shown ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <PageBody>
        <Page />
      </PageBody>
    </Screen>
  );
}
