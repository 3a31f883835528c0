import { Busboy } from "@fastify/busboy";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { UsageError } from "../../support/errors.ts";

const MAX_FIELDS = 200;

/** A form's fields as bytes, since one may be an archive. */
export class Form {
  constructor(private readonly fields: readonly [name: string, value: Buffer][] = []) {}

  /** A field that was left empty counts as absent. */
  bytes(name: string): Buffer | undefined {
    return this.fields.find(([field, value]) => field === name && value.length > 0)?.[1];
  }

  text(name: string): string | undefined {
    return this.bytes(name)?.toString().trim() || undefined;
  }

  all(name: string): string[] {
    return this.fields.filter(([field]) => field === name).map(([, value]) => value.toString());
  }
}

function percentDecode(encoded: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(encoded.length);
  let length = 0;
  for (let at = 0; at < encoded.length; at++) {
    const byte = encoded[at] ?? 0;
    const digits = byte === 0x25 ? encoded.toString("latin1", at + 1, at + 3) : "";
    const escaped = digits !== "" && /^[0-9a-f]{2}$/i.test(digits);
    bytes[length++] = escaped ? Number.parseInt(digits, 16) : byte === 0x2b ? 0x20 : byte;
    if (escaped) at += 2;
  }
  return bytes.subarray(0, length);
}

export function parseUrlEncoded(body: Buffer): Form {
  const fields: [string, Buffer][] = [];
  for (let start = 0; start < body.length && fields.length < MAX_FIELDS; ) {
    const end = body.indexOf("&", start);
    const pair = body.subarray(start, end < 0 ? body.length : end);
    const split = pair.indexOf("=");
    if (split > 0)
      fields.push([percentDecode(pair.subarray(0, split)).toString(), percentDecode(pair.subarray(split + 1))]);
    start += pair.length + 1;
  }
  return new Form(fields);
}

function parseMultipart(body: Buffer, type: string): Promise<Form> {
  return new Promise<Form>((resolve, reject) => {
    const parts: [string, Buffer[]][] = [];
    const parser = new Busboy({
      headers: { "content-type": type },
      isPartAFile: () => true,
      limits: { parts: MAX_FIELDS },
    });
    parser.on("file", (name, stream) => {
      const chunks: Buffer[] = [];
      parts.push([name, chunks]);
      stream.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
    });
    parser.on("finish", () => resolve(new Form(parts.map(([name, chunks]) => [name, Buffer.concat(chunks)]))));
    parser.on("error", reject).end(body);
  }).catch(() => {
    throw new UsageError("The multipart form cannot be read.");
  });
}

/** Makes the routes of this scope take their bodies as bytes. */
export function takeRawBodies(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
}

export function rawBody({ body }: FastifyRequest): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}

export async function formOf(request: FastifyRequest): Promise<Form> {
  const type = request.headers["content-type"] ?? "";
  if (/^multipart\/form-data/i.test(type)) return parseMultipart(rawBody(request), type);
  if (!type || /^application\/x-www-form-urlencoded/i.test(type)) return parseUrlEncoded(rawBody(request));
  throw new UsageError("Send a form, multipart or URL-encoded.");
}
