import fc from "fast-check";
import { expect, test } from "vitest";
import { board, folder, page, post, remove, reply, room, say } from "../../support/commands.js";
import { randomMoves, seeded } from "../../support/edits/random-edits.js";
import { openUndoDesk } from "./area.js";
import { decisionsBetween, harms, leftovers, look } from "./ledger.js";
import { RandomWork } from "./random-work.js";

const SEED = Number(process.env.SYSOP_TEST_SEED ?? 1);
const ROUNDS = 80;
const PEOPLE = ["op", "ann", "bob"];
/** These are sometimes undone at once, and are then nobody's decision. */
const WITHDRAWN = [
  "RenameNode",
  "SetProperties",
  "SetContent",
  "MoveNode",
  "DeleteNode",
  "Mute",
  "RemoveLine",
];

const furnished = (top) => [
  folder(top),
  ...["F", "F/G", "Old"].map((name) => folder(`${top}/${name}`)),
  ...["F/Page", "Old/Page"].map((name) => page(`${top}/${name}`, { body: "first" })),
  ...["F/Board", "Board"].map((name) => board(`${top}/${name}`)),
  room(`${top}/Room`),
  post(`${top}/Board`, "First", "", { ref: "first" }),
  reply(`${top}/Board`, "$first"),
  post(`${top}/F/Board`, "Second"),
  say(`${top}/Room`, "First"),
  remove(`${top}/Old`),
];

test("undoing a random operator leaves the others' decisions standing or names them, in one run", async () => {
  const desk = await openUndoDesk();
  const { site } = desk.replica;
  const counts = {};
  const count = (what, by = 1) => Object.assign(counts, { [what]: (counts[what] ?? 0) + by });
  let round = 0;

  const property = fc.asyncProperty(randomMoves(40), async ([[chosen, races], ...moves]) => {
    const start = await desk.admin.change(...furnished(`/${++round}`));
    const top = start.results[0].id;
    const operator = PEOPLE[chosen % 3];
    let seen = look(site, top);
    const ledger = decisionsBetween({ values: new Map(), nodes: new Map() }, seen, { who: "admin" });
    const work = new RandomWork(site, () => [...seen.nodes.keys()]);
    const story = [];

    function note(who, node) {
      const before = seen;
      seen = look(site, top);
      ledger.push(...decisionsBetween(before, seen, { who, node, step: story.length }));
    }

    async function act(move, who) {
      const commands = work.commandsOf(move);
      const { change, results } = commands.length > 0 ? await desk.as(who).submit(...commands) : {};
      if (!change) return;
      story.push(`${change} ${who} ${JSON.stringify(commands)} ${results.map(({ id }) => id ?? "")}`);
      count(commands.at(-1).replyTo && commands.length === 1 ? "reply" : commands.at(-1).type);
      work.accepted(commands, results);
      const [before, length] = [seen, ledger.length];
      note(who, commands[0].node);
      if (move[1] % 9 > 0 || !WITHDRAWN.includes(commands[0].type)) return;

      const undoer = PEOPLE[move[2] % 3];
      const undone = await desk.as(undoer).submit({ type: "Undo", change });
      if (!undone.change) return;
      story.push(`${undone.change} ${undoer} undoes ${change}`);
      count("withdrawn");
      // Undoing somebody else is one more thing that the operator did.
      if (undoer === operator && who !== operator) note(undoer, commands[0].node);
      else [seen, ledger.length] = [before, length];
    }
    const others = PEOPLE.filter((who) => who !== operator);
    for (const move of moves.slice(3)) await act(move, move[5] % 2 ? operator : others[(move[5] >> 1) % 2]);

    const what = { actor: operator, from: start.position + 1, skipConflicts: true };
    const { conflicts, reversalCount } = await desk.preview(what);
    const isRaced = races % 3 === 0;
    if (isRaced) {
      desk.beforeNextWrite(async () => {
        story.push("meanwhile");
        for (const move of moves.slice(0, 3)) await act(move, others[0]);
      });
    }
    const outcome = await desk.admin.submit({ type: "Undo", ...what });
    const after = look(site, top);
    const told = `Undoing ${operator}:\n${story.join("\n")}\n${conflicts.map((one) => `${one.change}: ${one.detail}`).join("\n")}\n`;

    expect(harms(ledger, operator, seen, after), told).toEqual([]);
    if (isRaced) return void count(outcome.refused ? "overtaken" : "raced");
    expect(outcome.detail, told).toBeUndefined();
    expect(leftovers(ledger, operator, after, conflicts), told).toEqual([]);
    expect((await desk.preview(what)).reversals, told).toEqual([]);
    count("reversals", reversalCount);
    count("conflicts", conflicts.length);
  });
  await fc.assert(property, seeded(SEED, ROUNDS));

  const expected =
    `CreateNode RenameNode SetProperties SetContent MoveNode CopyNode LinkNode DeleteNode RestoreNode
    LockNode UnlockNode Delegate Revoke SetToken AddMember RemoveMember PostMessage reply ImportMessage Say Mute Unmute
    MoveThread DeleteThread RestoreThread SplitThread MergeThreads RemoveLine RestoreLine withdrawn overtaken raced`.split(
      /\s+/,
    );
  expect(expected.filter((what) => !(counts[what] >= 5))).toEqual([]);
  expect(Math.min(counts.reversals, counts.conflicts)).toBeGreaterThan(150);
}, 120_000);
