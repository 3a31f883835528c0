import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bookWithGuide, GUIDE_ID, GUIDE_SLUG } from "../support/ancillaries.ts";
import { ANCILLARY_SECRET, ancillaryService } from "../support/ancillary-service.ts";
import { page } from "../support/books.ts";
import { listFiles, tempFolder } from "../support/folders.ts";
import { commit, GIT_ENVIRONMENT, git } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { HOOK_SECRET, startService, temporalOf } from "../support/service.ts";

test("the service publishes ancillaries with their book, keeps their secret, and withholds a broken book", async (context) => {
  const remote = await ancillaryService(context);
  const [work, place] = [tempFolder(), tempFolder()];
  const older = commit(work, bookWithGuide("Old advice."));
  commit(work, bookWithGuide("New advice."));
  const later = { ...process.env, ...GIT_ENVIRONMENT, GIT_COMMITTER_DATE: "2030-01-01T00:00:00Z" };
  execFileSync("git", ["commit", "--quiet", "--amend", "--no-edit"], { cwd: work, env: later });
  const newer = git(work, "rev-parse", "HEAD");
  const url = `file://${work}`;
  const webStyles = tempFolder({ "webview-generic.css": ".operator {}" });
  const repositories = [{ url, secret: HOOK_SECRET, formats: ["web"], publish: place }];
  const site = new Installation(context, {
    config: { repositories, webStyles, keepGoing: true },
    env: {
      ANCILLARIES_HOST: remote.url,
      ANCILLARY_TYPE_CONFIG: JSON.stringify({ super: { id: "type-1", htmlFormatLabel: "HTML" } }),
      ANCILLARIES_SHARED_SECRET: ANCILLARY_SECRET,
    },
  });
  const service = await startService(site);
  const build = async (json) =>
    service.ended((await service.ask("/api/builds", { json: { source: url, ...json } })).json.id);
  const upload = ({ steps }) => steps.find(({ name }) => name === "upload-ancillary");
  const advice = () => /\w+ advice/.exec(remote.bucket.get("up/index.html").bytes.toString())[0];

  remote.faults.push(503);
  const first = await build({ ref: newer, publish: true });
  expect(upload(first)).toMatchObject({ book: GUIDE_SLUG, attempts: 2, address: `${remote.url}/view/${GUIDE_ID}` });
  expect([first.status, advice()]).toEqual(["completed", "New advice"]);
  expect([...remote.bucket].find(([key]) => /\w{40}$/.test(key))[1].type).toBe("image/png");
  expect(readFileSync(join(place, "web/resources/styles/webview-generic.css"), "utf8")).toBe(".operator {}");
  expect(existsSync(join(place, "ancillaries"))).toBe(false);

  const late = await build({ ref: older, publish: true, books: [GUIDE_SLUG] });
  expect([late.diagnostics.map(({ code }) => code), advice()]).toEqual([["newer-commit-published"], "New advice"]);

  const before = listFiles(place);
  const files = {
    ...bookWithGuide("Broken advice."),
    "modules/m1/index.cnxml": page("m1", '<para id="p"><link target-id="x"/></para>'),
  };
  const broken = await build({ ref: commit(work, files), publish: true });
  expect(broken.diagnostics.map(({ code }) => code)).toEqual(["missing-link-target", "broken-book-not-published"]);
  const skipped = broken.steps.filter(({ status }) => status === "skipped").map(({ name }) => name);
  expect([broken.status, skipped, listFiles(place)]).toEqual(["completed", ["publish", "upload-ancillary"], before]);
  expect((await build({ keepGoing: false })).status).toBe("failed");

  const draft = await build({ books: [GUIDE_SLUG], draftAncillaries: true });
  expect([remote.ancillaries.size, upload(draft).address.includes(GUIDE_ID)]).toEqual([2, false]);

  const { events } = await temporalOf(context, site).workflow.getHandle(`build-${first.id}`).fetchHistory();
  const history = JSON.stringify(
    events.map((event) => event.constructor.toObject(event)),
    (_key, value) => (value?.type === "Buffer" ? String(Buffer.from(value.data)) : value),
  );
  expect(history).toContain(remote.url);
  await service.stop();
  const stored = listFiles(site.folder)
    .filter((file) => !file.endsWith(".sock"))
    .map((file) => readFileSync(join(site.folder, file), "latin1"));
  const everything = [history, service.output.stdout, service.output.stderr, ...stored];
  expect(everything.filter((text) => /planted(?: |%20|\+)ancillary/.test(text))).toEqual([]);
});
