import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { MockActivityEnvironment } from "@temporalio/testing";
import { expect, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { createApprovedActivities } from "../../builds/approved.ts";
import { BuildControl } from "../../builds/control.ts";
import { Repositories } from "../../builds/repositories.ts";
import { declaredSteps } from "../../service/steps.ts";
import { uuidOf } from "../support/books.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { listener, startService, temporalOf, tinyBook } from "../support/service.ts";
import { newStore } from "../support/stores.ts";
import { until } from "../support/wait.ts";

test("a Schedule keeps the approved books published, one at a time", async (context) => {
  const work = tempFolder();
  const [first, second] = [commit(work, tinyBook()), commit(work)];
  const entry = (hash: string, repository = work, books = ["demo"]) => ({ repository, commit: hash, books });
  // A list from a URL cannot name a folder that the config does not.
  const list = await listener(context, () =>
    JSON.stringify([entry(second), entry(second, tempFolder()), entry(second, work, ["none"])]),
  );
  const approved = {
    list: [entry(first.slice(0, 7))],
    url: list.url,
    publish: "public",
    formats: ["web"],
    atOnce: 1,
    everySeconds: 2,
  };
  const site = new Installation(context, { config: { repositories: [{ url: work }], approved } });
  const service = await startService(site);
  const contents = (hash: string) =>
    join(site.folder, `public/web/contents/${uuidOf("demo")}@${hash.slice(0, 7)}.json`);
  const builds = async () => (await service.ask("/api/builds")).json.builds.reverse();

  await until("two more rounds", () => list.received.length >= 3, 300);
  const round = await builds();
  expect(round.map(({ trigger, status }) => `${trigger} ${status}`)).toEqual([
    "schedule completed",
    "schedule completed",
    "schedule failed",
  ]);
  expect(round.slice(1).every(({ createdAt }, at) => createdAt >= round[at].finishedAt)).toBe(true);
  expect([first, second].map((hash) => existsSync(contents(hash)))).toEqual([true, true]);
  expect(service.output.stdout).toContain("It must use https or http.");

  rmSync(contents(first));
  await until("the lost file", () => existsSync(contents(first)), 300);
  await service.ended((await builds())[3].id);
  expect(await builds()).toHaveLength(4);

  await service.stop();
  writeFiles(site.folder, { "nisaba.yaml": "" });
  await startService(site, ["serve", "--no-worker"]);
  const schedule = temporalOf(context, site).schedule.getHandle(`${site.env.NISABA_TASK_QUEUE}.approved`);
  await until("the Schedule's removal", () =>
    schedule.describe().then(
      () => false,
      (error) => error.name === "ScheduleNotFoundError",
    ),
  );
});

async function activitiesFor(context, approved: object) {
  const store = await newStore(context, "folder")();
  const control = new BuildControl({ store, steps: declaredSteps(new Catalogue(), {}), params: {} });
  const repositories = new Repositories([], "https://forge.example");
  const setup = { approved: { publish: tempFolder(), ...approved }, store, control, repositories, warn() {} };
  return { store, ...createApprovedActivities(setup) };
}

test("every attempt to prepare an approved build means the same build", async (context) => {
  const { store, prepareApproved } = await activitiesFor(context, {});
  const entry = { repository: "press/book", commit: "a".repeat(40), books: ["demo"] };
  const prepare = (activityId: string, attempt: number) =>
    new MockActivityEnvironment({ activityId, attempt, scheduledTimestampMs: 1e12 }).run(prepareApproved, entry);
  const ids = [await prepare("1", 1), await prepare("1", 2), await prepare("2", 1)].map(({ record }) => record.id);
  expect(ids[1]).toBe(ids[0]);
  expect(await store.builds.ids()).toHaveLength(2);
});

test("a list in CORGI's form gives a build for each repository and commit, up to our code version", async (context) => {
  const [a, b] = ["a".repeat(40), "b".repeat(40)];
  const item = (repository_name: string, commit_sha: string, slug: string, code_version = "20250101.1") => ({
    ...{ repository_name, commit_sha, slug, code_version },
    ...{ uuid: uuidOf(slug), consumer: "REX", created_at: "2025-01-01T00:00:00", committed_at: "2025-01-01T00:00:00" },
  });
  const items = [
    item("calc", a, "two"),
    item("stats", a, "stats"),
    item("calc", a, "one"),
    item("calc", b, "one", "20270101.1"),
  ];
  const { url } = await listener(context, () => JSON.stringify(items));
  const archive = { layout: "enki", codeVersion: "20260604.144757" };
  const { store, listUnpublished, prepareApproved } = await activitiesFor(context, { url, archive });
  const { entries } = await listUnpublished(0);
  expect(entries).toEqual([
    { repository: "openstax/calc", commit: a, books: ["one", "two"], wholeRepository: true },
    { repository: "openstax/stats", commit: a, books: ["stats"], wholeRepository: true },
  ]);
  const { record } = await new MockActivityEnvironment().run(prepareApproved, entries[0]);
  expect(record.request).toMatchObject({
    source: { url: "https://forge.example/openstax/calc.git" },
    books: undefined,
    publish: { archive },
  });

  // The commit turns out to have none of the listed slugs, so building it again would gain nothing.
  await store.builds.save({ ...record, status: "completed", books: ["renamed"] });
  expect((await listUnpublished(0)).entries).toEqual(entries.slice(1));
});
