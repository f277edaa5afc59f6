export function codeBlock(code: string, language = ""): string {
  const fence = "`".repeat(Math.max(3, longestRunOfTicks(code) + 1));
  return `${fence}${language}\n${code}\n${fence}`;
}

export function codeSpan(code: string): string {
  const ticks = "`".repeat(longestRunOfTicks(code) + 1);
  const pad = ticks.length > 1 ? " " : "";
  return code && ticks + pad + code + pad + ticks;
}

function longestRunOfTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}
