import { S3Client } from "@aws-sdk/client-s3";
import { hasOwnAuthorities, trustedCertificates } from "../../../support/certificates.ts";
import { proxyEnvironment } from "../../../support/proxy.ts";
import type { StoreAccess } from "./files/orders.ts";
import type { KubernetesSettings } from "./pod.ts";

const PASSED_ON = ["AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3", "AWS_REGION", "NISABA_S3_TIMEOUT_SECONDS"];

let client: S3Client | undefined;

/** The worker's own credentials, wherever it has them from. So no step's pod needs a service account or a role. */
async function credentials(): Promise<Record<string, string | undefined>> {
  client ??= new S3Client({});
  const { accessKeyId, secretAccessKey, sessionToken } = await client.config.credentials();
  return {
    AWS_REGION: await client.config.region().catch(() => undefined),
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
  };
}

/** What the container beside a step needs to reach the store. */
export async function storeAccess({ store, storeSecret }: KubernetesSettings, network = false): Promise<StoreAccess> {
  const all = {
    ...Object.fromEntries(PASSED_ON.map((name) => [name, process.env[name]])),
    ...proxyEnvironment(),
    ...(!storeSecret && (await credentials())),
    // A pod is never to use its node's role.
    AWS_EC2_METADATA_DISABLED: "true",
  };
  const given = Object.entries(all).flatMap(([name, value]) => (value ? [[name, value] as const] : []));
  const certificates = network || hasOwnAuthorities() ? trustedCertificates() : undefined;
  return { store, environment: Object.fromEntries(given), certificates };
}
