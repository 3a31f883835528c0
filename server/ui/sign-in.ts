import type { FastifyInstance, FastifyReply } from "fastify";
import { baseUrl } from "../http/access.ts";
import { HttpError } from "../http/errors.ts";
import { formOf } from "../http/forms.ts";
import { findKey } from "../http/keys.ts";
import { type Checks, Provider } from "../http/oidc.ts";
import { cookieOf, type Identity, roleOf, SESSION_COOKIE, Sessions } from "../http/sessions.ts";
import type { Service } from "../service.ts";
import { sendPage, signInPage } from "./layout.ts";

export const ANYONE = { config: { access: "anyone" } } as const;
const FLOW_COOKIE = "nisaba_sign_in";
const CALLBACK = "/ui/oidc/callback";

/** Only a page of the dashboard, so that a link cannot use the sign-in to send people elsewhere. */
function nextPage(given: unknown): string {
  return /^\/ui(?:[/?][!-~]*)?$/.exec(String(given))?.[0] ?? "/ui";
}

export function signInRoutes(scope: FastifyInstance, service: Service): void {
  const { settings } = service;
  const sessions = new Sessions(service.store.objects, settings);
  const secure = settings.publicUrl?.startsWith("https:") ? "; Secure" : "";
  // With Lax, a link from the forge finds the operator signed in, and a form of another site does not.
  const setCookie = (reply: FastifyReply, name: string, value: string, seconds: number): FastifyReply =>
    reply.header("set-cookie", `${name}=${value}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`);
  const admit = async (reply: FastifyReply, identity: Identity, next: unknown): Promise<FastifyReply> => {
    const { token, seconds } = await sessions.open(identity);
    return setCookie(reply, SESSION_COOKIE, token, seconds).redirect(nextPage(next), 303);
  };

  scope.get("/ui/sign-in", ANYONE, async (_request, reply) => sendPage(service, reply, signInPage(service, "/ui")));

  scope.post("/ui/sign-in", ANYONE, async (request, reply) => {
    const form = await formOf(request);
    const [key, next] = [findKey(settings.keys, form.text("key") ?? ""), nextPage(form.text("next"))];
    if (!key) return sendPage(service, reply.code(401), signInPage(service, next, "That is not a key of this server."));
    return admit(reply, { key: key.key }, next);
  });

  scope.post("/ui/sign-out", ANYONE, async (request, reply) => {
    await sessions.close(request.headers.cookie);
    return setCookie(reply, SESSION_COOKIE, "", 0).redirect("/ui", 303);
  });

  if (!settings.oidc) return;
  const provider = new Provider(settings.oidc);

  scope.get<{ Querystring: { next?: string } }>("/ui/oidc", ANYONE, async (request, reply) => {
    const { url, checks } = await provider.begin(baseUrl(settings, request) + CALLBACK);
    const flow = Buffer.from(JSON.stringify({ ...checks, next: nextPage(request.query.next) })).toString("base64url");
    return setCookie(reply, FLOW_COOKIE, flow, 600).redirect(url, 303);
  });

  scope.get(CALLBACK, ANYONE, async (request, reply) => {
    let flow: Checks & { next: string };
    try {
      flow = JSON.parse(Buffer.from(cookieOf(request.headers.cookie, FLOW_COOKIE) ?? "", "base64url").toString());
    } catch {
      throw new HttpError(400, "This sign-in has expired, or was begun in another browser. Sign in again.");
    }
    const person = await provider.finish(new URL(baseUrl(settings, request) + request.url), flow);
    setCookie(reply, FLOW_COOKIE, "", 0);
    if (!roleOf(settings, person.groups))
      throw new HttpError(403, `${person.name} is in none of the groups that server.oidc.roles lets in.`);
    return admit(reply, person, flow.next);
  });
}
