import { execFile } from "node:child_process";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { uuidOf } from "../support/books.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { commit, GIT_ENVIRONMENT, gitServer } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { HOOK_SECRET, listener, sign, startService, temporalOf, tinyBook } from "../support/service.ts";
import { until } from "../support/wait.ts";

const [TOKEN, KEY, CALLBACK_SECRET] = ["planted-git-token", "planted-api-key", "planted-callback-secret"];

/** A hook of git's own that does what GitHub does. */
function postReceive(url: string) {
  return `#!${process.execPath}
const [before, after, ref] = require("node:fs").readFileSync(0, "utf8").trim().split(" ");
const repository = { full_name: "owner/book", default_branch: "main", clone_url: "https://elsewhere.invalid/other.git" };
const body = JSON.stringify({ ref, before, after, head_commit: null, repository });
const signature = require("node:crypto").createHmac("sha256", "${HOOK_SECRET}").update(body).digest("hex");
const headers = { "x-github-event": "push", "x-github-delivery": after, "x-hub-signature-256": "sha256=" + signature };
fetch("${url}/hooks/github", { method: "POST", body, headers }).then(async (reply) => console.log(reply.status, (await reply.json()).id));
`;
}

test("a git push ends in a published book, a commit status, and no leaked secret", async (context) => {
  const forge = await listener(context, () => 201);
  const caller = await listener(context, () => (caller.received.length < 3 ? 503 : 200));
  const host = await gitServer(context, { token: TOKEN });
  const work = tempFolder();
  const older = commit(work, tinyBook("The first edition."));
  const url = host.publish(work);
  const bare = join(host.root, "owner/book.git");
  const site = new Installation(context, {
    docker: true,
    s3: true,
    env: { BOOK_TOKEN: TOKEN, HOOK: HOOK_SECRET, NISABA_CALLBACK_SECRET: CALLBACK_SECRET, NISABA_LOG_LEVEL: "debug" },
    config: {
      docker: { network: "host" },
      allowPrivateHosts: [caller.host],
      keys: [{ name: "ops", role: "operator", key: KEY }],
      repositories: [
        { url, secretVariable: "HOOK", tokenVariable: "BOOK_TOKEN", apiUrl: forge.url, publish: "public" },
      ],
    },
  });
  const service = await startService(site, ["serve"], { key: KEY });
  writeFiles(bare, { "hooks/post-receive": postReceive(service.url) });
  chmodSync(join(bare, "hooks/post-receive"), 0o755);

  const newer = commit(work, tinyBook("The second edition."));
  const { stderr } = await promisify(execFile)("git", ["push", bare, "main"], {
    cwd: work,
    env: { ...process.env, ...GIT_ENVIRONMENT },
  });
  const [, id] = /202 (\S+)/.exec(stderr) ?? [];
  const followed = service.ask(`/api/builds/${id}/logs?follow=true`);
  const build = await service.ended(id);
  expect(build).toMatchObject({ status: "completed", trigger: "github", commit: { commit: newer } });
  expect(build.steps.at(-1)).toMatchObject({
    key: "publish:demo",
    status: "completed",
    release: { status: "live" },
  });
  const published = (path: string) => join(site.folder, "public", path);
  const contents = (hash: string) => published(`web/contents/${uuidOf("demo")}@${hash.slice(0, 7)}.json`);
  const pageText = () =>
    readFileSync(
      published(`site/demo/pages/${listFiles(published("site/demo/pages")).find((name) => name.includes("greeting"))}`),
      "utf8",
    );
  expect(pageText()).toContain("The second edition.");
  expect(existsSync(contents(newer))).toBe(true);
  expect((await followed).text).toMatch(/\[fetch\] Fetching [\s\S]*\[publish:demo\] Files written/);

  await until("the commit status", () => forge.received.length === 2);
  expect(forge.received.map(({ body }) => JSON.parse(body).state)).toEqual(["pending", "success"]);
  expect(forge.received[1]).toMatchObject({
    url: `/repos/owner/book/statuses/${newer}`,
    headers: { authorization: `Bearer ${TOKEN}` },
  });
  expect(JSON.parse(forge.received[1].body).target_url).toBe(`${service.url}/ui/builds/${id}`);

  // An older commit is built, and not published. Its callback is sent until it is taken.
  const callbackUrl = `${caller.url}/done?token=planted-callback-token`;
  const late = (
    await service.ask("/api/builds", {
      json: { source: "owner/book", ref: older, formats: ["web"], publish: true, callbackUrl },
    })
  ).json.id;
  expect(await service.ended(late)).toMatchObject({
    status: "failed",
    caller: "ops",
    failure: { kind: "usage", message: expect.stringContaining("The newer commit") },
  });
  expect(existsSync(contents(older))).toBe(false);
  await until("the third try at the callback", () => caller.received.length === 3);
  const { body, headers, url: path } = caller.received[2];
  expect(path).toBe("/done?token=planted-callback-token");
  expect(JSON.parse(body)).toMatchObject({ id: late, status: "failed" });
  expect(headers["x-nisaba-signature-256"]).toBe(`sha256=${sign(body, CALLBACK_SECRET)}`);

  // Publishing again finds everything in place.
  const again = await site.start(["retry", id, "--from", "publish", "--server", service.url, "--json"], {
    NISABA_API_KEY: KEY,
  }).done;
  const retried = JSON.parse(again.stdout);
  expect(retried.steps.filter((step) => !step.cached).map((step) => step.key)).toEqual(["publish:demo"]);
  expect((await service.ask(`/api/builds/${retried.id}/logs?step=publish`)).text).toContain("Files written: 0.");

  const client = temporalOf(context, site);
  const historyOf = async (workflow: string) =>
    JSON.stringify(await client.workflow.getHandle(workflow).fetchHistory(), (_key, value) =>
      value?.metadata && typeof value.data === "string" ? atob(value.data) : value,
    );
  const histories = await Promise.all([id, late].flatMap((one) => [`build-${one}`, `notify-${one}`]).map(historyOf));
  expect(histories[0]).toContain("BOOK_TOKEN");
  expect(histories[0]).toContain("publish:demo");
  const paths = [id, late].flatMap((one) =>
    ["", "/history", "/logs", "/steps/fetch"].map((part) => `/api/builds/${one}${part}`),
  );
  const answers = await Promise.all(
    [...paths, `/ui/builds/${late}`, "/metrics"].map(async (one) => (await service.ask(one)).text),
  );
  const archive = unzipSync((await service.ask(`/api/builds/${id}/artifacts/complete.zip`)).bytes);
  expect(Object.keys(archive)).toEqual(expect.arrayContaining(["source/META-INF/books.xml", "site/demo/index.html"]));
  expect(answers.at(-1)).toMatch(/nisaba_step_seconds_count\{step="publish",outcome="completed"\} 2/);

  const { status, stdout, stderr: errors } = await service.stop();
  expect(status).toBe(0);
  const everything = [
    stdout,
    errors,
    ...histories,
    ...answers,
    ...Object.values(archive).map((file) => Buffer.from(file).toString()),
  ];
  expect(everything.join().match(/planted-[\w-]+/g)).toBeNull();
  expect(everything.join()).not.toContain(btoa(`x-access-token:${TOKEN}`));
  expect(await site.leftovers()).toEqual([]);
});
