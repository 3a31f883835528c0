import { CreateBucketCommand, ListObjectsV2Command, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { tempFolder } from "../folders.ts";
import { Daemon, freePort } from "./daemon.ts";
import { condaProgram } from "./programs.ts";

const VERSION = "4.18";
const credentials = { accessKeyId: "test", secretAccessKey: "testtest" };

export const BUCKET = "books";

export function s3Environment(endpoint: string) {
  const { accessKeyId: AWS_ACCESS_KEY_ID, secretAccessKey: AWS_SECRET_ACCESS_KEY } = credentials;
  return { AWS_ENDPOINT_URL: endpoint, AWS_REGION: "us-east-1", AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY };
}

function clientOf(endpoint: string) {
  return new S3Client({ endpoint, region: "us-east-1", forcePathStyle: true, credentials, maxAttempts: 1 });
}

/** A new SeaweedFS takes one put, and holds the next until it has added volumes, 15 s after its start. */
export async function untilWarm(endpoint: string) {
  const client = clientOf(endpoint);
  try {
    for (const Key of ["warm/1", "warm/2", "warm/3"])
      await client.send(new PutObjectCommand({ Bucket: BUCKET, Key, Body: Buffer.alloc(100_000) }));
  } finally {
    client.destroy();
  }
}

/** SeaweedFS, with the bucket `books`. */
export async function startS3(host = "127.0.0.1") {
  const [program, folder, port] = [await condaProgram("seaweedfs", VERSION, "weed"), tempFolder(), await freePort()];
  const endpoint = `http://${host}:${port}`;
  const args = [
    // Not `weed mini`, which opens its admin ports on every address.
    ...[
      "server",
      `-dir=${folder}`,
      "-s3",
      `-s3.port=${port}`,
      `-s3.ip.bind=${host}`,
      "-ip=127.0.0.1",
      "-ip.bind=127.0.0.1",
    ],
    ...["-master.telemetry=false", "-s3.port.iceberg=0", "-master.volumeSizeLimitMB=256", "-volume.max=40"],
  ];
  for (const part of ["master", "volume", "filer"]) args.push(`-${part}.port=${await freePort()}`);
  const isUp = async () => {
    const client = clientOf(endpoint);
    try {
      // After a restart the bucket is there already.
      await client.send(new CreateBucketCommand({ Bucket: BUCKET })).catch(() => undefined);
      return await client.send(new ListObjectsV2Command({ Bucket: BUCKET, MaxKeys: 1 }));
    } finally {
      client.destroy();
    }
  };
  return { endpoint, daemon: await new Daemon({ program, args, folder, env: s3Environment(endpoint), isUp }).start() };
}
