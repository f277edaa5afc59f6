// The registry of the core's commands. A line here is all that the rest of the system needs to know a new one.
// A command that is in no registry cannot be named in `POST /changes`: only the server's own code sends it.

export { createAccount } from "./accounts/create-account.ts";
export { createGroup } from "./accounts/create-group.ts";
export { disableAccount } from "./accounts/disable-account.ts";
export { enableAccount } from "./accounts/enable-account.ts";
export { eraseAccount } from "./accounts/erase-account.ts";
export { importAccount } from "./accounts/import-account.ts";
export { addMember, removeMember } from "./accounts/membership.ts";
export { removeSecondFactor } from "./accounts/second-factor.ts";
export { setDisplayName } from "./accounts/set-details.ts";
export { setPassword } from "./accounts/set-password.ts";
export { setProfile } from "./accounts/set-profile.ts";
export { joinFormerMember } from "./former-members/join-former-member.ts";
export { removeWebhook, revokeApiKey } from "./integrations/end-integration.ts";
export { revokeInvitation } from "./joining/invitations.ts";
export { removeEmail } from "./joining/set-email.ts";
export { lockNode } from "./locks/lock-node.ts";
export { unlockNode } from "./locks/unlock-node.ts";
export { appeal, decideAppeal } from "./moderation/appeal.ts";
export { dismissCase, reopenCase } from "./moderation/dismiss-case.ts";
export { removePost, restorePost } from "./moderation/remove-post.ts";
export { removePostsBy } from "./moderation/remove-posts-by.ts";
export { report } from "./moderation/report.ts";
export { liftSuspension, suspend } from "./moderation/suspend.ts";
export { copyNode } from "./nodes/copy-node.ts";
export { createNode } from "./nodes/create-node.ts";
export { deleteNode } from "./nodes/delete-node.ts";
export { linkNode } from "./nodes/link-node.ts";
export { moveNode } from "./nodes/move-node.ts";
export { purgeNode } from "./nodes/purge-node.ts";
export { renameNode } from "./nodes/rename-node.ts";
export { restoreNode } from "./nodes/restore-node.ts";
export { setContent } from "./nodes/set-content.ts";
export { setProperties } from "./nodes/set-properties.ts";
export { unlinkNode } from "./nodes/unlink-node.ts";
export { propose, submitProposal } from "./proposals/propose.ts";
export { cancelSchedule, publishProposal } from "./proposals/publish-proposal.ts";
export {
  approveProposal,
  rejectProposal,
  reopenProposal,
  withdrawProposal,
} from "./proposals/review-proposal.ts";
export { addToProposal, reviseProposal } from "./proposals/revise-proposal.ts";
export { deleteThread } from "./threads/delete-thread.ts";
export { mergeThreads } from "./threads/merge-threads.ts";
export { moveThread } from "./threads/move-thread.ts";
export { restoreThread } from "./threads/restore-thread.ts";
export { splitThread } from "./threads/split-thread.ts";
export { createToken } from "./tokens/create-token.ts";
export { delegate } from "./tokens/delegate.ts";
export { grant } from "./tokens/grant.ts";
export { revoke } from "./tokens/revoke.ts";
export { setToken } from "./tokens/set-token.ts";
export { revertNode } from "./undo/revert-node.ts";
export { undo } from "./undo/undo.ts";
