import { createHash } from "node:crypto";
import { createReadStream, createWriteStream, mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import {
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type PutObjectCommandInput,
  S3Client,
} from "@aws-sdk/client-s3";
import { UndiciHttpHandler } from "@smithy/undici-http-handler";
import type { Dispatcher } from "undici";
import { forEach } from "../support/concurrency.ts";
import { UsageError } from "../support/errors.ts";
import { openConnections } from "../support/http.ts";
import type { ObjectDetails, ObjectStore, StoredObject } from "./objects.ts";
import { S3Failure } from "./s3-failure.ts";

const ATTEMPTS = 4;

const STREAM_ABOVE_BYTES = 16_000_000;
/** A page of a listing costs about as much as this many HEAD requests. */
const HEADS_IN_A_LISTING = 30;

function clientFor(dispatcher: Dispatcher, bucketRegion?: string): S3Client {
  const ownServer = Boolean(process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL);
  return new S3Client({
    ...(ownServer && { forcePathStyle: true, region: process.env.AWS_REGION ?? "us-east-1" }),
    ...(bucketRegion && { region: bucketRegion }),
    // Not every compatible server takes the newer checksums, and each blob is checked against its name anyway.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    // The client cannot send a stream again, or retry a body that was cut short, so `#retry` does all retries.
    maxAttempts: 1,
    expectContinueHeader: false,
    cacheMiddleware: true,
    requestHandler: new UndiciHttpHandler({ dispatcher }),
  });
}

/** Deleting needs a checksum. The client sends a newer kind, but MD5 is the one that every server takes. */
function withMd5(command: DeleteObjectsCommand): DeleteObjectsCommand {
  command.middlewareStack.add(
    (next) => (args) => {
      const { headers, body } = args.request as { headers: Record<string, string>; body: string };
      for (const name of Object.keys(headers)) if (/^x-amz-(sdk-)?checksum-/i.test(name)) delete headers[name];
      headers["content-md5"] = createHash("md5").update(body).digest("base64");
      return next(args);
    },
    { step: "build", priority: "low" },
  );
  return command;
}

export class S3Store implements ObjectStore {
  readonly #bucket: string;
  readonly #prefix: string;
  #client: S3Client;

  static async open(location: string): Promise<S3Store> {
    const silenceMs = Number(process.env.NISABA_S3_TIMEOUT_SECONDS ?? 30) * 1000;
    return new S3Store(location, await openConnections({ silenceMs }));
  }

  private constructor(
    readonly location: string,
    private readonly connections: Dispatcher,
  ) {
    const [, bucket, prefix] = /^s3:\/\/([^/]+)\/*(.*?)\/*$/.exec(location) ?? [];
    if (!bucket) throw new UsageError(`"${location}" names no bucket. Write s3://BUCKET/PREFIX.`);
    this.#bucket = bucket;
    this.#prefix = prefix ? `${prefix}/` : "";
    this.#client = clientFor(connections);
  }

  get(key: string): Promise<Buffer | undefined> {
    return this.#read(key, buffer);
  }

  getPart(key: string, start: number, end: number): Promise<Buffer | undefined> {
    // A server answers 416 if the object has become shorter than the start, and the caller takes that for damage.
    return this.#read(key, buffer, `bytes=${start}-${end - 1}`).catch((error: Error) =>
      new S3Failure(error.cause).is(416) ? Buffer.alloc(0) : Promise.reject(error),
    );
  }

  async getFile(key: string, path: string): Promise<boolean> {
    mkdirSync(dirname(path), { recursive: true });
    return (await this.#read(key, (body) => pipeline(body, createWriteStream(path)).then(() => true))) ?? false;
  }

  async put(key: string, data: string | Uint8Array, contentType?: string): Promise<void> {
    await this.#write(key, () => ({ Body: data, ContentLength: Buffer.byteLength(data), ContentType: contentType }));
  }

  async create(key: string, data: string | Uint8Array): Promise<boolean> {
    return (
      (await this.#write(key, () => ({ Body: data, ContentLength: Buffer.byteLength(data), IfNoneMatch: "*" }))) !==
      undefined
    );
  }

  async putFile(key: string, path: string, details: ObjectDetails = {}): Promise<void> {
    const { size } = statSync(path);
    const open = size > STREAM_ABOVE_BYTES ? createReadStream : readFileSync;
    const { contentType: ContentType, cacheControl: CacheControl, metadata: Metadata } = details;
    await this.#write(key, () => ({ Body: open(path), ContentLength: size, ContentType, CacheControl, Metadata }));
  }

  /** Reads listings for as long as each page settles many of the keys, as in a small store, and then asks one by one. */
  async sizes(keys: readonly string[]): Promise<Map<string, number>> {
    const sizes = new Map<string, number>();
    const wanted = new Set(keys);
    let open = [...wanted].sort();
    const folder = `${open[0]?.split("/")[0]}/`;
    // S3 sorts by bytes, which is the same order only for ASCII.
    let listing = open.every((key) => key.startsWith(folder) && /^[ -~]*$/.test(key));
    for (let token: string | undefined; listing && open.length > HEADS_IN_A_LISTING; ) {
      const page = await this.#page(folder, token);
      for (const { key, size } of page.objects) if (wanted.has(key)) sizes.set(key, size);
      token = page.token;
      const last = page.objects.at(-1)?.key ?? "";
      const rest = token ? open.filter((key) => key > last) : [];
      listing = open.length - rest.length >= HEADS_IN_A_LISTING;
      open = rest;
    }
    await forEach(open, 16, async (key) => {
      const head = await this.#retry(key, () => this.#client.send(new HeadObjectCommand(this.#address(key))), 404);
      if (head) sizes.set(key, head.ContentLength ?? 0);
    });
    return sizes;
  }

  async *list(folder: string): AsyncIterable<StoredObject> {
    for (let page = await this.#page(folder); ; page = await this.#page(folder, page.token)) {
      yield* page.objects;
      if (!page.token) return;
    }
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (let at = 0; at < keys.length; at += 1000) {
      const Objects = keys.slice(at, at + 1000).map((key) => ({ Key: this.#prefix + key }));
      await this.#retry(keys[at] ?? "", async () => {
        const command = new DeleteObjectsCommand({ Bucket: this.#bucket, Delete: { Objects, Quiet: true } });
        const [refused] = (await this.#client.send(withMd5(command), {})).Errors ?? [];
        if (refused) throw new Error(`${refused.Key} was not deleted: ${refused.Message}`);
      });
    }
  }

  close(): void {
    void this.connections.destroy();
  }

  #address(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: this.#prefix + key };
  }

  #read<Value>(key: string, consume: (body: Readable) => Promise<Value>, Range?: string): Promise<Value | undefined> {
    const read = async (): Promise<Value> =>
      consume((await this.#client.send(new GetObjectCommand({ ...this.#address(key), Range }))).Body as Readable);
    return this.#retry(key, read, 404);
  }

  #write(key: string, fields: () => Partial<PutObjectCommandInput>): Promise<unknown> {
    return this.#retry(key, () => this.#client.send(new PutObjectCommand({ ...this.#address(key), ...fields() })), 412);
  }

  async #page(folder: string, ContinuationToken?: string): Promise<{ objects: StoredObject[]; token?: string }> {
    const request = { Bucket: this.#bucket, Prefix: this.#prefix + folder, ContinuationToken };
    const page = await this.#retry(folder, () => this.#client.send(new ListObjectsV2Command(request)));
    const objects = (page?.Contents ?? []).map(({ Key = "", Size = 0, LastModified = new Date() }) => ({
      key: Key.slice(this.#prefix.length),
      size: Size,
      modified: LastModified,
    }));
    return { objects, token: page?.IsTruncated ? page.NextContinuationToken : undefined };
  }

  /** Gives nothing where the server answers with the status that the caller expects. */
  async #retry<Value>(key: string, request: () => Promise<Value>, expected?: number): Promise<Value | undefined> {
    for (let attempt = 1; ; attempt++) {
      const client = this.#client;
      const clockOffset = client.config.systemClockOffset;
      try {
        return await request();
      } catch (error) {
        const failure = new S3Failure(error);
        if (expected && failure.is(expected)) return undefined;
        const { region } = failure;
        const elsewhere = region !== undefined && region !== (await client.config.region());
        if (elsewhere && client === this.#client) this.#client = clientFor(this.connections, region);
        // The client sets its clock by the server's. To a HEAD request, that is the only sign of why it was refused.
        const corrected = Math.abs(client.config.systemClockOffset - clockOffset) > 60_000;
        if (attempt === ATTEMPTS || !(elsewhere || corrected || failure.mayPass()))
          throw new Error(`The store ${this.location} failed on ${key}: ${failure.describe()}`, { cause: error });
        await setTimeout(failure.pauseMs(attempt));
      }
    }
  }
}
