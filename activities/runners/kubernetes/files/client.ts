import { StringDecoder } from "node:string_decoder";
import { LostArtifact } from "../../../../store/artifacts.ts";
import { StepFailure } from "../../../step/failure.ts";
import type { Attachment } from "../api.ts";
import type { Orders, Reply } from "./orders.ts";

/** The worker's end of the line to the container that moves a step's files. */
export class FilesClient {
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  readonly #decoder = new StringDecoder();
  #line = "";
  #asked = 0;
  readonly #attachment: Promise<Attachment>;

  /** `cutOff` rejects with the reason why the line has ended. */
  constructor(
    attach: (take: (chunk: Buffer) => void) => Promise<Attachment>,
    private readonly cutOff: () => Promise<never>,
  ) {
    this.#attachment = attach((chunk) => this.#take(chunk));
    this.#attachment.catch(() => undefined);
  }

  async ask<Name extends keyof Orders>(
    name: Name,
    order: Parameters<Orders[Name]>[0],
  ): Promise<Awaited<ReturnType<Orders[Name]>>> {
    const [id, attachment] = [++this.#asked, await this.#attachment];
    const replied = new Promise<Reply>((resolve) => this.#waiting.set(id, resolve));
    attachment.write(`${JSON.stringify({ id, name, order })}\n`);
    const { value, failure } = (await Promise.race([replied, attachment.closed])) ?? (await this.cutOff());
    if (failure) throw failure.lost ? new LostArtifact(failure.lost) : new StepFailure(failure.type, failure.message);
    return value as Awaited<ReturnType<Orders[Name]>>;
  }

  /** The container then ends. */
  async close(): Promise<void> {
    (await this.#attachment).close();
  }

  #take(chunk: Buffer): void {
    const [first = "", ...others] = this.#decoder.write(chunk).split("\n");
    this.#line += first;
    for (const next of others) {
      const reply: Reply = JSON.parse(this.#line);
      this.#waiting.get(reply.id)?.(reply);
      this.#line = next;
    }
  }
}
