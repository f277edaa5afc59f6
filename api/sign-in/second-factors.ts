import { Secret, TOTP } from "otpauth";
import { randomHex, sha256Of } from "../../commands/content.ts";
import type { Records } from "../../commands/ports/vault.ts";
import type { Account, AccountId } from "../../domain/accounts.ts";
import { isRunning } from "../../domain/clock.ts";
import { invalid, type Refusal, refuse } from "../../domain/refusal.ts";

export const SECOND_FACTORS = "second-factors";
const STEP_MS = 30_000;
const RECOVERY_CODES = 10;
const FREE_GUESSES = 5;
const LONGEST_WAIT_MS = 3600_000;

interface Factor {
  readonly v: 1;
  readonly secret: string;
  /** Hashes of the recovery codes that are left. */
  readonly recovery: readonly string[];
  /** The time step of the last code that was taken. No code is taken twice. */
  readonly step: number;
  /** Wrong codes since the last right one, from any address and on any process. */
  readonly wrong: number;
  readonly wrongAt: number;
}

const WRONG_CODE = invalid(
  "code",
  "That code is wrong, or has been used. Try the next one that your app shows.",
);

export function newSecret(): string {
  return new Secret({ size: 20 }).base32;
}

export function isSecret(text: string): boolean {
  return /^[A-Z2-7]{32}$/.test(text);
}

/** What an authenticator app reads from the QR code. */
export function uriOf(secret: string, issuer: string, label: string): string {
  return new TOTP({ secret, issuer: issuer.replaceAll(":", " "), label }).toString();
}

/** Stores a factor if the code shows that the member's app has its secret. It counts once an event names it. */
export async function storeFactor(
  records: Records,
  account: AccountId,
  secret: string,
  code: string,
): Promise<{ factor: string; recoveryCodes: string[] } | Refusal> {
  const step = isSecret(secret) ? stepOf(secret, plain(code)) : undefined;
  if (step === undefined) return WRONG_CODE;
  const factor = randomHex(16);
  const recoveryCodes = Array.from({ length: RECOVERY_CODES }, () =>
    randomHex(10).replace(/(.{5})(?!$)/g, "$1-"),
  );
  const value: Factor = {
    v: 1,
    secret,
    recovery: recoveryCodes.map((one) => sha256Of(plain(one))),
    step,
    wrong: 0,
    wrongAt: 0,
  };
  await records.put({ shelf: SECOND_FACTORS, key: factor, value, owner: account });
  return { factor, recoveryCodes };
}

/** Takes a code from the app or a recovery code. The verdict is stored before it is given, so a race gains nothing. */
export async function checkCode(
  records: Records,
  { id, factor = "" }: Account,
  typed: string,
): Promise<Refusal | undefined> {
  for (;;) {
    const stored = await records.get<Factor>(SECOND_FACTORS, factor);
    if (!stored)
      return refuse("forbidden", "This account's second factor is lost. Ask an administrator to remove it.");
    const wait =
      stored.wrong < FREE_GUESSES
        ? 0
        : Math.min(LONGEST_WAIT_MS, STEP_MS * 2 ** (stored.wrong - FREE_GUESSES));
    if (wait > 0 && isRunning(stored.wrongAt, wait, Date.now())) {
      const seconds = Math.ceil((stored.wrongAt + wait - Date.now()) / 1000);
      return refuse("rate-limited", `Too many wrong codes. Wait ${seconds} seconds.`, { field: "code" });
    }
    const step = stepOf(stored.secret, plain(typed)) ?? 0;
    const given = sha256Of(plain(typed));
    const recovery = stored.recovery.filter((hash) => hash !== given);
    const isRight = step > stored.step || recovery.length < stored.recovery.length;
    const value: Factor = isRight
      ? { ...stored, recovery, step: Math.max(step, stored.step), wrong: 0 }
      : { ...stored, wrong: stored.wrong + 1, wrongAt: Date.now() };
    if (await records.swap({ shelf: SECOND_FACTORS, key: factor, value, owner: id }, stored))
      return isRight ? undefined : WRONG_CODE;
  }
}

export async function recoveryCodesLeft(records: Records, { factor = "" }: Account): Promise<number> {
  return (await records.get<Factor>(SECOND_FACTORS, factor))?.recovery.length ?? 0;
}

/** A phone's clock may be a step ahead or behind. */
function stepOf(secret: string, code: string): number | undefined {
  const timestamp = Date.now();
  const delta = /^\d{6}$/.test(code)
    ? new TOTP({ secret }).validate({ token: code, timestamp, window: 1 })
    : null;
  return delta === null ? undefined : Math.floor(timestamp / STEP_MS) + delta;
}

function plain(code: string): string {
  return code.replace(/[\s-]/g, "").toLowerCase();
}
