import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../../../support/errors.ts";

/**
 * Under `npm test`, starts the real Temporal, S3 and Docker that the tests share, and names them in the variables
 * NISABA_TEST_TEMPORAL, NISABA_TEST_S3 and NISABA_TEST_DOCKER. One that is already named there is used as it is.
 */
export default async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), "nisaba-test-"));
  process.env.NISABA_TEST_TMP = folder;
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  const stops: (() => Promise<unknown>)[] = [];
  const services = {
    async TEMPORAL() {
      const { address, daemon } = await (await import("./temporal.ts")).startTemporal();
      stops.push(() => daemon.stop());
      return address;
    },
    async S3() {
      const { endpoint, daemon } = await (await import("./s3.ts")).startS3();
      stops.push(() => daemon.stop());
      return endpoint;
    },
    async DOCKER() {
      const { host, remove } = await (await import("./docker.ts")).findOrStartDocker();
      stops.push(remove);
      return host;
    },
  };
  const wanted = process.env.NISABA_TEST_SERVICES === "start" ? Object.entries(services) : [];
  await Promise.all(
    wanted.map(async ([name, start]) => {
      try {
        process.env[`NISABA_TEST_${name}`] ??= await start();
      } catch (error) {
        console.warn(`Tests that need ${name} cannot run: ${messageOf(error)}`);
      }
    }),
  );
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
    rmSync(folder, { recursive: true, force: true });
  };
}
