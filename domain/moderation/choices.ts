// What a host can do with a case in one step. The site and the web editor both offer these.

export const SUSPENSION_DAYS: Readonly<Record<string, string>> = {
  "1": "A day",
  "7": "A week",
  "30": "A month",
  "": "Until it is lifted",
};

export interface CaseToActOn {
  readonly id: string;
  readonly node: string;
  readonly line: number | null;
  readonly member: { readonly id: string } | null;
  readonly area: { readonly id: string; readonly name: string };
  readonly mayRemove: boolean;
  readonly maySuspend: boolean;
}

export interface CaseChoice {
  readonly name: string;
  readonly label: string;
  commands(given: {
    readonly statement: string;
    readonly until?: string;
  }): { readonly type: string; readonly [field: string]: unknown }[];
}

export function choicesFor({
  id,
  node,
  line,
  member,
  area,
  mayRemove,
  maySuspend,
}: CaseToActOn): CaseChoice[] {
  type Given = Parameters<CaseChoice["commands"]>[0];
  const about = { case: id, account: member?.id };
  const removal = ({ statement }: Given) => [
    { type: "RemovePost", case: id, node, line: line ?? undefined, statement },
  ];
  const clearing = ({ statement }: Given) => [{ type: "RemovePostsBy", ...about, under: area.id, statement }];
  const suspension = ({ statement, until }: Given) => [
    { type: "Suspend", ...about, node: area.id, until, statement },
  ];
  const choices: (CaseChoice | false)[] = [
    mayRemove && { name: "remove", label: "Remove this", commands: removal },
    maySuspend && { name: "suspend", label: "Suspend", commands: suspension },
    maySuspend && { name: "remove-all", label: "Remove all their posts", commands: clearing },
    maySuspend && {
      name: "clear",
      label: "Remove all and suspend",
      commands: (given) => [...clearing(given), ...suspension(given)],
    },
  ];
  return choices.filter((choice) => choice !== false);
}
