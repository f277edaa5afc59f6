import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { ActivityResource, AuditFilters } from "../../client/index.ts";
import { counted, timeOf } from "../kit/index.ts";
import { client } from "../window/client.ts";

/** A short history is padded with empty periods in front, so that its few bars stay bars. */
const FEWEST_BARS = 40;

interface Props {
  readonly filters: AuditFilters;
  onPeriod(from: string, to: string): void;
}

/** Changes over time. Choosing a bar narrows the list to its period. */
export function ActivityChart({ filters, onPeriod }: Props): ReactNode {
  const { data } = useQuery({
    queryKey: ["activity", filters],
    queryFn: () => client.get<ActivityResource>("/audit/activity", filters),
  });
  const [first] = data?.items ?? [];
  if (!data || !first) return null;

  const width = data.seconds * 1000;
  const missing = Math.max(0, FEWEST_BARS - data.items.length);
  const start = Date.parse(first.from) - missing * width;
  const counts = [...Array<number>(missing).fill(0), ...data.items.map(({ changes }) => changes)];
  const timeAt = (index: number, less = 0): string => new Date(start + index * width - less).toISOString();
  const most = Math.max(...counts);
  const total = counts.reduce((sum, count) => sum + count);
  return (
    <figure className="card chart">
      <figcaption className="row">
        <strong className="grow">{(data.complete ? "" : "The latest ") + counted(total, "change")}</strong>
        <span className="muted small">Highest bar: {most.toLocaleString()}</span>
      </figcaption>
      <div className="bars">
        {counts.map((count, index) => {
          const label = `${timeOf(timeAt(index))}: ${counted(count, "change")}`;
          if (count === 0) return <span key={timeAt(index)} />;
          return (
            <button
              key={timeAt(index)}
              type="button"
              title={label}
              aria-label={label}
              onClick={() => onPeriod(timeAt(index), timeAt(index + 1, 1))}
            >
              <span style={{ height: `${(100 * count) / most}%` }} />
            </button>
          );
        })}
      </div>
      <div className="row muted small">
        <span className="grow">{timeOf(timeAt(0))}</span>
        {timeOf(timeAt(counts.length))}
      </div>
    </figure>
  );
}
