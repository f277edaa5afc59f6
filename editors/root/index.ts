import { Type } from "typebox";
import { SIGN_UP_MODES } from "../../domain/people/joining.ts";
import { LEVELS } from "../../domain/rights/levels.ts";
import { catalogPages } from "../catalog-pages.ts";
import { renderFolder } from "../dirsrv/render-folder.ts";
import { defineEditor } from "../editor.ts";
import { setLogo } from "./set-logo.ts";

export const root = defineEditor({
  appId: 3,
  service: "Root",
  dataSets: [{ id: 1, name: "Root" }],
  organisation: "catalog",
  commands: [setLogo],
  kinds: [
    {
      name: "root",
      label: "Site",
      icon: "globe",
      defaultName: "Site",
      shape: "folder",
      parents: [],
      madeBy: "the founding of the site",
      pages: catalogPages({
        sysop: {
          holdFirstPost: {
            schema: Type.Boolean({
              title: "Hold new members' posts",
              description: "Until a host has approved one. On, unless it is turned off.",
              default: true,
            }),
            write: "super",
          },
          publicModeration: {
            schema: Type.Boolean({
              title: "Publish counts of moderation",
              description: "Anybody may see how many reports, actions and appeals there were.",
            }),
            write: "super",
          },
          publicProof: {
            schema: Type.Boolean({
              title: "Publish the signed log",
              description: "Anybody may witness the history, and so learns how many events it has.",
            }),
            write: "super",
          },
          secondFactorFrom: {
            schema: Type.Enum([...LEVELS], {
              title: "Second factor needed from",
              description:
                "Whoever holds this level or a higher one, anywhere, must turn on a second factor.",
            }),
            read: "sysop",
            write: "super",
          },
        },
        general: {
          siteName: {
            schema: Type.String({
              title: "Site name",
              description: "Heads every page of the public site.",
              maxLength: 255,
            }),
          },
          colour: {
            schema: Type.String({
              title: "Colour",
              description: "Of the site's links and buttons, such as #0b6470.",
              pattern: "^#[0-9a-fA-F]{6}$",
            }),
          },
          welcome: {
            schema: Type.String({
              title: "Welcome text",
              description: "Opens the front page. It is Markdown.",
              maxLength: 10_000,
              "x-lines": 5,
            }),
            read: "observer",
          },
          signUp: {
            schema: Type.Enum([...SIGN_UP_MODES], {
              type: "string",
              title: "Sign-up",
              description: "Who may make their own account. Closed, unless it is set.",
            }),
            write: "super",
          },
        },
      }),
      render: renderFolder,
    },
  ],
});
