// A service of its own: shelves of games, which members can rate.
// Try it with: sysop serve --demo --editor docs/examples/games
import {
  accept,
  catalogPages,
  commandSchema,
  defineCommand,
  defineEditor,
  findSubject,
  html,
  invalid,
  isRefusal,
  need,
  onNode,
  Type,
} from "sysop-desk/editor";

const GAMES = 256;

/** A game's ratings, by account. `fold` keeps them, so that deciding needs no view. */
const ratingsOf = (site, game) => site.facts.in(`games.ratings.${game}`);

const rateGame = defineCommand({
  schema: commandSchema("RateGame", "Gives a game one to five stars. 0 takes the rating back.", {
    ...onNode,
    stars: Type.Integer({ minimum: 0, maximum: 5 }),
  }),

  decide(context, command) {
    const game = findSubject(context, command);
    if (isRefusal(game)) return game;
    if (game.kind !== "game") return invalid("node", "Only a game can be rated.");
    const denial = need(context, "user", game, "Rating a game");
    if (denial) return denial;

    const { account } = context.caller;
    const from = ratingsOf(context.site, game.id).get(account) ?? 0;
    if (from === command.stars) return accept();
    return accept({
      type: "GameRated",
      app: GAMES,
      node: game.id,
      data: { account, from, to: command.stars },
    });
  },
});

/** A view with each game's number of ratings and their sum. */
const scores = {
  name: "game-scores",
  version: 1,
  collections: { scores: { key: "string" } },

  async project(rows, events) {
    const games = rows.collection("scores");
    const ratings = events.map(({ event }) => event).filter(({ type }) => type === "GameRated");
    await games.load(ratings.map(({ node }) => node));
    for (const { node, data } of ratings) {
      const { count, sum } = games.get(node) ?? { count: 0, sum: 0 };
      games.put({
        key: node,
        count: count + Math.sign(data.to) - Math.sign(data.from),
        sum: sum + data.to - data.from,
      });
    }
  },
};

export default defineEditor({
  appId: GAMES,
  service: "Games",
  dataSets: [{ id: 1, name: "Games" }],
  organisation: "tree",
  view: new URL("./view.js", import.meta.url),

  kinds: [
    {
      name: "game-shelf",
      label: "Game shelf",
      icon: "library",
      defaultName: "New shelf",
      shape: "folder",
      parents: ["folder", "game-shelf"],
      pages: catalogPages(),
    },
    {
      name: "game",
      label: "Game",
      icon: "gamepad-2",
      defaultName: "New game",
      shape: "leaf",
      parents: ["folder", "game-shelf"],
      opensView: true,
      pages: [
        ...catalogPages(),
        {
          id: "play",
          title: "Play",
          properties: {
            genre: { schema: { title: "Genre", enum: ["adventure", "puzzle", "strategy"] } },
            players: { schema: { title: "Players", type: "integer", minimum: 1, maximum: 64 } },
            featured: { schema: { title: "Featured", type: "boolean" } },
            cheatCode: { schema: { title: "Cheat code", type: "string" }, read: "sysop" },
          },
        },
      ],
      actions: [
        {
          name: "feature",
          label: "Feature this game",
          level: "sysop",
          command: ({ id, properties }) =>
            properties.featured
              ? undefined
              : { type: "SetProperties", node: id, properties: { featured: true } },
        },
      ],
      render: (game) => ({
        body: html`<p>For ${game.properties.players ?? "any number of"} players.</p>`,
      }),
    },
  ],

  commands: [rateGame],
  events: {
    GameRated: {
      description: "A member rated a game. 0 is no rating.",
      data: Type.Object({ account: Type.String(), from: Type.Integer(), to: Type.Integer() }),
      sentence: ({ data }, names) => `Rated ${names.node} ${data.to} of 5`,
      inverse: ({ node, data }, caller) =>
        data.account === caller ? { type: "RateGame", node, stars: data.from } : undefined,
    },
  },

  fold(site, { type, node, data }) {
    if (type === "GameRated") site.facts.set(`games.ratings.${node}`, data.account, data.to || undefined);
  },

  projections: [scores],
  queries: {
    async score(reading, game) {
      const [score] = await reading.view("game-scores", (rows) => rows.get("scores", [game.id]));
      return { ratings: score?.count ?? 0, average: score?.count ? score.sum / score.count : null };
    },
  },
});
