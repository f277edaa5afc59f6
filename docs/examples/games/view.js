// The browser view of a game: one ES module with no imports, fetched when a game is first opened.

export function mount(element, { client, node, me, at, events }) {
  const score = document.createElement("p");
  const buttons = [1, 2, 3, 4, 5].map((stars) => {
    const button = document.createElement("button");
    button.textContent = "★".repeat(stars);
    button.ariaLabel = `Rate ${stars} of 5`;
    button.disabled = !me || at !== undefined;
    button.onclick = () => client.change({ type: "RateGame", node: node.id, stars }).catch(showError);
    return button;
  });
  element.replaceChildren(score, ...buttons);

  async function showScore() {
    const { result } = await client.get(`/nodes/${node.id}/queries/score`);
    score.textContent = result.ratings
      ? `Rated ${result.average.toFixed(1)} by ${result.ratings}`
      : "Not rated yet";
  }

  function showError(error) {
    score.textContent = error.message;
  }

  showScore().catch(showError);
  const following = events.subscribe(({ type, subject }) => {
    if (type === "GameRated" && subject === node.id) showScore().catch(showError);
  });
  return { unmount: () => following.unsubscribe() };
}
