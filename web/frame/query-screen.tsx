import { DatabaseSearch } from "lucide-react";
import type { ReactNode } from "react";
import { QueryPage } from "../content/query-page.tsx";
import { Screen } from "./screen.tsx";

export default function QueryScreen(): ReactNode {
  return (
    <Screen title="Query" about="Ask the content repository, in JCR-SQL2." icon={<DatabaseSearch />}>
      <QueryPage />
    </Screen>
  );
}
