import * as openid from "openid-client";
import { messageOf } from "../../commands/ports/store-faults.ts";
import type { SignOnIdentity } from "../../domain/accounts.ts";
import { Refused, refuse } from "../../domain/refusal.ts";

const TIMEOUT_SECONDS = 10;

export interface SignOnSettings {
  readonly oidcIssuer?: string;
  readonly oidcClientId?: string;
  readonly oidcClientSecret?: string;
  readonly oidcScope?: string;
  readonly oidcGroupsClaim?: string;
  /** Pairs of a value of that claim and the group here that it stands for. */
  readonly oidcGroup?: readonly (readonly [value: string, group: string])[];
}

/** The secrets of one trip to the provider, which its answer must match. */
export interface Checks {
  readonly pkceCodeVerifier: string;
  readonly expectedState: string;
  readonly expectedNonce: string;
}

export interface Vouched {
  readonly identity: SignOnIdentity;
  /** These only fill in the form on which a stranger joins. */
  readonly login?: string;
  readonly displayName?: string;
  /** For each mapped group: whether the person is in it. */
  readonly groups: Readonly<Record<string, boolean>>;
}

/** An OpenID provider. It is first asked when it is needed, and again after a failure, so the site runs while it is down. */
export class Provider {
  readonly name: string;
  readonly #settings: SignOnSettings;
  #configuration: Promise<openid.Configuration> | undefined;

  constructor(settings: SignOnSettings) {
    this.#settings = settings;
    this.name = new URL(settings.oidcIssuer ?? "").hostname;
  }

  /** Rejects with one line that says what is wrong. */
  configuration(): Promise<openid.Configuration> {
    const { oidcIssuer = "", oidcClientId = "", oidcClientSecret: secret } = this.#settings;
    const issuer = new URL(oidcIssuer);
    const options = {
      timeout: TIMEOUT_SECONDS,
      execute: [
        openid.enableNonRepudiationChecks,
        ...(issuer.protocol === "http:" ? [openid.allowInsecureRequests] : []),
      ],
    };
    this.#configuration ??= openid
      .discovery(
        issuer,
        oidcClientId,
        undefined,
        secret ? openid.ClientSecretBasic(secret) : openid.None(),
        options,
      )
      .catch((error) => {
        this.#configuration = undefined;
        throw new Refused(
          refuse(
            "unavailable",
            `Single sign-on cannot be used: no OpenID provider answers as ${oidcIssuer} (${causeOf(error)}).`,
          ),
        );
      });
    return this.#configuration;
  }

  async begin(redirectUri: string): Promise<{ url: string; checks: Checks }> {
    const checks = {
      pkceCodeVerifier: openid.randomPKCECodeVerifier(),
      expectedState: openid.randomState(),
      expectedNonce: openid.randomNonce(),
    };
    const url = openid.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: redirectUri,
      scope: this.#settings.oidcScope ?? "openid profile",
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      code_challenge: await openid.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: "S256",
    });
    return { url: url.href, checks };
  }

  /** `answer` is the address that the provider sent the browser back to. */
  async finish(answer: URL, checks: Checks): Promise<Vouched> {
    const configuration = await this.configuration();
    try {
      const tokens = await openid.authorizationCodeGrant(configuration, answer, {
        ...checks,
        idTokenExpected: true,
      });
      const signed = tokens.claims() as openid.IDToken;
      const hasMore = configuration.serverMetadata().userinfo_endpoint !== undefined;
      const claims = {
        ...(hasMore && (await openid.fetchUserInfo(configuration, tokens.access_token, signed.sub))),
        ...signed,
      };
      const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
      const identity = { issuer: signed.iss, subject: signed.sub };
      return {
        identity,
        login: text(claims.preferred_username),
        displayName: text(claims.name),
        groups: this.#groupsIn(claims),
      };
    } catch (error) {
      throw new Refused(refuse("forbidden", `${this.name} has not signed you in (${causeOf(error)}).`));
    }
  }

  #groupsIn(claims: Readonly<Record<string, unknown>>): Record<string, boolean> {
    const { oidcGroupsClaim = "groups", oidcGroup = [] } = this.#settings;
    const values = [claims[oidcGroupsClaim]].flat();
    const isIn = (group: string): boolean =>
      oidcGroup.some(([value, other]) => other === group && values.includes(value));
    return Object.fromEntries(oidcGroup.map(([, group]) => [group, isIn(group)]));
  }
}

function causeOf(error: unknown): string {
  const { error: code, cause } = error as { error?: unknown; cause?: unknown };
  return typeof code === "string" ? code : messageOf(cause instanceof Error ? cause : error);
}
