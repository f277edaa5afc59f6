import { CircleAlert, Info, LoaderCircle, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Pages } from "../workings/queries.ts";
import { messageOf, timeOf } from "../workings/wording.ts";
import { Button } from "./button.tsx";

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

export function ShowMore({
  pages,
  label = "Show more",
}: {
  pages: Pages<unknown>;
  label?: string;
}): ReactNode {
  if (!pages.hasMore) return null;
  return (
    <div className="show-more">
      <Button isPending={pages.isFetching} onPress={pages.error ? () => pages.refetch() : pages.more}>
        {label}
      </Button>
    </div>
  );
}

export function When({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {timeOf(at)}
    </time>
  );
}

export function Avatar({ name }: { name: string }): ReactNode {
  const hue = [...name].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 0);
  const initials = name.split(/\s+/, 2).map(([first = ""]) => first);
  return (
    <span className="avatar" aria-hidden data-initials={initials.join("")} style={{ color: hueOf(hue) }} />
  );
}

function hueOf(hue: number): string {
  return `light-dark(oklch(0.42 0.12 ${hue}), oklch(0.84 0.1 ${hue}))`;
}

/** A padded column that scrolls. */
export function PageBody({ children }: { children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div className="page-body" tabIndex={0}>
      {children}
    </div>
  );
}
