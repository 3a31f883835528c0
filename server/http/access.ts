import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Role } from "../../schemas/service-config.ts";
import type { ServerSettings } from "../service.ts";
import { HttpError } from "./errors.ts";
import { findKey } from "./keys.ts";
import type { RateLimit } from "./rate-limit.ts";
import type { Sessions } from "./sessions.ts";

export interface Caller {
  /** The name of its key, or of the person. An anonymous caller has none. */
  name?: string;
  role?: Role;
}

declare module "fastify" {
  interface FastifyContextConfig {
    /**
     * Who may call a route. The default is `read-only` for a GET and `operator` for the rest. A `signed` route checks
     * a secret of its own. Like a `probe`, it does not count towards the rate limit.
     */
    access?: Role | "anyone" | "signed" | "probe";
  }
  interface FastifyRequest {
    caller: Caller;
  }
}

export function isLoopback(host: string): boolean {
  return /^(localhost|(::ffff:)?127(\.\d+){3}|::1|\[::1\])$/i.test(host);
}

/** The address under which callers reach the service. */
export function baseUrl({ publicUrl }: ServerSettings, request: FastifyRequest): string {
  const asked = `http://${request.headers.host}`;
  return publicUrl ?? (URL.canParse(asked) ? new URL(asked).origin : "http://localhost");
}

/** Without a setting, that is open only to a service that nobody but the users of its own machine can reach. */
export function anonymousRole({ anonymous, host, keys, oidc, publicUrl }: ServerSettings): Role | undefined {
  if (anonymous) return anonymous === "none" ? undefined : anonymous;
  const local = isLoopback(host) && (!publicUrl || isLoopback(new URL(publicUrl).hostname));
  return local && keys.length === 0 && !oidc ? "operator" : undefined;
}

function anonymousCaller(settings: ServerSettings, { headers, hostname }: FastifyRequest): Caller {
  const proxied = headers["x-forwarded-for"] ?? headers["x-real-ip"] ?? headers.forwarded;
  if (proxied && !settings.anonymous) return {};
  // A page on the web can point its own host name at loopback, and so become of one origin with us.
  const ours = isLoopback(hostname) || (settings.publicUrl && new URL(settings.publicUrl).hostname === hostname);
  return ours || !isLoopback(settings.host) ? { role: anonymousRole(settings) } : {};
}

async function identify(settings: ServerSettings, sessions: Sessions, request: FastifyRequest): Promise<Caller> {
  const [, given] = /^(?:Key|Bearer) +(.+)$/i.exec(request.headers.authorization ?? "") ?? [];
  const key = given ? findKey(settings.keys, given) : await sessions.callerOf(request.headers.cookie);
  if (key) return { name: key.name, role: key.role };
  return given ? {} : anonymousCaller(settings, request);
}

/** Browsers say where a request comes from. Other programs do not, and no other site can make them send one. */
function isCrossSite({ publicUrl }: ServerSettings, { headers }: FastifyRequest): boolean {
  const { origin, host, "sec-fetch-site": site } = headers;
  if (site) return site !== "same-origin" && site !== "none";
  if (!origin) return false;
  return (
    !URL.canParse(origin) || (new URL(origin).host !== host && origin !== (publicUrl && new URL(publicUrl).origin))
  );
}

/** Decides on every request before its body is read. */
export function guard(app: FastifyInstance, settings: ServerSettings, sessions: Sessions, limit: RateLimit): void {
  app.decorateRequest("caller");
  app.addHook("onRequest", async (request) => {
    const reads = request.method === "GET" || request.method === "HEAD";
    const { access = reads ? "read-only" : "operator" } = request.routeOptions.config;
    request.caller = {};
    if (access === "signed" || access === "probe") return;
    request.caller = await identify(settings, sessions, request);
    const { name, role } = request.caller;
    limit.count(name ? `key ${name}` : request.ip);
    if (!reads && isCrossSite(settings, request)) throw new HttpError(403, "A page of another site sent this request.");
    if (access === "anyone" || request.is404) return;
    if (!role) throw new HttpError(401, "This needs a valid API key. Send it as `Authorization: Key KEY`.");
    if (access === "operator" && role !== "operator")
      throw new HttpError(name ? 403 : 401, "This needs an operator's key.");
  });
}
