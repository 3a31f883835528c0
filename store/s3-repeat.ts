import { finished } from "node:stream/promises";
import type { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";

type Signer = Awaited<ReturnType<S3Client["config"]["signer"]>>;
type Request = Parameters<Signer["sign"]>[0];

interface Model {
  /** Its path lacks the key. */
  request: Request;
  signer: Signer;
}

const SCOPE = /^AWS4-HMAC-SHA256 Credential=[^/]+\/\d+\/([^/]+)\/s3\//;
const NEEDS_NO_ESCAPES = /^[\w/]+$/;

/**
 * Half of what a put costs the S3 client is working out the address and the headers. A build puts thousands of blobs,
 * so this sends each like one that the client has sent, with the client's own signer and connections.
 */
export class RepeatedPuts {
  #model: Model | undefined;

  constructor(private readonly client: S3Client) {}

  /** Takes this command as the model, if it succeeds. */
  learnFrom(command: PutObjectCommand, key: string): void {
    if (this.#model || !NEEDS_NO_ESCAPES.test(key)) return;
    command.middlewareStack.add(
      (next) => async (args) => {
        const result = await next(args);
        const sent = args.request as Request;
        const region = SCOPE.exec(sent.headers.authorization ?? "")?.[1];
        const { statusCode } = result.response as { statusCode: number };
        if (statusCode !== 200 || !region || !sent.path.endsWith(key)) return result;
        const signer = await this.client.config.signer({
          name: "sigv4",
          signingName: "s3",
          signingRegion: region,
          properties: {},
        });
        const headers = Object.fromEntries(
          Object.entries(sent.headers).filter(([name]) => /^(host|content-type|user-agent)$/.test(name)),
        );
        this.#model = { request: { ...sent, headers, body: undefined, path: sent.path.slice(0, -key.length) }, signer };
        return result;
      },
      { step: "deserialize", priority: "low" },
    );
  }

  /** Says whether the object is stored. If not, the client must send it, and will say what is wrong. */
  async put(key: string, body: Buffer, sha256: string): Promise<boolean> {
    if (!this.#model || !NEEDS_NO_ESCAPES.test(key)) return false;
    const { request, signer } = this.#model;
    const { requestHandler, systemClockOffset } = this.client.config;
    const headers = { ...request.headers, "content-length": String(body.length), "x-amz-content-sha256": sha256 };
    try {
      const signingDate = new Date(Date.now() + systemClockOffset);
      const signed = await signer.sign({ ...request, path: request.path + key, headers, body }, { signingDate });
      const { response } = await requestHandler.handle(signed);
      // The status says it all, but an unread body holds its socket.
      finished(response.body.resume()).catch(() => undefined);
      if (response.statusCode === 200) return true;
    } catch {
      // The same as a refusal.
    }
    this.#model = undefined;
    return false;
  }
}
