import { setTimeout as sleep } from "node:timers/promises";
import { Value } from "@sinclair/typebox/value";
import { Reply } from "../../../schemas/exercise.ts";
import { codeOf, messageOf, UsageError } from "../../../support/errors.ts";
import { type GuardedReply, guardedRequest, RefusedAddress } from "../../../support/network.ts";

export interface ServiceSettings {
  url: string;
  token?: string;
  allowPrivateHosts: readonly string[];
  /** The pause before the second attempt. Each further one is twice as long. */
  firstPauseMs?: number;
}

const ATTEMPTS = 4;
const LONGEST_PAUSE_MS = 30_000;
const OFFLINE = "To build without its exercises, add --offline.";

/** A client of the exercise service. */
export class ExerciseService {
  readonly #base: URL;

  constructor(private readonly settings: ServiceSettings) {
    const { url } = settings;
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
      throw new UsageError(`The exercise service's address, "${url}", is not an http or https URL. ${OFFLINE}`);
    }
    this.#base = new URL(url.replace(/\/*$/, "/"));
  }

  /** Without any user name and password of the setting, because it is written into the book. */
  urlOf(query: string): string {
    const q = encodeURIComponent(query).replaceAll("%3A", ":");
    return `${this.#base.origin}${this.#base.pathname}api/exercises?q=${q}`;
  }

  async search(query: string): Promise<Reply> {
    const service = `The exercise service at ${this.#base.origin}`;
    const { status, body } = await this.#get(new URL(this.urlOf(query))).catch((error: unknown) => {
      const message = `${service} cannot be reached (${messageOf(error).replace(/\.$/, "")}). ${OFFLINE}`;
      throw error instanceof RefusedAddress ? new UsageError(message) : new Error(message);
    });
    // The service answers a name that it does not know with an empty list.
    if (status === 404 || status === 410) {
      const path = `${this.#base.pathname}api/exercises`;
      throw new UsageError(`${service} has nothing at ${path} (HTTP ${status}). Check exercisesUrl. ${OFFLINE}`);
    }
    if (status === 401 || status === 403) {
      const cause = this.settings.token ? "refuses the token" : "wants a token";
      throw new UsageError(`${service} ${cause} (HTTP ${status}). ${OFFLINE}`);
    }
    if (status !== 200) throw new UsageError(`${service} answers HTTP ${status} when asked for ${query}. ${OFFLINE}`);
    const reply = parseJson(body);
    if (Value.Check(Reply, reply)) return reply;
    const fault = reply === undefined ? undefined : Value.Errors(Reply, reply).First();
    const why = fault ? `${fault.path || "the reply"}: ${fault.message}` : "it is not JSON";
    throw new UsageError(`${service} gave no exercise for ${query} (${why}). Check its address. ${OFFLINE}`);
  }

  /** A file that a reply names, or the reason why it cannot ever be had. A failure that may pass is thrown. */
  async download(address: string): Promise<{ name: string; bytes: Uint8Array } | { reason: string }> {
    const inline = /^data:image\/(\w+);base64,(.*)$/is.exec(address);
    if (inline) return { name: `picture.${inline[1]}`, bytes: Buffer.from(inline[2] ?? "", "base64") };
    if (!URL.canParse(address, this.#base.href)) return { reason: "its address is not a URL." };
    const url = new URL(address, this.#base);
    try {
      const { status, body } = await this.#get(url);
      if (status !== 200) return { reason: `its server answers HTTP ${status}.` };
      return { name: url.pathname.split("/").findLast(Boolean) ?? "picture", bytes: body };
    } catch (error) {
      if (error instanceof RefusedAddress) return { reason: error.message };
      if (codeOf(error) === "ENOTFOUND") return { reason: `there is no host ${url.hostname}.` };
      throw new Error(
        `The exercise picture ${url.origin}${url.pathname} cannot be fetched (${messageOf(error)}). ${OFFLINE}`,
      );
    }
  }

  /** Tries again after a lost connection or a fault of the server, but never after a 4xx. */
  async #get(url: URL): Promise<GuardedReply> {
    const { token, allowPrivateHosts, firstPauseMs = 500 } = this.settings;
    const options = {
      // The operator chose the service, so it may be private. Whoever wrote an exercise chose its pictures.
      allowPrivateHosts: [...allowPrivateHosts, this.#base.host],
      headers: token && url.origin === this.#base.origin ? { authorization: `Bearer ${token}` } : undefined,
    };
    for (let attempt = 1; ; attempt++) {
      let askedPauseMs = 0;
      try {
        const reply = await guardedRequest(url, options);
        if (reply.status < 500) return reply;
        askedPauseMs = Number(reply.headers["retry-after"]) * 1000 || 0;
        throw new Error(`it answers HTTP ${reply.status}`);
      } catch (error) {
        if (error instanceof RefusedAddress || attempt === ATTEMPTS) throw error;
      }
      await sleep(Math.min(Math.max(askedPauseMs, firstPauseMs * 2 ** (attempt - 1)), LONGEST_PAUSE_MS));
    }
  }
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}
