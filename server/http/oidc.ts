import * as oidc from "openid-client";
import { messageOf } from "../../support/errors.ts";
import { request } from "../../support/http.ts";
import type { OidcSettings } from "../service.ts";
import { HttpError } from "./errors.ts";

/** What ties the provider's answer to the browser that was sent there. */
export interface Checks {
  state: string;
  verifier: string;
}

/** Through our own client, which knows the proxy and the authorities. */
const fetchFromProvider: oidc.CustomFetch = async (url, { method, headers, body, signal }) => {
  const reply = await request(url, { method, headers, signal, body: body ? String(body) : undefined });
  const type = String(reply.headers["content-type"] ?? "");
  return new Response(await reply.body.text(), { status: reply.statusCode, headers: { "content-type": type } });
};

/** Signs people in at an OpenID Connect provider, by the authorization code flow with PKCE. */
export class Provider {
  #configuration: Promise<oidc.Configuration> | undefined;

  constructor(private readonly settings: OidcSettings) {}

  async begin(redirectUri: string): Promise<{ url: string; checks: Checks }> {
    const checks = { state: oidc.randomState(), verifier: oidc.randomPKCECodeVerifier() };
    const url = oidc.buildAuthorizationUrl(await this.#configure(), {
      redirect_uri: redirectUri,
      scope: (this.settings.scopes ?? ["openid", "profile", "email", "groups"]).join(" "),
      state: checks.state,
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: "S256",
    });
    return { url: url.href, checks };
  }

  /** `answer` is the address to which the provider sent the browser back. */
  async finish(answer: URL, { state, verifier }: Checks): Promise<{ name: string; groups: string[] }> {
    const { groupsClaim = "groups" } = this.settings;
    const configuration = await this.#configure();
    try {
      const expected = { expectedState: state, pkceCodeVerifier: verifier, idTokenExpected: true };
      const tokens = await oidc.authorizationCodeGrant(configuration, answer, expected);
      let claims: Record<string, unknown> = tokens.claims() ?? {};
      if (!(groupsClaim in claims) && configuration.serverMetadata().userinfo_endpoint)
        claims = { ...(await oidc.fetchUserInfo(configuration, tokens.access_token, String(claims.sub))), ...claims };
      const name = String(claims.preferred_username ?? claims.email ?? claims.name ?? claims.sub).slice(0, 100);
      return { name, groups: [claims[groupsClaim] ?? []].flat().map(String) };
    } catch (error) {
      throw new HttpError(403, `The provider did not sign you in: ${messageOf(error)}.`);
    }
  }

  #configure(): Promise<oidc.Configuration> {
    const { issuer, clientId, clientSecret } = this.settings;
    const execute = issuer.startsWith("http:") ? [oidc.allowInsecureRequests] : [];
    const options = { execute, [oidc.customFetch]: fetchFromProvider };
    this.#configuration ??= oidc.discovery(new URL(issuer), clientId, clientSecret, undefined, options);
    return this.#configuration.catch((error) => {
      this.#configuration = undefined;
      throw new HttpError(502, `The provider ${issuer} cannot be used: ${messageOf(error)}.`);
    });
  }
}
