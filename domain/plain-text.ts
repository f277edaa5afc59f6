/** Without what takes no room, and with each run of blanks as one space. */
export function visibleIn(name: string): string {
  return name
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/[\s\u2800]+/gu, " ")
    .trim();
}

export function isBlank(text: string): boolean {
  return !/^[!-~]/.test(text) && visibleIn(text) === "";
}

/** A name that is fit to stand in a sentence of ours. These characters would turn the words after it round. */
export function withoutDirectionControls(text: string): string {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "");
}
