import { CHROMIUM, launchChromium, tabOf } from "../support/chromium.js";
import { folder } from "../support/commands.js";
import { fillLarge, LARGE } from "../support/edits/large.js";
import { withSite } from "./rig.js";

const ROUNDS = 5;
const FRAMES = 300;

const LISTS = [
  { what: "a folder of 20,000 children", path: "/Folder", first: "Item 1", scroller: ".items" },
  { what: "a board of 20,000 messages", path: "/Board", first: `Subject ${LARGE}`, scroller: ".threads" },
];

/** The web editor in Chromium: opening and scrolling large lists, and seeing somebody else's change. */
export default async function browser() {
  if (!CHROMIUM) return [{ work: "The web editor", figure: "not measured: Chromium is not on PATH" }];
  const chromium = await launchChromium();
  try {
    return await withSite(async (admin) => {
      await fillLarge(admin);
      const rows = [];
      for (const list of LISTS) rows.push(...(await measureList(chromium, admin, list)));
      return [...rows, await measureLive(chromium, admin)];
    });
  } finally {
    await chromium.close();
  }
}

async function measureList(chromium, admin, { what, path, first, scroller }) {
  const { id } = await admin.node(path);
  const [cold, warm] = [[], []];
  let frames;
  for (let round = 0; round < ROUNDS; round += 1) {
    const tab = await tabOf(chromium, admin);
    await tab.goto(`/n/${id}`, { waitUntil: "commit" });
    cold.push(await shownAt(tab, first));

    await tab.goto("/");
    await tab.getByRole("treeitem", { name: path.slice(1) }).waitFor();
    const clicked = await tab.getByRole("treeitem", { name: path.slice(1) }).evaluate((row) => {
      row.click();
      return performance.now();
    });
    warm.push((await shownAt(tab, first)) - clicked);
    if (round === ROUNDS - 1) frames = await tab.locator(scroller).evaluate(scroll, FRAMES);
    await tab.context().close();
  }
  return [
    {
      work: `Opening ${what}`,
      figure: `${ms(warm)}; in a new browser, with the editor's own start, ${ms(cold)}`,
    },
    { work: `Scrolling ${what}`, figure: `${ms(frames)} a frame; 95% within ${ms(frames, 0.95)}` },
  ];
}

async function measureLive(chromium, admin) {
  const tab = await tabOf(chromium, admin);
  await tab.goto("/");
  await shownAt(tab, "Board");
  const delays = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    const sent = performance.now();
    await Promise.all([shownAt(tab, `News ${round}`), admin.change(folder(`/News ${round}`))]);
    delays.push(performance.now() - sent);
  }
  return { work: "From sending a change to seeing it in another window", figure: ms(delays) };
}

/** By the page's own clock, which starts when it is asked for. */
async function shownAt(tab, name) {
  const found = await tab.waitForFunction((wanted) => {
    const names = [...document.querySelectorAll(".item-name, .threads strong")];
    return names.some(({ textContent }) => textContent === wanted) && performance.now();
  }, name);
  return found.jsonValue();
}

/** Runs in the page. It scrolls 40 pixels a frame, and gives the time that each frame took. */
async function scroll(element, count) {
  const times = [];
  for (let last = await new Promise(requestAnimationFrame); times.length < count; ) {
    element.scrollTop += 40;
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times;
}

function ms(times, rank = 0.5) {
  return `${Math.round(times.toSorted((a, b) => a - b)[Math.floor(times.length * rank)])} ms`;
}
