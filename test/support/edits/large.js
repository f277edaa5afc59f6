import { board, folder, post } from "../commands.js";

export const LARGE = 20_000;
const AT_ONCE = 5000;

/** Makes /Folder with 20,000 children, and /Board with 20,000 messages. */
export async function fillLarge(admin) {
  await admin.change(folder("/Folder"), board("/Board"));
  for (let done = 0; done < LARGE; done += AT_ONCE) {
    const numbers = Array.from({ length: AT_ONCE }, (_, index) => done + index + 1);
    await admin.change(...numbers.map((number) => folder(`/Folder/Item ${number}`)));
    await admin.change(...numbers.map((number) => post("/Board", `Subject ${number}`, "A few words.")));
  }
}
