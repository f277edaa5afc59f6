import { type TProperties, Type } from "typebox";
import { exportFile } from "../../../formats/export-file.ts";
import type { Format } from "../../../formats/format.ts";
import { findStart, planImport } from "../../../formats/import-plan.ts";
import { EXPORTERS, IMPORTERS, namesOf, optionsOf } from "../../../formats/registry.ts";
import { spoolSource } from "../../../formats/source.ts";
import { AS_EXPORT } from "../../http/download-headers.ts";
import { bodyOf } from "../../http/request-body.ts";
import { route } from "../../http/route.ts";
import { sendExport } from "../../http/send-content.ts";
import { welcomeMember } from "../../joining/password-resets.ts";
import { JobStarted } from "../../resources.ts";
import { Reason } from "./changes.ts";

const FormatResource = Type.Object(
  {
    name: Type.String(),
    label: Type.String(),
    options: Type.Array(
      Type.Object({
        name: Type.String({ description: "Its name in the query string." }),
        description: Type.String(),
        choices: Type.Optional(Type.Array(Type.String())),
      }),
    ),
  },
  { title: "Format" },
);

export const transferRoutes = [
  route({
    method: "get",
    path: "/formats",
    summary: "The formats that can be imported and exported, with their options.",
    access: "guest",
    result: Type.Object({ imports: Type.Array(FormatResource), exports: Type.Array(FormatResource) }),
    handle: () => ({ imports: IMPORTERS.map(presentFormat), exports: EXPORTERS.map(presentFormat) }),
  }),

  route({
    method: "post",
    path: "/imports",
    summary: "Imports the request's body, as a job. Its report counts the nodes and lists the warnings.",
    access: "member",
    query: {
      ...optionParameters(IMPORTERS),
      into: Type.Optional(
        Type.String({
          minLength: 1,
          description: "An id, or a path, which is made if it is missing. members and cnd need none.",
        }),
      ),
      format: Type.Optional(
        Type.Enum(namesOf(IMPORTERS), { description: "By default the content decides." }),
      ),
      name: Type.Optional(Type.String({ maxLength: 255, description: "The file's name, as a hint." })),
      dryRun: Type.Optional(Type.Boolean({ description: "Check and count, but write nothing." })),
      reason: Reason,
    },
    body: { mediaTypes: ["application/octet-stream"] },
    result: JobStarted,
    status: 202,
    async handle(call) {
      const { desk, caller, reading, query, request } = call;
      const { limits } = desk.rules;
      // Whoever may not import here may not fill the disk either.
      findStart(reading, query.into ?? "/");
      const source = await spoolSource(bodyOf(request, limits, "importBytes"), query.name ?? "");
      const plan = await planImport({
        ...query,
        reading: { ...reading, caller },
        limits,
        source,
        given: query,
        welcome: call.mailer.isSending ? (login) => welcomeMember(call, login) : undefined,
      });
      const { id } = await desk.jobs.start({ caller, plan, dryRun: query.dryRun, reason: query.reason });
      return { job: id };
    },
  }),

  route({
    method: "get",
    path: "/exports",
    summary: "What is under a node, as far as the caller may read it, as a file to save.",
    access: "guest",
    query: {
      ...optionParameters(EXPORTERS),
      node: Type.String({ minLength: 1, description: "An id or a path." }),
      format: Type.String({ description: `One of ${namesOf(EXPORTERS).join(", ")}.` }),
    },
    result: { mediaTypes: [...new Set(EXPORTERS.map(({ mediaType }) => mediaType))] },
    ...AS_EXPORT,
    async handle({ reading, query, response }) {
      await sendExport(response, await exportFile({ ...query, reading, given: query }));
    },
  }),
];

function presentFormat({ name, label, options }: Format) {
  return { name, label, options: options.map((one) => ({ ...one, choices: one.choices?.slice() })) };
}

function optionParameters(formats: readonly Format[]): Record<never, never> {
  const parameters: TProperties = {};
  for (const { name, description, choices } of optionsOf(formats)) {
    const schema = choices ? Type.Enum([...choices], { description }) : Type.String({ description });
    parameters[name] = Type.Optional(schema);
  }
  return parameters;
}
