import { STATUS_CODES } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { codeOf, messageOf } from "../../../support/errors.ts";
import { discard, type Reply, request } from "../../../support/http.ts";

export interface LinkOptions {
  /** Requests at once, in all and to one host. */
  concurrency: number;
  perHost: number;
  /** The pause after each request to a host. */
  delayMs: number;
  timeoutMs: number;
  userAgent: string;
}

export interface LinkResult {
  /** `blocked`: the server would not tell a program, so a person must look. */
  result: "ok" | "redirect" | "blocked" | "broken";
  /** Of a redirect, the first answer's. Otherwise the last answer's. */
  status?: number;
  /** Where the redirects ended. */
  location?: string;
  reason: string;
}

type Answer = { status: number; headers: Reply["headers"] } | { failure: string; final: boolean };

const MAX_REDIRECTS = 10;
const MAX_RETRY_AFTER_MS = 30_000;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const BLOCKED = new Set([401, 403, 429, 999]);
const FINAL_FAILURES: Readonly<Record<string, string>> = {
  ENOTFOUND: "the host does not exist",
  EAI_AGAIN: "the host's name could not be looked up",
  ECONNREFUSED: "the connection was refused",
};

/** Checks addresses side by side, each once, without crowding any host. */
export class LinkChecker {
  readonly #overall: LimitFunction;
  readonly #hosts = new Map<string, { limit: LimitFunction; notBefore: number }>();
  readonly #answers = new Map<string, Promise<Answer>>();

  constructor(private readonly options: LinkOptions) {
    this.#overall = pLimit(options.concurrency);
  }

  async check(address: string): Promise<LinkResult> {
    let url = new URL(address);
    let first: number | undefined;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const moved = first === undefined ? {} : { location: url.href };
      const answer = await this.#answerOf(url);
      if ("failure" in answer) return { result: "broken", ...moved, reason: answer.failure };
      const { status, headers } = answer;
      const reason = STATUS_CODES[status] ?? "";
      if (status < 300 && first)
        return { result: "redirect", status: first, ...moved, reason: STATUS_CODES[first] ?? "" };
      if (status < 300) return { result: "ok", status, reason };
      if (!REDIRECTS.has(status))
        return { result: BLOCKED.has(status) ? "blocked" : "broken", status, ...moved, reason };
      const location = headers.location?.toString();
      const next = location && URL.canParse(location, url.href) ? new URL(location, url) : undefined;
      if (!next || !isWebAddress(next.href))
        return { result: "broken", status, ...moved, reason: "a redirect to no web address" };
      first ??= status;
      url = next;
    }
    return { result: "broken", status: first, reason: "too many redirects" };
  }

  #answerOf(url: URL): Promise<Answer> {
    const address = url.href.replace(/#.*/s, "");
    const answer = this.#answers.get(address) ?? this.#ask(new URL(address));
    this.#answers.set(address, answer);
    return answer;
  }

  /** Servers refuse HEAD with all kinds of status, or by hanging up, so only a GET can show that a link is broken. */
  async #ask(url: URL): Promise<Answer> {
    const head = await this.#request(url, "HEAD");
    if ("failure" in head ? head.final : head.status < 400) return head;
    const get = await this.#request(url, "GET");
    return pauseAfter(get) > 0 ? this.#request(url, "GET") : get;
  }

  #request(url: URL, method: string): Promise<Answer> {
    const { perHost, delayMs } = this.options;
    const host = this.#hosts.get(url.host) ?? { limit: pLimit(perHost), notBefore: 0 };
    this.#hosts.set(url.host, host);
    return host.limit(async () => {
      while (performance.now() < host.notBefore) await sleep(host.notBefore - performance.now());
      const answer = await this.#overall(() => send(url, method, this.options));
      host.notBefore = Math.max(host.notBefore, performance.now() + Math.max(delayMs, pauseAfter(answer)));
      return answer;
    });
  }
}

export function isWebAddress(url: string): boolean {
  return /^https?:/i.test(url);
}

async function send(url: URL, method: string, { timeoutMs, userAgent }: LinkOptions): Promise<Answer> {
  try {
    const headers = { "user-agent": userAgent, accept: "*/*" };
    const reply = await request(url, { method, headers, signal: AbortSignal.timeout(timeoutMs) });
    discard(reply);
    return { status: reply.statusCode, headers: reply.headers };
  } catch (error) {
    if (error instanceof Error && error.name === "TimeoutError") {
      return { failure: `timed out after ${timeoutMs / 1000} s`, final: false };
    }
    const cause = (error instanceof Error && error.cause) || error;
    const known = FINAL_FAILURES[String(codeOf(cause))];
    return { failure: known ?? messageOf(cause).trim(), final: known !== undefined };
  }
}

/** How long a busy server asks to be left alone. */
function pauseAfter(answer: Answer): number {
  if ("failure" in answer) return 0;
  const header = answer.headers["retry-after"]?.toString();
  if (answer.status !== 429 && !(answer.status === 503 && header)) return 0;
  const wanted = /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return Math.min(Number.isNaN(wanted) ? 1000 : Math.max(wanted, 1), MAX_RETRY_AFTER_MS);
}
