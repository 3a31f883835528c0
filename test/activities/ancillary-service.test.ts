import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { AncillaryService } from "../../activities/publishing/ancillary-service.ts";
import { UsageError } from "../../support/errors.ts";
import { GUIDE_ID, GUIDE_SLUG } from "../support/ancillaries.ts";
import { ANCILLARY_SECRET, ancillaryService } from "../support/ancillary-service.ts";
import { png } from "../support/books.ts";

const relations = [{ id: GUIDE_ID, type: "practice", orn: "https://openstax.org/orn/book/x" }];
const metadata = { id: GUIDE_ID, name: "Guide", slug: GUIDE_SLUG, subject_name: null, relations };
const files = [{ name: "resources/$& é.png", type: "image/png", read: async () => png() }];
const upload = (settings, { draft = false, secret = ANCILLARY_SECRET } = {}) =>
  new AncillaryService(settings, secret, []).upload({ metadata, files, draft, signal: new AbortController().signal });

test("the files go to the bucket, and the ancillary is written under the ids of its type", async (context) => {
  const { settings, url, bucket, ancillaries } = await ancillaryService(context);
  expect(await upload(settings)).toEqual({ id: GUIDE_ID, url: `${url}/view/${GUIDE_ID}`, changed: true });
  const [{ name }] = files;
  expect([...bucket]).toEqual([[`up/${name}`, { type: "image/png", bytes: png() }]]);
  const folder = {
    dataType: "folder",
    files: [{ path: `up/${name}`, label: name, mimeType: "image/png", dataType: "file" }],
  };
  expect(ancillaries.get(GUIDE_ID)).toEqual({
    type: "type-1",
    fields: { "id-name": "Guide", "id-description": "No description", "id-publicationState": "published" },
    formats: { "id-html": { fields: { "id-folder": folder } } },
    relations,
  });
  expect((await upload(settings)).changed).toBe(false);
});

test("a draft has an id and a name of its own", async (context) => {
  const { settings, ancillaries } = await ancillaryService(context);
  const { id } = await upload(settings, { draft: true });
  const hash = createHash("sha256").update(`test-${GUIDE_ID}`).digest("hex");
  expect(id.replaceAll("-", "")).toMatch(
    new RegExp(`^${hash.slice(0, 12)}5${hash.slice(13, 16)}[89ab]${hash.slice(17, 32)}$`),
  );
  expect([...ancillaries]).toMatchObject([
    [id, { fields: { "id-name": "[test] Guide", "id-publicationState": "draft" } }],
  ]);
});

test("a wrong setting is final, an outage is not, and neither tells the secret", async (context) => {
  const { settings, faults, bucket } = await ancillaryService(context);
  const failure = (...args) => upload(...args).catch((error) => [error instanceof UsageError, error.message]);
  expect(await failure(settings, { secret: "wrong" })).toEqual([
    true,
    "The ancillary service answered 401 to ancillary-types/type-1. Check ANCILLARIES_SHARED_SECRET.",
  ]);
  expect(await failure({ ...settings, htmlFormatLabel: "Web" })).toEqual([
    true,
    expect.stringContaining('Its formats: "HTML"'),
  ]);
  faults.push(503, 200);
  expect(await failure(settings)).toEqual([false, "The ancillary service answered 503 to ancillary-types/type-1."]);
  expect(await failure(settings)).toEqual([true, expect.stringContaining("is not as expected")]);
  expect(bucket.size).toBe(0);
});
