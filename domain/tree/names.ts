import { invalid, type Refusal } from "../refusal.ts";

const LONGEST_NAME = 255;

/** The form in which a name is stored, or why it cannot be one. */
export function cleanName(typed: string): string | Refusal {
  const name = typed.trim().normalize("NFC");
  const visible = foldName(name);
  if (visible === "") return invalid("name", "A name needs at least one visible character.");
  if (name.length > LONGEST_NAME && [...name].length > LONGEST_NAME) {
    return invalid("name", `A name has at most ${LONGEST_NAME} characters.`);
  }
  if (/\p{Cc}/u.test(name)) {
    return invalid("name", "A name cannot hold control characters, such as tabs or line breaks.");
  }
  if (visible === "." || visible === "..") return invalid("name", `"${name}" cannot be a name.`);
  return name;
}

/** Two names are the same if this makes them equal. Go words, logins and groups use it too. */
export function foldName(name: string): string {
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().trim();
  const visible = name.replace(/\p{Default_Ignorable_Code_Point}/gu, "").normalize("NFD");
  // A trip through upper case is full case folding, but for the dotless ı, which must not become i.
  const folded = visible.replace(/[^ı]+/gu, (run) => run.toLowerCase().toUpperCase().toLowerCase());
  return folded.replaceAll("ς", "σ").normalize("NFC").trim();
}
