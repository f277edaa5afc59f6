import type { Desk } from "../../api/desk.ts";
import { AddressBook } from "../../api/joining/address-book.ts";

/** A mail's words and link are made when a server takes it from the queue, so queueing needs no settings. */
export async function queueWelcome(desk: Desk, login: string): Promise<void> {
  // Loaded here, so that the other commands start without a mail client's weight.
  const [{ Mailer }, { welcomeMember }] = await Promise.all([
    import("../../api/mail/mailer.ts"),
    import("../../api/joining/password-resets.ts"),
  ]);
  const tools = { desk, addresses: new AddressBook(desk), publicUrl: () => "" };
  await welcomeMember({ ...tools, mailer: new Mailer(tools, {}) }, login);
}
