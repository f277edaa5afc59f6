import type { Request, Response } from "express";
import { type Static, type TObject, type TProperties, type TSchema, Type } from "typebox";
import type { SignedInCaller } from "../../commands/decision.ts";
import type { Caller } from "../../domain/accounts.ts";
import { pastLimit } from "../../domain/limits.ts";
import { type Refusal, Refused } from "../../domain/refusal.ts";
import type { Paging } from "../../projections/reading/paging.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import type { Services } from "../services.ts";

/**
 * Who may call a route. `none`, `public` and `guest` all let anybody in: `none` never looks at the caller's token,
 * `public` treats an ended sign-in as a guest, and `guest` refuses an ended sign-in, as the last two do.
 */
export type Access = "none" | "public" | "guest" | "member" | "administrator";

export interface Call<Who extends Caller = Caller, Query = unknown, Body = unknown> extends Services {
  readonly desk: Desk;
  readonly caller: Who;
  readonly reading: Reading;
  /** The parts of the path that stand in braces. */
  param(name: string): string;
  readonly query: Query;
  readonly body: Body;
  readonly request: Request;
  readonly response: Response;
}

/** A body or an answer that is not JSON. The route reads or writes it itself. */
export interface Media {
  readonly mediaTypes: readonly string[];
}

type Answer<Result> = Result extends Media ? unknown : Result extends TSchema ? Static<Result> : never;

/** One declaration serves the router, the checks on input, and the OpenAPI description. */
export interface Route<
  Who extends Access = Access,
  Query extends TProperties = TProperties,
  Body extends TSchema | Media = TSchema | Media,
  Result extends TSchema | Media = TSchema | Media,
> {
  readonly method: "get" | "post" | "put" | "patch" | "delete";
  /** Under /api/v1, with parameters in braces. */
  readonly path: string;
  readonly summary: string;
  readonly access: Who;
  /** Any other parameter is refused. */
  readonly query?: Query;
  readonly body?: Body;
  /** The optional headers that the handler reads. They are described, but it checks them itself. */
  readonly headers?: TProperties;
  readonly result: Result;
  /** What each frame holds, if it can also answer with Server-Sent Events. */
  readonly stream?: TSchema;
  readonly answerHeaders?: TProperties;
  /** 200 by default. */
  readonly status?: number;
  /** Other answers that the handler may send itself, by status. */
  readonly also?: Readonly<Record<number, TSchema | Media>>;
  /** What it returns is sent as JSON. With `undefined`, it has answered already. It may throw `Refused`. */
  handle(
    call: Call<
      Who extends "member" | "administrator" ? SignedInCaller : Caller,
      Static<TObject<Query>>,
      Answer<Body>
    >,
  ): Promise<Answer<Result> | Refusal | undefined> | Answer<Result> | Refusal | undefined;
}

export function route<
  Who extends Access,
  Result extends TSchema | Media,
  Query extends TProperties = Record<never, never>,
  Body extends TSchema | Media = Media,
>(definition: Route<Who, Query, Body, Result>): Route {
  return definition as unknown as Route;
}

export function isMedia(shape: TSchema | Media): shape is Media {
  return "mediaTypes" in shape;
}

export const Done = Type.Object({});

export const paged = {
  limit: Type.Optional(Type.Integer({ minimum: 1, description: "100 by default, 1,000 at most." })),
  cursor: Type.Optional(Type.String({ description: "The `next` of the page before." })),
};

export function pagingOf({ desk, query }: { desk: Desk; query: Partial<Paging> }): Paging {
  const { limits } = desk.rules;
  const { limit = Math.min(limits.defaultPageSize, limits.pageSize), cursor } = query;
  if (limit > limits.pageSize) {
    throw new Refused({ ...pastLimit(limits, "pageSize", '"limit" asks for too many'), code: "invalid" });
  }
  return { limit, cursor };
}
