import { MailPlus } from "lucide-react";
import type { ReactNode } from "react";
import { Screen } from "../../frame/screen.tsx";
import { PageBody } from "../../kit/index.ts";
import { InvitationsPage } from "./invitations-page.tsx";

/** For an appointed manager, who may invite but cannot open Administration. */
export default function InvitationsScreen(): ReactNode {
  return (
    <Screen title="Invitations" icon={<MailPlus />} fills>
      <PageBody>
        <InvitationsPage />
      </PageBody>
    </Screen>
  );
}
