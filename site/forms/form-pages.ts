import { dataPage, erasedPage, erasePage } from "../account/data-page.ts";
import { passwordPage } from "../account/password-page.ts";
import { profilePage } from "../account/profile-page.ts";
import { secondFactorPage } from "../account/second-factor-page.ts";
import { signInsPage } from "../account/sign-ins-page.ts";
import { ownSignOnPage } from "../account/sign-on-page.ts";
import { deletePostPage } from "../boards/delete-post-page.ts";
import { editPostPage } from "../boards/edit-post-page.ts";
import { newPostPage } from "../boards/new-post-page.ts";
import { followPage } from "../catching-up/follow-page.ts";
import { firstUnreadPage, latestPage } from "../catching-up/latest-page.ts";
import { notificationSettingsPage, unsubscribePage } from "../catching-up/notification-settings-page.ts";
import { notificationsPage } from "../catching-up/notifications-page.ts";
import { sayPage } from "../chat/room-page.ts";
import { confirmPage } from "../joining/confirm-page.ts";
import { emailPage } from "../joining/email-page.ts";
import { lostPasswordPage, resetPage } from "../joining/reset-pages.ts";
import { setUpPage } from "../joining/set-up-page.ts";
import { signUpPage } from "../joining/sign-up-page.ts";
import { countsPage } from "../moderation/counts-page.ts";
import { ownCasesPage } from "../moderation/own-cases-page.ts";
import { queuePage } from "../moderation/queue-page.ts";
import { reportPage } from "../moderation/report-page.ts";
import { proposalPage } from "../proposals/proposal-page.ts";
import { suggestPage } from "../proposals/suggest-page.ts";
import { callbackPage, signOnPage } from "../sign-on/sign-on-pages.ts";
import { strangerPage } from "../sign-on/stranger-page.ts";
import type { FormPage } from "./form.ts";
import { codePage } from "./let-in.ts";
import { signInPage } from "./sign-in-page.ts";
import { signOutPage } from "./sign-out-page.ts";

/** Every page of the site that has a form. form.ts says how to add one. */
export const FORM_PAGES: readonly FormPage[] = [
  // Signing in and out.
  signInPage,
  codePage,
  signOnPage,
  callbackPage,
  strangerPage,
  signOutPage,
  // Taking part.
  newPostPage,
  editPostPage,
  deletePostPage,
  sayPage,
  followPage,
  suggestPage,
  proposalPage,
  // Moderation.
  reportPage,
  queuePage,
  countsPage,
  ownCasesPage,
  // Catching up.
  latestPage,
  firstUnreadPage,
  notificationsPage,
  notificationSettingsPage,
  unsubscribePage,
  // A member's own pages.
  profilePage,
  ownSignOnPage,
  passwordPage,
  secondFactorPage,
  signInsPage,
  dataPage,
  erasePage,
  erasedPage,
  // Joining, and getting back in.
  signUpPage,
  confirmPage,
  lostPasswordPage,
  resetPage,
  emailPage,
  setUpPage,
];
