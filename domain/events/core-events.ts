// Every event of the core. A line here is all that the rest of the system needs to know a new one.

export { accountCreated } from "./accounts/account-created.ts";
export { accountDetailsSet } from "./accounts/account-details-set.ts";
export { accountErased } from "./accounts/account-erased.ts";
export { accountDisabled, accountEnabled } from "./accounts/account-status.ts";
export { passwordSet } from "./accounts/password-set.ts";
export { secondFactorRemoved, secondFactorSet } from "./accounts/second-factor.ts";
export { formerMemberAdded } from "./former-members/former-member-added.ts";
export { formerMemberJoined } from "./former-members/former-member-joined.ts";
export { messagesAttributed } from "./former-members/messages-attributed.ts";
export { apiKeyCreated, apiKeyRevoked } from "./integrations/api-keys.ts";
export { webhookCreated, webhookRedirected, webhookRemoved } from "./integrations/webhooks.ts";
export { emailSet } from "./joining/email-set.ts";
export { invitationCreated, invitationRevoked } from "./joining/invitations.ts";
export { resetLinkTaken } from "./joining/reset-link-taken.ts";
export { signedUp, signUpApproved, signUpDeclined } from "./joining/sign-ups.ts";
export { appealDecided, appealed, caseAmended, caseDecided, reported } from "./moderation/cases.ts";
export { suspensionSet } from "./moderation/suspensions.ts";
export { contentSet } from "./nodes/content-set.ts";
export { nodeLocked, nodeUnlocked } from "./nodes/locks.ts";
export { nodeCreated } from "./nodes/node-created.ts";
export { nodeDeleted, nodeUnlinked } from "./nodes/node-deleted.ts";
export { nodeMoved } from "./nodes/node-moved.ts";
export { nodePurged } from "./nodes/node-purged.ts";
export { nodeRenamed } from "./nodes/node-renamed.ts";
export { nodeRestored } from "./nodes/node-restored.ts";
export { propertiesSet } from "./nodes/properties-set.ts";
export { proposalPublished, proposalScheduled, scheduleCancelled } from "./proposals/publishing.ts";
export {
  proposalApproved,
  proposalRejected,
  proposalReopened,
  proposalWithdrawn,
} from "./proposals/reviewing.ts";
export { proposalRevised, proposalSubmitted, proposed } from "./proposals/writing.ts";
export { granted, revoked } from "./rights/grants.ts";
export { groupCreated } from "./rights/group-created.ts";
export { memberAdded, memberRemoved } from "./rights/membership.ts";
export { tokenCreated } from "./rights/token-created.ts";
export { tokenSet } from "./rights/token-set.ts";
export { threadSplit } from "./threads/thread-split.ts";
export { threadsMerged } from "./threads/threads-merged.ts";
