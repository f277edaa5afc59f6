import { board, delegate, post, reply } from "../../support/commands.js";

let areas = 0;

/** Boards of their own for one test: two that guests read and one that is private, with a thread of three on the first. */
export async function layForum(site) {
  const { admin } = site;
  const n = ++areas;
  const [ann, bob, hal] = [
    await site.member(`ann${n}`),
    await site.member(`bob${n}`),
    await site.member(`hal${n}`),
  ];
  const { results } = await admin.change(...["A", "B", "Secret"].map((name) => board(`/${name}${n}`)));
  const [a, b, secret] = results.map(({ id }) => id);
  await admin.change(
    ...[a, b].flatMap((node) => [
      delegate(node, hal.id, "host"),
      { type: "Grant", node, group: "everyone", level: "observer" },
    ]),
    { type: "Grant", node: "/", group: "everyone", level: "viewer" },
    delegate(secret, hal.id, "host", { private: true }),
  );
  const first = await ann.make(post(a, `Modems${n}`, `opening${n}`));
  const second = await bob.make(reply(a, first, `answer${n}`));
  const third = await bob.make(reply(a, second, `afterthought${n}`));
  const threadsOn = async (id, query) => await admin.all(`/boards/${id}/threads`, query);
  const idsIn = async (id, thread) =>
    (await admin.all(`/boards/${id}/threads/${thread}`)).map((one) => one.id);
  return {
    n,
    ann,
    bob,
    hal,
    a,
    b,
    secret,
    first,
    second,
    third,
    all: [first, second, third],
    threadsOn,
    idsIn,
  };
}
