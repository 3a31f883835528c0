import type { Readable } from "node:stream";
import { json } from "node:stream/consumers";
import type { Command } from "commander";
import { messageOf, UsageError } from "../support/errors.ts";
import { request } from "../support/http.ts";

type ApiPart = "builds" | "releases" | "rebuild";

export interface ServerFlags {
  server?: string;
}

export function withServerFlag(command: Command): Command {
  return command.option("--server <url>", "ask a running `nisaba serve`, with the key in NISABA_API_KEY");
}

/** The service that the flag or NISABA_SERVER names, if any. */
export function remoteOf({ server = process.env.NISABA_SERVER }: ServerFlags, part?: ApiPart): Remote | undefined {
  return server ? new Remote(server, part) : undefined;
}

/** The server was not reached, or said that it cannot answer now. */
export class Unavailable extends Error {
  override name = "Unavailable";
}

/** A client of the service's API. */
export class Remote {
  readonly url: string;

  constructor(
    url: string,
    private readonly part: ApiPart = "builds",
  ) {
    if (!/^https?:\/\/[^@]+$/.test(url) || !URL.canParse(url))
      throw new UsageError("The server must be a URL without credentials, such as http://127.0.0.1:8080.");
    this.url = url.replace(/\/+$/, "");
  }

  /** `path` is below `/api/PART`. */
  async get<Reply>(path: string): Promise<Reply> {
    return this.#json(await this.open(path));
  }

  async post<Reply>(path: string, body: object = {}): Promise<Reply> {
    return this.#json(await this.open(path, Buffer.isBuffer(body) ? body : JSON.stringify(body)));
  }

  async open(path: string, body?: string | Buffer): Promise<Readable> {
    const key = process.env.NISABA_API_KEY?.trim();
    const type = typeof body === "string" ? "application/json" : "application/zip";
    const headers = { ...(body && { "content-type": type }), ...(key && { authorization: `Key ${key}` }) };
    const sent = request(`${this.url}/api/${this.part}${path}`, { method: body ? "POST" : "GET", headers, body });
    const { statusCode: status, body: reply } = await sent.catch((cause) => {
      throw new Unavailable(`${this.url} does not answer: ${messageOf(cause)}`, { cause });
    });
    if (status < 300) return reply;
    const { error } = await this.#json<{ error?: string }>(reply).catch(() => ({ error: undefined }));
    const message = error ?? `${this.url} answered ${status}. Is it a Nisaba server?`;
    if (status === 401) throw new UsageError(`${this.url} needs a valid API key. Put it in NISABA_API_KEY.`);
    throw status >= 500 || status === 429 ? new Unavailable(message) : new UsageError(message);
  }

  async #json<Reply>(reply: Readable): Promise<Reply> {
    try {
      return (await json(reply)) as Reply;
    } catch (cause) {
      throw new Unavailable(`The answer of ${this.url} is not JSON. Is it a Nisaba server?`, { cause });
    }
  }
}

export function buildAt(id: string): string {
  return `/${encodeURIComponent(id)}`;
}
