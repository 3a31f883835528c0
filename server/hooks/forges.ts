import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { Forge } from "../../schemas/build.ts";
import { sameSecret } from "../http/keys.ts";

export interface Delivery {
  headers: IncomingHttpHeaders;
  body: Buffer;
}

interface Dialect {
  isSignedWith(secret: string, delivery: Delivery): boolean;
  event(delivery: Delivery): string | undefined;
  pushEvents: string[];
  /** What a redelivery keeps. Without it, the body tells deliveries apart. */
  deliveryId(delivery: Delivery): string | undefined;
}

function header({ headers }: Delivery, ...names: string[]): string | undefined {
  return names.map((name) => headers[name]?.toString()).find(Boolean);
}

function hmac(secret: string, { body }: Delivery): string {
  return createHmac("sha256", secret).update(body).digest("hex");
}

export const FORGES: Record<Forge, Dialect> = {
  github: {
    isSignedWith: (secret, delivery) =>
      sameSecret(header(delivery, "x-hub-signature-256") ?? "", `sha256=${hmac(secret, delivery)}`),
    event: (delivery) => header(delivery, "x-github-event"),
    pushEvents: ["push"],
    deliveryId: (delivery) => header(delivery, "x-github-delivery"),
  },
  gitlab: {
    isSignedWith: (secret, delivery) => sameSecret(header(delivery, "x-gitlab-token") ?? "", secret),
    event: (delivery) => header(delivery, "x-gitlab-event"),
    pushEvents: ["Push Hook", "Tag Push Hook"],
    deliveryId: (delivery) => header(delivery, "idempotency-key", "x-gitlab-event-uuid"),
  },
  gitea: {
    isSignedWith: (secret, delivery) =>
      sameSecret(header(delivery, "x-gitea-signature", "x-forgejo-signature") ?? "", hmac(secret, delivery)),
    event: (delivery) => header(delivery, "x-gitea-event", "x-forgejo-event", "x-github-event"),
    pushEvents: ["push"],
    // A delivery that is sent again by hand gets a new id.
    deliveryId: () => undefined,
  },
};
