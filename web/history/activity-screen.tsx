import { Activity, ChevronDown, Download } from "lucide-react";
import type { ReactNode } from "react";
import { MenuTrigger } from "react-aria-components";
import type { AuditFilters } from "../../client/index.ts";
import { Screen } from "../frame/screen.tsx";
import { Button, Choice, download, Field, MenuPopover, useStore } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { currentUrl, go, setParams } from "../window/location.ts";
import { ActivityChart } from "./activity-chart.tsx";
import { ChangeList } from "./changes/change-list.tsx";
import { asIso, asLocal } from "./moments.ts";

const FILTERS = ["node", "under", "actor", "type", "job", "key", "from", "to", "posts"];
const TYPES = {
  NodeCreated: "Created",
  NodeRenamed: "Renamed",
  PropertiesSet: "Properties changed",
  ContentSet: "Content changed",
  NodeMoved: "Moved",
  NodeDeleted: "Deleted",
  NodeUnlinked: "Unlinked",
  NodeRestored: "Restored",
  NodePurged: "Purged",
  NodeLocked: "Locked",
  NodeUnlocked: "Unlocked",
  Granted: "Level granted",
  Revoked: "Level revoked",
  TokenSet: "Token or privacy set",
  AccountCreated: "Account created",
  AccountDisabled: "Account disabled",
  AccountErased: "Account erased",
  ApiKeyCreated: "API key made",
  ApiKeyRevoked: "API key revoked",
  WebhookCreated: "Webhook made",
  WebhookRedirected: "Webhook given a new address",
  WebhookRemoved: "Webhook removed",
  MemberAdded: "Added to a group",
  MemberRemoved: "Removed from a group",
};

/** The filters are in the address, so a view of the history can be kept and passed on. */
export default function ActivityScreen(): ReactNode {
  const { searchParams } = useStore(currentUrl);
  const filters: AuditFilters = Object.fromEntries(
    [...searchParams].filter(([name]) => FILTERS.includes(name)),
  );
  const exporting = (format: string) => () => download(client.urlOf("/audit/export", { ...filters, format }));
  return (
    <Screen title="Activity" about="Every change, wherever you are a sysop." icon={<Activity />}>
      <div className="filters">
        <Typed name="under" label="In" placeholder="A path" value={filters.under} />
        <Typed name="actor" label="By" placeholder="A login" value={filters.actor} />
        <Choice
          label="What"
          value={filters.type ?? ""}
          onChange={({ target }) => setParams({ type: target.value })}
        >
          <option value="">Anything</option>
          {Object.entries({ ...(filters.type && { [filters.type]: filters.type }), ...TYPES }).map(
            ([type, label]) => (
              <option key={type} value={type}>
                {label}
              </option>
            ),
          )}
        </Choice>
        <Time name="from" label="From" value={filters.from} />
        <Time name="to" label="Until" value={filters.to} />
      </div>
      <div className="row wrap">
        <Field
          type="checkbox"
          label="Include posts and chat"
          checked={Boolean(filters.posts)}
          onChange={({ target }) => setParams({ posts: target.checked ? "true" : undefined })}
        />
        <span className="grow" />
        {searchParams.size > 0 && (
          <Button look="quiet" onPress={() => go("/activity")}>
            Clear filters
          </Button>
        )}
        <MenuTrigger>
          <Button icon={Download}>
            Export <ChevronDown />
          </Button>
          <MenuPopover
            groups={[
              [
                { label: "CSV", run: exporting("csv") },
                { label: "JSON Lines", run: exporting("jsonl") },
              ],
            ]}
          />
        </MenuTrigger>
      </div>
      <ActivityChart filters={filters} onPeriod={(from, to) => setParams({ from, to })} />
      <ChangeList filters={filters} />
    </Screen>
  );
}

interface FilterProps {
  readonly name: string;
  readonly label: string;
  readonly value?: string;
  readonly placeholder?: string;
}

/** Half a path or login names nothing, so it takes effect on Enter, or on leaving the field. */
function Typed({ name, value = "", ...field }: FilterProps): ReactNode {
  return (
    <Field
      {...field}
      ref={(input) => {
        if (input && input !== document.activeElement) input.value = value;
      }}
      onBlur={({ target }) => target.value !== value && setParams({ [name]: target.value.trim() })}
      onKeyDown={({ key, currentTarget }) =>
        key === "Enter" && setParams({ [name]: currentTarget.value.trim() })
      }
    />
  );
}

function Time({ name, label, value }: FilterProps): ReactNode {
  return (
    <Field
      type="datetime-local"
      label={label}
      value={asLocal(value)}
      onChange={({ target }) => setParams({ [name]: asIso(target.value, { endsPeriod: name === "to" }) })}
    />
  );
}
