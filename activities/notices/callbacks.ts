import { createHmac } from "node:crypto";
import type { Audience } from "../../schemas/build.ts";
import type { Notice } from "../../schemas/jobs.ts";
import type { Store } from "../../store/index.ts";
import { serviceFile } from "../../store/service-files.ts";
import type { Outgoing } from "./sending.ts";

/** The signed request that tells a caller how its build ended. */
export async function callbackRequest(
  { objects, builds }: Store,
  { id, status, failure }: Notice,
  { link, callback }: Audience,
  secret: string,
): Promise<Outgoing | undefined> {
  const url = callback && (await objects.get(serviceFile(callback.givenWith, "callback-url")))?.toString();
  if (!url) return undefined;
  const record = await builds.stored(id);
  const body = JSON.stringify({
    id,
    status,
    failure,
    commit: record?.commit,
    retryOf: record?.retryOf,
    url: `${link}/api/builds/${id}`,
    statusUrl: `${link}/status/${id}`,
    artifactsUrl: `${link}/api/builds/${id}/artifacts`,
    sentAt: new Date().toISOString(),
  });
  const signature = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  return { url, body, headers: { "x-nisaba-delivery": id, "x-nisaba-signature-256": signature } };
}
