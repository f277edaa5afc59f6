import { CircleAlert, Info, LoaderCircle, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../controls/button.tsx";
import { messageOf } from "../wording.ts";

interface EmptyProps {
  readonly icon: LucideIcon;
  readonly title: string;
  /** What to do next. */
  readonly children?: ReactNode;
  readonly action?: ReactNode;
}

export function Empty({ icon: Icon, title, children, action }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status">
      <LoaderCircle /> Loading…
    </div>
  );
}

export function Failure({ error, retry }: { error: unknown; retry?(): unknown }): ReactNode {
  const action = retry && <Button onPress={() => retry()}>Try again</Button>;
  return (
    <Empty icon={CircleAlert} title="This could not be shown" action={action}>
      {messageOf(error)}
    </Empty>
  );
}

interface Asked {
  readonly error: unknown;
  refetch(): unknown;
}

/** What stands in for a query's answer until there is one. */
export function Awaiting({ query }: { query: Asked }): ReactNode {
  return query.error ? <Failure error={query.error} retry={query.refetch} /> : <Loading />;
}

const TONES = { info: Info, warning: TriangleAlert, danger: CircleAlert };

export function Notice({
  tone = "info",
  children,
}: {
  tone?: keyof typeof TONES;
  children: ReactNode;
}): ReactNode {
  const Icon = TONES[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "danger" ? "alert" : undefined}>
      <Icon />
      <div className="grow">{children}</div>
    </div>
  );
}
