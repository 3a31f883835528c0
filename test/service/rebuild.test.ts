import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Rebuild } from "../../schemas/rebuild.ts";
import { page, repositoryFiles } from "../support/books.ts";
import { listFiles, tempFolder } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { HOOK_SECRET, listener, startService } from "../support/service.ts";
import { until } from "../support/wait.ts";

const book = (slug: string, text: string) =>
  repositoryFiles([{ slug, entries: [`${slug}0`] }], { [`${slug}0`]: page(`${slug}0`, `<para id="p">${text}</para>`) });

test("a rebuild makes what is live again, can be stopped and resumed, and a hook's build is traced", async (context) => {
  const collector = await listener(context);
  const folders = { m1: tempFolder(), m2: tempFolder(), m3: tempFolder() };
  const repositories = Object.entries(folders).map(([name, url]) => ({
    ...{ url, name: `press/${name}`, secret: HOOK_SECRET, publish: "public", formats: ["web"] },
  }));
  const site = new Installation(context, { config: { repositories, retry: { attempts: 1 } } });
  const otel = { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, OTEL_EXPORTER_OTLP_PROTOCOL: "http/json" };
  const service = await startService(site, ["serve"], { env: { ...otel, OTEL_SERVICE_NAME: "press" } });
  const push = async (slug: string, text: string) => {
    const after = commit(folders[slug], book(slug, text));
    const repository = { full_name: `press/${slug}`, default_branch: "main" };
    return service.ended((await service.push("github", { ref: "refs/heads/main", after, repository })).json.id);
  };
  expect((await service.ask("/api/rebuild", { json: {} })).status).toBe(409);
  expect((await service.ask("/api/rebuild")).status).toBe(404);
  const [first] = await Promise.all(Object.keys(folders).map((slug) => push(slug, "First edition.")));
  expect(first.failure).toBeUndefined();
  await push("m1", "Second edition.");
  await service.ask("/api/releases/m1/rollback", { json: {} });
  const live = async () => (await service.ask("/api/releases")).json.books.map(({ live }) => live);
  const before = await live();
  const place = join(site.folder, "public");
  const lost = join(place, listFiles(place).find((file) => file.includes(`@${first.commit.version}:`)) ?? "");
  const content = readFileSync(lost, "utf8");
  rmSync(lost);

  const started = await service.ask("/api/rebuild", { json: { atOnce: 1 } });
  expect([started.status, started.json.items.length]).toEqual([202, 3]);
  expect((await service.ask("/api/rebuild", { json: {} })).json.error).toContain("A rebuild is running");
  await until("its first build", async () => (await service.ask("/api/builds?trigger=rebuild")).json.builds[0]);
  const stopped = await site.json<Rebuild>("rebuild", "stop", "--server", service.url);
  expect([stopped.json.status, stopped.json.items.at(-1).status]).toEqual(["stopped", "waiting"]);
  expect((await service.ask("/api/builds?status=running")).json.builds).toEqual([]);
  expect((await service.ask("/ui/rebuild")).text).toContain("/ui/rebuild/resume");

  // One repository is away, and one book is withdrawn meanwhile.
  renameSync(join(folders.m2, ".git"), join(folders.m2, "away"));
  await service.ask("/api/releases/m3/withdraw", { json: {} });
  const resumed = await site.json<Rebuild>("rebuild", "resume", "--at-once", "3");
  expect([resumed.status, resumed.json.id]).toEqual([1, started.json.id]);
  expect(resumed.json.items.map(({ status }) => status)).toEqual(["completed", "failed", "skipped"]);
  renameSync(join(folders.m2, "away"), join(folders.m2, ".git"));
  const last = await site.json<Rebuild>("rebuild", "resume", "--server", service.url);
  expect([last.status, last.json.status, last.json.items[0]]).toEqual([0, "completed", resumed.json.items[0]]);
  // The commit that was rolled back to is the one that was rebuilt, and not the branch's newest.
  expect(await live()).toEqual([before[0], before[1], undefined]);
  expect(readFileSync(lost, "utf8")).toBe(content);
  expect((await service.ask("/metrics")).text).toMatch(/^nisaba_queue_backlog\{queue="steps"\} \d+$/m);

  await service.stop();
  const sent = collector.received.flatMap(({ body }) => JSON.parse(body).resourceSpans);
  expect(sent[0].resource.attributes).toContainEqual({ key: "service.name", value: { stringValue: "press" } });
  const spans = sent
    .flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans))
    .filter(({ traceId }) => first.trace.span.includes(traceId));
  const parentOf = ({ parentSpanId }) => spans.find(({ spanId }) => spanId === parentSpanId)?.name;
  expect(spans.map((span) => `${span.name} < ${parentOf(span)}`).sort()).toEqual(
    [
      "POST /hooks/github < undefined",
      "build < POST /hooks/github",
      ...first.steps.map(({ name }) => `${name} < build`),
    ].sort(),
  );
});
