import { createHash } from "node:crypto";
import { type Static, type TSchema, Type } from "@sinclair/typebox";
import { Value } from "@sinclair/typebox/value";
import type { AncillaryMetadata } from "../../schemas/hand-offs/ancillary.ts";
import type { AncillaryServiceSettings } from "../../schemas/step.ts";
import { forEach } from "../../support/concurrency.ts";
import { UsageError } from "../../support/errors.ts";
import { type GuardedOptions, type GuardedReply, guardedRequest } from "../../support/network.ts";
import { asUuid5 } from "../../support/uuid.ts";

const Fields = Type.Array(Type.Object({ id: Type.String(), name: Type.String() }));
const AncillaryType = Type.Object({
  id: Type.String(),
  fields: Fields,
  formats: Type.Array(Type.Object({ id: Type.String(), label: Type.String(), fields: Fields })),
});
const Permit = Type.Object({
  url: Type.String(),
  payload: Type.Intersect([Type.Object({ key: Type.String() }), Type.Record(Type.String(), Type.String())]),
});
const Compiled = Type.Object({ defaultFormat: Type.Object({ url: Type.String() }) });

const UPLOADS_AT_ONCE = 8;
const NAME_HOLE = /\$\{filename\}/;

export interface AncillaryFile {
  /** Its path in the ancillary's folder. */
  name: string;
  type: string;
  read(): Promise<Uint8Array>;
}

export interface Upload {
  metadata: AncillaryMetadata;
  files: readonly AncillaryFile[];
  /** A draft has an id of its own, so it never replaces what is published. */
  draft: boolean;
  signal: AbortSignal;
}

/** OpenStax's service for ancillaries. The secret goes into the query of a request, so no message here holds a URL. */
export class AncillaryService {
  readonly #base: string;

  constructor(
    private readonly settings: AncillaryServiceSettings,
    private readonly secret: string,
    private readonly allowPrivateHosts: readonly string[],
  ) {
    this.#base = settings.url.replace(/\/+$/, "");
  }

  async upload({ metadata, files, draft, signal }: Upload): Promise<{ id: string; url: string; changed: boolean }> {
    const type = await this.#get(`ancillary-types/${encodeURIComponent(this.settings.type)}`, AncillaryType);
    const format = type.formats.find(({ label }) => label === this.settings.htmlFormatLabel);
    const folderField = format?.fields.find(({ name }) => name === "folder");
    if (!format || !folderField) {
      const labels = type.formats.map(({ label }) => `"${label}"`).join(", ");
      throw new UsageError(
        `The ancillary type has no format "${this.settings.htmlFormatLabel}" with a field "folder". Its formats: ${labels}.`,
      );
    }
    const values = new Map([
      ["name", draft ? `[test] ${metadata.name}` : metadata.name],
      ["description", metadata.description ?? "No description"],
      ["publicationState", draft ? "draft" : "published"],
    ]);
    const body = JSON.stringify({
      type: type.id,
      fields: Object.fromEntries(type.fields.map(({ id, name }) => [id, values.get(name)])),
      formats: {
        [format.id]: { fields: { [folderField.id]: { dataType: "folder", files: await this.#store(files, signal) } } },
      },
      relations: metadata.relations,
    });
    signal.throwIfAborted();
    const id = draft ? draftId(metadata.id) : metadata.id;
    const { status } = await this.#ask(`ancillaries/${id}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    const { defaultFormat } = await this.#get(`ancillaries/${id}/compiled`, Compiled, { isPublic: true });
    return { id, url: new URL(defaultFormat.url.replace(/^\/+/, ""), `${this.#base}/`).href, changed: status === 201 };
  }

  /** Posts each file as a form to the bucket that the service names, and returns the entries for the ancillary's folder. */
  async #store(files: readonly AncillaryFile[], signal: AbortSignal): Promise<object[]> {
    const { url, payload } = await this.#get("files/authorize-upload", Permit);
    const keyOf = (name: string): string => payload.key.replace(NAME_HOLE, () => name);
    await forEach(files, UPLOADS_AT_ONCE, async ({ name, type, read }) => {
      signal.throwIfAborted();
      const form = new FormData();
      for (const [field, value] of Object.entries({ ...payload, key: keyOf(name) })) form.append(field, value);
      // S3 ignores whatever follows the file.
      form.append("file", new Blob([new Uint8Array(await read())], { type }), name);
      const encoded = new Response(form);
      const headers = { "content-type": encoded.headers.get("content-type") ?? "" };
      const body = new Uint8Array(await encoded.arrayBuffer());
      await this.#send(`the upload of ${name}`, url, { method: "POST", headers, body, timeoutSeconds: 600 });
    });
    return files.map(({ name, type }) => ({ path: keyOf(name), label: name, mimeType: type, dataType: "file" }));
  }

  async #get<Shape extends TSchema>(path: string, shape: Shape, { isPublic = false } = {}): Promise<Static<Shape>> {
    const { body } = await this.#ask(path, {}, isPublic);
    const reply: unknown = await new Response(body.toString()).json().catch(() => undefined);
    if (Value.Check(shape, reply)) return reply;
    const fault = Value.Errors(shape, reply).First();
    throw new UsageError(
      `The ancillary service's answer to ${path} is not as expected. ${fault?.path || "JSON"}: ${fault?.message}.`,
    );
  }

  #ask(path: string, options: Partial<GuardedOptions>, isPublic = false): Promise<GuardedReply> {
    const query = isPublic ? "" : `?sharedSecret=${encodeURIComponent(this.secret)}`;
    return this.#send(path, `${this.#base}/api/v0/${path}${query}`, options);
  }

  async #send(what: string, url: string, options: Partial<GuardedOptions>): Promise<GuardedReply> {
    // The service's own address is the operator's choice. That of the bucket is not.
    const allowPrivateHosts = [...this.allowPrivateHosts, new URL(this.#base).host];
    const reply = await guardedRequest(url, { ...options, allowPrivateHosts });
    const { status } = reply;
    if (status < 300 || status === 303) return reply;
    // Its body is left out, because an error page may repeat the address with the secret in any spelling.
    const message = `The ancillary service answered ${status} to ${what}.`;
    if (status >= 500 || status === 408 || status === 429) throw new Error(message);
    const isDenied = (status === 401 || status === 403) && url.includes("?sharedSecret=");
    throw new UsageError(isDenied ? `${message} Check ANCILLARIES_SHARED_SECRET.` : message);
  }
}

/** The id that enki gives an ancillary's draft: a SHA-256, with the bits of a version 5 UUID. */
function draftId(id: string): string {
  return asUuid5(createHash("sha256").update(`test-${id}`).digest());
}
