import { randomBytes } from "node:crypto";
import type { Role } from "../../schemas/service-config.ts";
import { sha256 } from "../../store/disk.ts";
import { getJson, type ObjectStore } from "../../store/objects.ts";
import type { ServerSettings } from "../service.ts";

export const SESSION_COOKIE = "nisaba_session";
const KEY_SECONDS = 7 * 24 * 3600;
/** A person's groups are read only when they sign in, so such a session is short. */
const PERSON_SECONDS = 12 * 3600;

/** Who signed in: with a key, of which only a salted digest is kept, or as a person with these groups. */
export type Identity = { key: string } | { name: string; groups: string[] };
type Session = Identity & { expires: number };

export function cookieOf(cookies: string | undefined, name: string): string | undefined {
  return new RegExp(`(?:^|; *)${name}=([\\w.-]+)`).exec(cookies ?? "")?.[1];
}

export function roleOf({ oidc }: ServerSettings, groups: readonly string[]): Role | undefined {
  const roles = ["operator", "read-only"] as const;
  return roles.find((role) => oidc?.roles[role]?.some((group) => group === "*" || groups.includes(group)));
}

/** The dashboard's sessions. They are kept in the store, so every server knows them, and signing out ends one everywhere. */
export class Sessions {
  constructor(
    private readonly objects: ObjectStore,
    private readonly settings: ServerSettings,
  ) {}

  async open(identity: Identity): Promise<{ token: string; seconds: number }> {
    const token = randomBytes(32).toString("base64url");
    const seconds = "key" in identity ? KEY_SECONDS : PERSON_SECONDS;
    const kept = "key" in identity ? { key: sha256(token + identity.key) } : identity;
    await this.objects.put(
      keyOf(token),
      JSON.stringify({ ...kept, expires: Date.now() + seconds * 1000 } satisfies Session),
    );
    return { token, seconds };
  }

  /** The role is the one that the config gives now, so a session ends when its key is changed. */
  async callerOf(cookies: string | undefined): Promise<{ name: string; role: Role } | undefined> {
    const token = cookieOf(cookies, SESSION_COOKIE);
    const session = token && (await getJson<Session>(this.objects, keyOf(token)));
    if (!session || session.expires < Date.now()) return undefined;
    if ("key" in session) return this.settings.keys.find(({ key }) => sha256(token + key) === session.key);
    const role = roleOf(this.settings, session.groups);
    return role && { name: session.name, role };
  }

  async close(cookies: string | undefined): Promise<void> {
    const token = cookieOf(cookies, SESSION_COOKIE);
    if (token) await this.objects.delete([keyOf(token)]);
  }
}

function keyOf(token: string): string {
  return `sessions/${sha256(token)}.json`;
}
