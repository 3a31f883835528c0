const HEAD_CHARACTERS = 1_000_000;
const TAIL_CHARACTERS = 100_000;

/** What one attempt printed, without secrets. Of a flood it keeps the beginning and the end. */
export class StepLog {
  readonly #decoder = new TextDecoder();
  /** The end of what was printed, held back for as long as it could be the beginning of a secret. */
  #held = "";
  #head = "";
  #tail = "";
  #dropped = 0;
  readonly #secrets: string[];

  constructor(secrets: readonly string[]) {
    const forms = secrets.flatMap((secret) => [
      secret,
      encodeURIComponent(secret),
      Buffer.from(secret).toString("base64"),
    ]);
    this.#secrets = [...new Set(forms)].filter(Boolean).sort((a, b) => b.length - a.length);
  }

  redact(text: string): string {
    return this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text);
  }

  write(chunk: Buffer | string): void {
    const text = this.redact(
      this.#held + (typeof chunk === "string" ? chunk : this.#decoder.decode(chunk, { stream: true })),
    );
    let safe = Math.max(0, text.length - (this.#secrets[0]?.length ?? 0));
    while (safe < text.length && !this.#secrets.some((secret) => secret.startsWith(text.slice(safe)))) safe++;
    this.#held = text.slice(safe);
    this.#keep(text.slice(0, safe));
  }

  /** The part that will not change any more. */
  soFar(): string {
    return this.#head;
  }

  whole(): string {
    const gap = this.#dropped > 0 ? `\n[${this.#dropped} characters left out]\n` : "";
    return this.#head + gap + this.#tail + this.#held;
  }

  #keep(text: string): void {
    const room = HEAD_CHARACTERS - this.#head.length;
    this.#head += text.slice(0, room);
    const tail = this.#tail + text.slice(room);
    this.#dropped += Math.max(0, tail.length - TAIL_CHARACTERS);
    this.#tail = tail.slice(-TAIL_CHARACTERS);
  }
}
