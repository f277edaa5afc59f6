import { beforeAll, expect, test } from "vitest";
import { board, post } from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";

/** A query, a text that it must find, and one that it must not. */
const TABLE = {
  "Latin, accents": ["creme brulee", "Une crème brûlée", "Une crème glacée"],
  "Latin, German": ["STRASSE", "die Straße", "die Strafe"],
  "Latin, Vietnamese": ["tieng viet", "học tiếng Việt", "học tiếng Anh"],
  "Latin, a decomposed text": ["café", "un cafe\u0301 noir", "un cafard noir"],
  Greek: ["καλημερα", "Καλημέρα κόσμε", "Καλησπέρα κόσμε"],
  "Cyrillic, ё": ["елка", "Ёлка стоит", "Белка стоит"],
  "Cyrillic, й": ["мой", "это мой дом", "это мои дома"],
  Armenian: ["բարեւ", "Բարեւ ձեզ", "Բարի լույս"],
  Georgian: ["გამარჯობა", "გამარჯობა მეგობარო", "ნახვამდის მეგობარო"],
  Hebrew: ["שלום", "שָׁלוֹם עֲלֵיכֶם", "חלום טוב"],
  Arabic: ["كتاب", "هذا كِتَـاب جديد", "هذا كاتب جديد"],
  Devanagari: ["काम", "मुझे काम है", "पानी कम है"],
  Bengali: ["কাল", "কাল আসব", "কল খোলো"],
  Tamil: ["பால்", "பால் வேண்டும்", "பல் வலி"],
  Ethiopic: ["ሰላም", "ሰላም ነው", "ሰማይ ነው"],
  Thai: ["ข้าวผัด", "ฉันชอบกินข้าวผัดมาก", "ผัดข้าวให้หน่อย"],
  "Thai, tones": ["ข้าว", "กินข้าวแล้ว", "อ่านข่าวสีขาว"],
  Lao: ["ສະບາຍດີ", "ເຈົ້າສະບາຍດີບໍ່", "ເຈົ້າດີໃຈສະບາຍ"],
  Khmer: ["ភាសា", "ខ្ញុំរៀនភាសាខ្មែរ", "ខ្ញុំទៅសាលាភាគច្រើន"],
  Myanmar: ["မြန်မာ", "ကျွန်တော်မြန်မာစကား", "မာမြန်"],
  Chinese: ["上海", "我住在上海的北边", "海上的风很大"],
  "Chinese, across a full stop": ["北京", "他去了北京开会", "往北。京城很远"],
  "Chinese, one character": ["猫", "我的猫很可爱", "我的狗很可爱"],
  "Japanese, 23 characters": [
    "モデムの設定がわからないので教えてくださいませ",
    "モデムの設定がわからないので教えてくださいませ",
    "モデムの設定がわかったので教えてくださいませ",
  ],
  "Japanese, Latin within": ["ID", "ユーザーIDを忘れた", "ユーザー名を忘れた"],
  "Japanese, voicing and width": ["ガス", "ｶﾞｽが止まった", "カスが残った"],
  Hangul: ["학교", "오늘 학교에 갑니다", "오늘 교학사에 갑니다"],
  "C++": ["C++", "Templates in c++.", "My cat, and generics in C#"],
  "C#": ["c#", "Is C# fast?", "Is C fast, or C++?"],
  ".NET": [".NET", "Ported to .NET today", "Caught in a net today"],
  Emoji: ["🎉", "Party 🎉!", "Party 🎂!"],
  "Emoji, skin tones": ["👍", "Fine 👍🏽", "Fine 👎🏽"],
  "Emoji, flags": ["🇫🇷", "Vive 🇫🇷", "Hej 🇸🇪"],
  Apostrophes: ["dont", "I don’t know", "I do know"],
  "Apostrophes, typed": ["can't", "I cant say", "I can talk"],
  "Apostrophes, elision": ["école", "à l'école", "à l'église"],
  "A phrase": ['"house of cards"', "A house of cards.", "Cards of the house"],
  "An unclosed quote": ['"red door', "The red door", "The door is red"],
  "A word left out": ["modem -broken", "The modem works", "The modem is broken"],
  "A phrase left out": ['printer -"out of ink"', "The printer ink is out", "The printer is out of ink"],
};

let admin;
const ids = {};

beforeAll(async () => {
  ({ admin } = await serveDesk());
  for (const [index, [name, [, ...texts]]] of Object.entries(TABLE).entries()) {
    const posts = texts.flatMap((text) => [post(`/${index}`, "-", text), post(`/${index}`, text)]);
    ids[name] = (await admin.change(board(`/${index}`), ...posts)).results.map(({ id }) => id);
  }
});

test.each(Object.keys(TABLE))(
  "%s: the text is found in a body and in a subject, in each order, and the other is not",
  async (name) => {
    const [under, ...posts] = ids[name];
    for (const order of [undefined, "relevance", "newest"]) {
      const { items } = await admin.get("/search", { q: TABLE[name][0], under, order });

      expect(items.map(({ id }) => id).sort(), order).toEqual(posts.slice(0, 2).sort());
      expect(items.filter(({ excerpt }) => !excerpt.some(({ match }) => match))).toEqual([]);
    }
  },
);

test("no query makes the engine fail, and an overlong one is refused with its limit", async () => {
  for (const q of [
    "",
    '"',
    '""',
    "-",
    "--",
    "-modem",
    "*",
    "'",
    "() : ^ NOT OR",
    "_",
    ":post",
    "\u0301",
    "\u200d",
    "a\0b",
    "$ne",
    "%",
  ]) {
    for (const order of [undefined, "relevance", "newest"])
      expect((await admin.get("/search", { q, order })).items, q).toBeInstanceOf(Array);
  }
  const refusalOf = async (query) =>
    (await admin.send("GET", `/search?${new URLSearchParams(query)}`)).body.detail;

  expect(await refusalOf({ q: Array.from({ length: 33 }, (_, index) => `w${index}`).join(" ") })).toBe(
    "Search for 32 words at most.",
  );
  expect(await refusalOf({ q: "a".repeat(1001) })).toContain("1000");
  expect(await refusalOf({ q: "a", from: "last week" })).toContain('"from" must be a day');
  expect(await refusalOf({ q: "a", order: "relevance", cursor: "IngifQ" })).toContain("cursor");
});
