import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { uuidOf } from "../support/books.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { listener, startService, temporalOf, tinyBook } from "../support/service.ts";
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
