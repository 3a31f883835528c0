import type { Command } from "commander";
import { messageOf, UsageError } from "../schemas/errors.ts";

export interface ServerFlags {
  server?: string;
}

export function withServerFlag(command: Command): Command {
  return command.option("--server <url>", "ask a running `nisaba serve`, with the key in NISABA_API_KEY");
}

/** The service that the flag or NISABA_SERVER names, if any. */
export function remoteOf({ server = process.env.NISABA_SERVER }: ServerFlags): Remote | undefined {
  return server ? new Remote(server) : undefined;
}

/** The server was not reached, or said that it cannot answer now. */
export class Unavailable extends Error {
  override name = "Unavailable";
}

/** A client of the service's API. */
export class Remote {
  readonly url: string;

  constructor(url: string) {
    if (!/^https?:\/\/[^@]+$/.test(url) || !URL.canParse(url))
      throw new UsageError("The server must be a URL without credentials, such as http://127.0.0.1:8080.");
    this.url = url.replace(/\/+$/, "");
  }

  /** `path` is below `/api/builds`. */
  async get<Reply>(path: string): Promise<Reply> {
    return (await this.open(path)).json() as Promise<Reply>;
  }

  async post<Reply>(path: string, body: object = {}): Promise<Reply> {
    const [type, data] = Buffer.isBuffer(body)
      ? ["application/zip", new Uint8Array(body)]
      : ["application/json", JSON.stringify(body)];
    return (
      await this.open(path, { method: "POST", body: data, headers: { "content-type": type } })
    ).json() as Promise<Reply>;
  }

  async open(path: string, options: RequestInit = {}): Promise<Response> {
    const key = process.env.NISABA_API_KEY?.trim();
    const headers = { ...options.headers, ...(key && { authorization: `Key ${key}` }) };
    const reply = await fetch(`${this.url}/api/builds${path}`, { ...options, headers }).catch((error) => {
      throw new Unavailable(`${this.url} does not answer: ${messageOf(error.cause ?? error)}`, { cause: error });
    });
    if (reply.ok) return reply;
    const { error } = (await reply.json().catch(() => ({}))) as { error?: string };
    const message = error ?? `${this.url} answered ${reply.status}. Is it a Nisaba server?`;
    if (reply.status === 401) throw new UsageError(`${this.url} needs a valid API key. Put it in NISABA_API_KEY.`);
    throw reply.status >= 500 || reply.status === 429 ? new Unavailable(message) : new UsageError(message);
  }
}

export function buildAt(id: string): string {
  return `/${encodeURIComponent(id)}`;
}
