import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, type TestContext, test } from "vitest";
import { openObjects } from "../../store/objects.ts";
import { listen } from "../support/http.ts";
import { s3Environment } from "../support/services/s3.ts";
import { useEnvironment } from "../support/stores.ts";

type Refusal = [status: number, code: string, headers?: Record<string, string>];

/** Servers that cannot run here, each with the refusal that its docs or its source describe. */
async function storeOn(context: TestContext, refuse: (request: IncomingMessage, body: Buffer) => Refusal | false) {
  const origin = await listen(context, async (request, response) => {
    const [status, code, headers] = refuse(request, await buffer(request)) || [200];
    response
      .writeHead(status, headers)
      .end(code ? `<Error><Code>${code}</Code><Message>${code}</Message></Error>` : "");
  });
  useEnvironment(context, s3Environment(origin));
  const store = await openObjects("s3://books");
  context.onTestFinished(() => store.close());
  return store;
}

test("deleting sends the MD5 that older servers need, and no newer checksum", async (context) => {
  const store = await storeOn(context, ({ headers }, body) => {
    const isRight = headers["content-md5"] === createHash("md5").update(body).digest("base64");
    return (!isRight || "x-amz-checksum-crc32" in headers) && [400, "MissingContentMD5"];
  });
  await expect(store.delete(["a", "ä"])).resolves.toBeUndefined();
});

test.for(["get", "sizes"])("%s works with a clock that is 20 minutes off", async (method, context) => {
  const serverTime = () => new Date(Date.now() + 1_200_000);
  const store = await storeOn(context, ({ headers }) => {
    const signed = Date.parse(String(headers["x-amz-date"]).replace(/(....)(..)(..T..)(..)/, "$1-$2-$3:$4:"));
    return (
      Math.abs(signed - serverTime().getTime()) > 900_000 && [
        403,
        "RequestTimeTooSkewed",
        { date: serverTime().toUTCString() },
      ]
    );
  });
  expect(await (method === "get" ? store.get("a") : store.sizes(["a"]).then((sizes) => sizes.get("a")))).toBeDefined();
});

test("a bucket in another region is found there, and stays found", async (context) => {
  const regions: string[] = [];
  const store = await storeOn(context, ({ headers }) => {
    regions.push(headers.authorization?.split("/")[2]);
    return regions.at(-1) !== "eu-west-1" && [301, "PermanentRedirect", { "x-amz-bucket-region": "eu-west-1" }];
  });
  await store.put("a", "text");
  await store.sizes(["a"]);
  expect(regions).toEqual(["us-east-1", "eu-west-1", "eu-west-1"]);
});

test.for([
  [400, "RequestTimeout"],
  [429, "TooManyRequests"],
] as Refusal[])("a put is sent again after %s %s", async (refusal, context) => {
  let puts = 0;
  await (await storeOn(context, () => ++puts === 1 && refusal)).put("a", "text");
  expect(puts).toBe(2);
});

test("a refusal names the permissions that are needed, and is final", async (context) => {
  let requests = 0;
  const store = await storeOn(context, () => ++requests > 0 && [403, "AccessDenied"]);
  await expect(store.sizes(["a"])).rejects.toThrow(/403 .*s3:ListBucket/);
  expect(requests).toBe(1);
});
