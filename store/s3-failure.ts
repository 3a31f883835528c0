import { S3ServiceException } from "@aws-sdk/client-s3";
import { messageOf } from "../support/errors.ts";

/** Refusals that come with a 400 or a 403, and that the same request may not meet again. */
const PASSING = /^(RequestTimeout|RequestTimeTooSkewed|RequestExpired|ExpiredToken|IncompleteBody|SlowDown|Throttl)/;
const PERMISSIONS =
  "Nisaba needs s3:GetObject, s3:PutObject and s3:DeleteObject there, and s3:ListBucket on the bucket. " +
  "Without the last, S3 refuses to say that a file is missing.";

/** What an error of the S3 client means for the request that met it. */
export class S3Failure {
  readonly #status: number | undefined;
  readonly #name: string;
  /** The bucket's region, if the answer names it. */
  readonly region: string | undefined;

  constructor(private readonly error: unknown) {
    this.#name = error instanceof Error ? error.name : "";
    if (!(error instanceof S3ServiceException)) return;
    this.#status = error.$metadata.httpStatusCode;
    const named = error.$response?.headers["x-amz-bucket-region"] ?? ("Region" in error ? error.Region : undefined);
    if (typeof named === "string" && [301, 307, 400].includes(this.#status ?? 0)) this.region = named;
  }

  is(status: number): boolean {
    return this.#status === status && this.#name !== "NoSuchBucket";
  }

  mayPass(): boolean {
    if (this.#status === undefined) return !["CredentialsProviderError", "UsageError"].includes(this.#name);
    return this.#status >= 500 || [408, 409, 429].includes(this.#status) || PASSING.test(this.#name);
  }

  /** Cloudflare's R2 takes one write a second to a key, and answers a quicker one with 429. */
  pauseMs(attempt: number): number {
    return (this.#status === 429 ? 1000 : 0) + 50 * 3 ** attempt * (0.5 + Math.random());
  }

  describe(): string {
    const reason = `${this.#status ? `${this.#status} ` : ""}${messageOf(this.error)}`;
    const denied = this.#status === 403 && !/Signature|AccessKey|Token|Skewed/.test(this.#name);
    return denied ? `${reason.replace(/\.$/, "")}. ${PERMISSIONS}` : reason;
  }
}
