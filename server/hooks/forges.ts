import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { Forge } from "../../schemas/build.ts";
import { parseUrlEncoded } from "../http/forms.ts";
import { sameSecret } from "../http/keys.ts";

export interface Delivery {
  headers: IncomingHttpHeaders;
  body: Buffer;
}

interface Dialect {
  isSignedWith(secret: string, delivery: Delivery): boolean;
  event(delivery: Delivery): string | undefined;
  pushEvents: string[];
  pullEvent: string;
  /** What a redelivery keeps. Without it, the body tells deliveries apart. */
  deliveryId(delivery: Delivery): string | undefined;
}

function header({ headers }: Delivery, ...names: string[]): string | undefined {
  return names.map((name) => headers[name]?.toString()).find(Boolean);
}

/** GitHub and Gitea can be set to send the JSON as the field of a form. */
export function payloadOf({ body }: Delivery): Buffer {
  if (body.subarray(0, 8).toString() !== "payload=") return body;
  return Buffer.from(parseUrlEncoded(body).text("payload") ?? "");
}

function hmac(secret: string, body: Buffer): string {
  return createHmac("sha256", secret).update(body).digest("hex");
}

export const FORGES: Record<Forge, Dialect> = {
  github: {
    isSignedWith: (secret, delivery) =>
      sameSecret(header(delivery, "x-hub-signature-256") ?? "", `sha256=${hmac(secret, delivery.body)}`),
    event: (delivery) => header(delivery, "x-github-event"),
    pushEvents: ["push"],
    pullEvent: "pull_request",
    deliveryId: (delivery) => header(delivery, "x-github-delivery"),
  },
  gitlab: {
    isSignedWith: (secret, delivery) => sameSecret(header(delivery, "x-gitlab-token") ?? "", secret),
    event: (delivery) => header(delivery, "x-gitlab-event"),
    pushEvents: ["Push Hook", "Tag Push Hook"],
    pullEvent: "Merge Request Hook",
    deliveryId: (delivery) => header(delivery, "idempotency-key", "x-gitlab-event-uuid"),
  },
  gitea: {
    // Of a form, Gitea signs only the JSON inside it.
    isSignedWith: (secret, delivery) =>
      [...new Set([delivery.body, payloadOf(delivery)])].some((signed) =>
        sameSecret(header(delivery, "x-gitea-signature", "x-forgejo-signature") ?? "", hmac(secret, signed)),
      ),
    event: (delivery) => header(delivery, "x-gitea-event", "x-forgejo-event", "x-github-event"),
    pushEvents: ["push", "delete"],
    pullEvent: "pull_request",
    // A delivery that is sent again by hand gets a new id.
    deliveryId: () => undefined,
  },
};
