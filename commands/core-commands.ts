import { createAccount } from "./accounts/create-account.ts";
import { createGroup } from "./accounts/create-group.ts";
import { disableAccount } from "./accounts/disable-account.ts";
import { enableAccount } from "./accounts/enable-account.ts";
import { eraseAccount } from "./accounts/erase-account.ts";
import { addMember, removeMember } from "./accounts/membership.ts";
import { setPassword } from "./accounts/set-password.ts";
import { joinFormerMember } from "./former-members/join-former-member.ts";
import { removeWebhook, revokeApiKey } from "./integrations/end-integration.ts";
import { lockNode } from "./locks/lock-node.ts";
import { unlockNode } from "./locks/unlock-node.ts";
import { copyNode } from "./nodes/copy-node.ts";
import { createNode } from "./nodes/create-node.ts";
import { deleteNode } from "./nodes/delete-node.ts";
import { linkNode } from "./nodes/link-node.ts";
import { moveNode } from "./nodes/move-node.ts";
import { purgeNode } from "./nodes/purge-node.ts";
import { renameNode } from "./nodes/rename-node.ts";
import { restoreNode } from "./nodes/restore-node.ts";
import { setContent } from "./nodes/set-content.ts";
import { setProperties } from "./nodes/set-properties.ts";
import { unlinkNode } from "./nodes/unlink-node.ts";
import { createToken } from "./tokens/create-token.ts";
import { delegate } from "./tokens/delegate.ts";
import { grant } from "./tokens/grant.ts";
import { revoke } from "./tokens/revoke.ts";
import { setToken } from "./tokens/set-token.ts";
import { revertNode } from "./undo/revert-node.ts";
import { undo } from "./undo/undo.ts";

/** The commands of every site. Editors bring more. */
export const CORE_COMMANDS = [
  createNode,
  renameNode,
  setProperties,
  setContent,
  moveNode,
  copyNode,
  linkNode,
  unlinkNode,
  deleteNode,
  restoreNode,
  purgeNode,
  lockNode,
  unlockNode,
  createAccount,
  setPassword,
  disableAccount,
  enableAccount,
  eraseAccount,
  joinFormerMember,
  createGroup,
  addMember,
  removeMember,
  createToken,
  setToken,
  grant,
  revoke,
  delegate,
  revokeApiKey,
  removeWebhook,
  undo,
  revertNode,
] as const;
