import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { codeOf, UsageError } from "../../support/errors.ts";
import { dockerConfigFolder, readJsonFile } from "../runners/engine.ts";

/** What `docker login` and `podman login` write. */
interface Logins {
  auths?: Record<string, { auth?: string; identitytoken?: string }>;
  credHelpers?: Record<string, string>;
  credsStore?: string;
}

export interface Credentials {
  serveraddress: string;
  username?: string;
  password?: string;
  identitytoken?: string;
}

const DOCKER_HUB = "https://index.docker.io/v1/";

/** An image's first part is a registry only if it looks like a host. */
function registryOf(name: string): string {
  const [first = "", ...rest] = name.replace(/^https?:\/\//, "").split("/");
  const isHost = rest.length > 0 && (/[.:]/.test(first) || first === "localhost");
  return isHost && !/^(index\.|registry-1\.)?docker\.io$/.test(first) ? first : DOCKER_HUB;
}

/** The user's login at an image's registry. The engine knows none: a client sends them with each pull. */
export async function credentialsFor(image: string): Promise<Credentials | undefined> {
  const serveraddress = registryOf(image);
  const { REGISTRY_AUTH_FILE, XDG_RUNTIME_DIR } = process.env;
  const podman = XDG_RUNTIME_DIR && join(XDG_RUNTIME_DIR, "containers/auth.json");
  for (const file of [REGISTRY_AUTH_FILE, join(dockerConfigFolder(), "config.json"), podman]) {
    const { auths = {}, credHelpers, credsStore } = (file && readJsonFile<Logins>(file)) || {};
    const helper = credHelpers?.[serveraddress] ?? credsStore;
    const helped = helper && (await askHelper(helper, serveraddress));
    if (helped) return helped;
    const { auth, identitytoken } =
      Object.entries(auths).find(([at]) => registryOf(`${at}/`) === serveraddress)?.[1] ?? {};
    const [, username, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(auth ?? "", "base64").toString()) ?? [];
    if (username || identitytoken) return { serveraddress, username, password, identitytoken };
  }
  return undefined;
}

async function askHelper(helper: string, serveraddress: string): Promise<Credentials | undefined> {
  const program = `docker-credential-${helper}`;
  const asked = promisify(execFile)(program, ["get"], { timeout: 60_000 });
  asked.child.stdin?.on("error", () => undefined).end(serveraddress);
  try {
    const { Username: username, Secret: secret } = JSON.parse((await asked).stdout);
    return username === "<token>"
      ? { serveraddress, identitytoken: secret }
      : { serveraddress, username, password: secret };
  } catch (error) {
    if (codeOf(error) === "ENOENT") throw new UsageError(`Docker's config names ${program}, which is not on PATH.`);
    // A helper fails when it has no login for the registry, whose images may well be public.
    return undefined;
  }
}
