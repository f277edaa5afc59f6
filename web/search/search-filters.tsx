import type { ReactNode } from "react";
import { Choice, Field } from "../kit/index.ts";
import { allKinds } from "../nodes/kinds.ts";
import { setParams, useParam } from "../window/location.ts";

/** The filters are in the address, where `from` is taken by the node that the search began at. */
export function useFilters(): {
  order: "relevance" | "newest";
  author?: string;
  kind?: string;
  from?: string;
  to?: string;
} {
  const order = useParam("order") === "newest" ? "newest" : "relevance";
  return {
    order,
    author: useParam("author"),
    kind: useParam("kind"),
    from: useParam("since"),
    to: useParam("until"),
  };
}

export function SearchFilters(): ReactNode {
  const { order, author, kind, from, to } = useFilters();
  const into = (name: string) => (event: { currentTarget: { value: string } }) =>
    setParams({ [name]: event.currentTarget.value.trim() || undefined });
  return (
    <div className="search-filters">
      <Choice label="Order" value={order} onChange={into("order")}>
        <option value="relevance">Best first</option>
        <option value="newest">Newest first</option>
      </Choice>
      <Choice label="Kind" value={kind ?? ""} onChange={into("kind")}>
        <option value="">Anything</option>
        {allKinds().map(({ name, label }) => (
          <option key={name} value={name}>
            {label}
          </option>
        ))}
      </Choice>
      <Field
        label="Author"
        defaultValue={author}
        onBlur={into("author")}
        onKeyDown={(event) => event.key === "Enter" && into("author")(event)}
      />
      <Field label="From" type="date" defaultValue={from} onChange={into("since")} />
      <Field label="To" type="date" defaultValue={to} onChange={into("until")} />
    </div>
  );
}
