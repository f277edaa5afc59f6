import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { atEnd } from "./scratch.ts";

/** A real OpenID provider on loopback. It vouches for `person` without asking, once `serve` has told it the site's address. */
export async function startProvider() {
  const server = createServer((_, response) => response.writeHead(503).end());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => server.close().closeAllConnections();
  atEnd(stop);
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const settings = { oidcIssuer: issuer, oidcClientId: "site", oidcClientSecret: "a secret" };
  const state = { settings, stop, person: { sub: "nobody" } };

  state.serve = (siteUrl) => {
    const provider = new Provider(issuer, {
      clients: [
        { client_id: "site", client_secret: "a secret", redirect_uris: [`${siteUrl}/sign-on/callback`] },
      ],
      claims: { profile: ["name", "preferred_username", "groups", "email"] },
      pkce: { required: () => true },
      cookies: { keys: ["a key"] },
      features: { devInteractions: { enabled: false } },
      findAccount: (_, accountId) => ({ accountId, claims: () => state.person }),
      renderError: (context, out) => Object.assign(context, { body: out }),
    });
    const handle = provider.callback();
    server.removeAllListeners("request").on("request", async (request, response) => {
      // Each trip is to be a new one, so the provider is not shown its own session.
      request.headers.cookie = request.headers.cookie?.replace(/_session[^;]*;?/g, "") ?? "";
      if (!request.url.startsWith("/interaction/")) return handle(request, response);
      const grant = new provider.Grant({ accountId: state.person.sub, clientId: "site" });
      grant.addOIDCScope("openid profile");
      const result = state.person.refuses
        ? { error: "access_denied" }
        : { login: { accountId: state.person.sub }, consent: { grantId: await grant.save() } };
      await provider.interactionFinished(request, response, result);
    });
  };
  return state;
}
