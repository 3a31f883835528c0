import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Client, Connection } from "@temporalio/client";
import { expect, test } from "vitest";
import { hasEnded } from "../../support/processes.ts";
import { UNSTAMPED } from "../../support/stamp.ts";
import { page, repositoryFiles, smallRepository } from "../support/books.ts";
import { bookRepository, bundleRepository, para } from "../support/bundle.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { commit, git, gitServer } from "../support/git.ts";
import { hashesIn, Installation } from "../support/installation.ts";

const ran = ({ steps }) => steps.filter(({ cached }) => !cached).map(({ key }) => key);

async function historyOf(installation: Installation, id: string) {
  const connection = await Connection.connect({ address: installation.env.TEMPORAL_ADDRESS });
  const history = new Client({ connection }).workflow.getHandle(`build-${id}`).fetchHistory();
  return (await history.finally(() => connection.close())).events;
}

test("builds a bundle in containers on S3, with the same bytes as processes on a folder", async (context) => {
  const [docker, plain] = [new Installation(context, { docker: true, s3: true }), new Installation(context)];
  const folder = bundleRepository();
  const version = commit(folder).slice(0, 7);
  const { json, status } = await docker.json("build", folder, "--keep-steps");
  expect([status, json.status, json.diagnostics]).toEqual([0, "completed", []]);
  expect(json.steps).toHaveLength(20);
  for (const step of json.steps)
    expect(step).toMatchObject({ status: "completed", cached: false, attempts: 1, runner: "docker" });
  expect(await docker.leftovers()).toEqual([]);

  const files = listFiles(docker.out);
  expect(files).toEqual(
    expect.arrayContaining([
      "site/alpha/index.html",
      "site/beta/index.html",
      "steps/bake/beta.baked.xhtml",
      "web/resources/styles/webview-generic.css",
    ]),
  );
  expect(files.filter((file) => file.startsWith("web/contents/") && !file.includes(`@${version}`))).toEqual([]);
  const unstamped = (file: string) =>
    Object.values(UNSTAMPED).some((mark) => (file + readFileSync(join(docker.out, file))).includes(mark));
  expect(files.filter(unstamped)).toEqual([]);

  const scheduled = (await historyOf(docker, json.id)).flatMap(
    (event) => event.activityTaskScheduledEventAttributes?.activityId ?? [],
  );
  expect(scheduled).toEqual(expect.arrayContaining(json.steps.map(({ key }) => key)));

  const { stdout } = await plain.run("build", folder, "--keep-steps");
  expect(stdout).toMatch(
    /with the process runner\n[\s\S]*^bake alpha: completed in [\d.]+ s$[\s\S]*Open .*site\/alpha\/index.html/m,
  );
  expect(stdout).not.toContain("\x1b");
  expect(hashesIn(plain.out)).toEqual(hashesIn(docker.out));

  expect(ran((await docker.json("build", folder)).json)).toEqual([]);
});

test("a commit runs only the steps that it reaches, and show says why", async (context) => {
  const nisaba = new Installation(context);
  const folder = bundleRepository();
  commit(folder);
  const build = async (...flags: string[]) => (await nisaba.json("build", folder, "--format", "web", ...flags)).json;
  const first = await build();
  const version = commit(folder, { "modules/m3/index.cnxml": page("m3", para("A longer line.")) }).slice(0, 7);
  const second = await build();
  expect(ran(second).filter((key) => key.endsWith(":alpha"))).toEqual(["assemble:alpha", "jsonify:alpha"]);
  expect(ran(second)).toContain("bake:beta");
  expect(readdirSync(join(nisaba.out, "web/contents")).filter((file) => !file.includes(version))).toEqual([]);
  expect((await nisaba.run("show", second.id)).stdout).toMatch(
    /fetch-metadata .* The input fetch changed: repository\/modules\/m3\/index.cnxml/,
  );
  expect((await nisaba.json("show", second.id)).json).toEqual(second);
  expect((await nisaba.json("builds")).json.map(({ id }) => id)).toEqual([second.id, first.id]);
  expect((await nisaba.run("logs", second.id, "fetch")).stdout).toContain(`Version ${version}`);

  const whole = hashesIn(nisaba.out);
  expect(ran(await build("--book", "beta", "--start-at", "disassemble"))).toEqual(["disassemble:beta", "jsonify:beta"]);
  expect(hashesIn(nisaba.out)).toEqual(whole);
  expect(ran(await build("--book", "beta", "--no-cache", "--stop-at", "assemble"))).toEqual([
    "fetch",
    "fetch-metadata",
    "assemble:beta",
  ]);
  expect(existsSync(join(nisaba.out, "steps/assemble/beta.assembled.xhtml"))).toBe(true);

  const unknown = await nisaba.run("build", folder, "--book", "gamma");
  expect([unknown.status, unknown.stderr]).toEqual([
    2,
    expect.stringContaining('no book "gamma". It has: alpha, beta.'),
  ]);

  // Alpha links to beta's page, but beta reads none of alpha's.
  commit(folder, { "modules/m1/index.cnxml": page("m1", para("No dot.")) });
  expect(ran(await build()).filter((key) => key.endsWith(":beta"))).toEqual(["jsonify:beta"]);

  expect((await nisaba.json("gc", "--older-than", "0")).json).toMatchObject({ buildsKept: 0, buildsRemoved: 6 });
  expect(listFiles(join(nisaba.folder, "store"))).toEqual(["format.json"]);
});

test("a wrong book gets every problem at once, and the output stays as it was", async (context) => {
  const nisaba = new Installation(context);
  writeFiles(nisaba.out, { "web/contents/earlier.json": "{}" });
  const before = hashesIn(nisaba.out);
  const folder = smallRepository({
    m1: page("m1", "<para>Never closed"),
    m2: page(
      "m2",
      `${para('<link target-id="nowhere"/>')}\n<media id="m" alt="A"><image mime-type="image/png" src="../../media/none.png"/></media>`,
    ),
    m3: page("m3", para("Gone")),
  });
  rmSync(join(folder, "modules/m3"), { recursive: true });
  const { json, status, stderr } = await nisaba.json("build", folder, "--keep-steps");
  expect([status, json.status, json.steps]).toMatchObject([
    1,
    "failed",
    [{ name: "fetch", status: "failed", attempts: 1 }],
  ]);
  const errors = json.diagnostics.filter(({ severity }) => severity === "error");
  const places = [
    "collections/demo.collection.xml:14",
    "modules/m1/index.cnxml:10",
    "modules/m2/index.cnxml:10",
    "modules/m2/index.cnxml:9",
  ];
  expect(errors.map(({ file, line }) => `${file}:${line}`).sort()).toEqual(places);
  for (const error of errors) expect(error).toMatchObject({ column: expect.any(Number), hint: expect.any(String) });
  expect(stderr).toMatch(/> +9 \| <para id="p"><link target-id="nowhere"/);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(hashesIn(nisaba.out)).toEqual(before);
});

test("fetches owner/name in a container, in enki's spelling, and the token shows nowhere", async (context) => {
  const token = "planted-token-4711";
  const [server, folder] = [await gitServer(context, { token }), bookRepository()];
  const hash = commit(folder);
  const url = server.publish(folder);
  const nisaba = new Installation(context, {
    docker: true,
    env: { NISABA_GITHUB_URL: server.origin, GH_SECRET_CREDS: `user:${token}` },
  });
  const enki = [
    "--command",
    "all-web",
    "--repo",
    "owner/book",
    "--book-slug",
    "demo",
    "--ref",
    `@${hash}`,
    "--data-dir",
    "data",
  ];
  const good = await nisaba.json(...enki, "--stop-at", "git-assemble");
  expect(good.json).toMatchObject({ status: "completed", commit: { commit: hash } });
  expect(existsSync(join(nisaba.folder, "data/steps/assemble/demo.assembled.xhtml"))).toBe(true);

  const bad = await nisaba.json("build", url.replace("//", `//user:${token}@`), "--ref", "none", "--verbose");
  expect([bad.status, bad.json.steps[0].attempts, bad.stderr]).toEqual([
    2,
    1,
    expect.stringContaining('no branch, tag or commit "none"'),
  ]);

  const events = [...(await historyOf(nisaba, good.json.id)), ...(await historyOf(nisaba, bad.json.id))];
  const history = JSON.stringify(
    events.map((event) => event.constructor.toObject(event)),
    (_key, value) => (value?.type === "Buffer" ? String(Buffer.from(value.data)) : value),
  );
  expect(history).toContain("/owner/book.git");
  const stored = listFiles(nisaba.folder).map((file) => readFileSync(join(nisaba.folder, file), "latin1"));
  expect(
    [history, good.stdout, good.stderr, bad.stdout, bad.stderr, ...stored].filter((text) => text.includes(token)),
  ).toEqual([]);
});

test("with no settings, two builds at once share one development server, which then stops", async (context) => {
  const nisaba = new Installation(context, {
    embedded: true,
    env: { NISABA_RUNNER: undefined, NISABA_STORE: undefined },
  });
  const folder = bookRepository();
  const builds = await Promise.all(
    ["a", "b"].map((out) => nisaba.json("build", folder, "--format", "web", "--out", out)),
  );
  expect(builds.map(({ status }) => status)).toEqual([0, 0]);
  expect(builds[0].stderr).toContain("the process runner, as no Docker engine answers");
  expect(builds[0].json.commit.date).toBe("1970-01-01T00:00:00+00:00");
  expect(hashesIn(join(nisaba.folder, "a"))).toEqual(hashesIn(join(nisaba.folder, "b")));
  expect(hasEnded(JSON.parse(readFileSync(join(nisaba.home, "temporal/server.json"), "utf8")).process)).toBe(true);
  expect(await nisaba.leftovers()).toEqual([]);

  const doctor = await nisaba.run("doctor");
  expect([doctor.status, doctor.stdout]).toEqual([
    0,
    expect.stringMatching(/✓ Temporal +server \d.*\n! Docker +No Docker engine/),
  ]);
});

test("a slug with accents, a branch with # and /, and exercises offline build once, on S3", async (context) => {
  const nisaba = new Installation(context, { s3: true });
  const exercise =
    '<exercise id="e"><problem id="q"><para id="p"><link class="os-embed" url="#exercise/first"/></para></problem></exercise>';
  const folder = tempFolder(repositoryFiles([{ slug: "cálculo-1", entries: ["m1"] }], { m1: page("m1", exercise) }));
  const hash = commit(folder);
  git(folder, "branch", "fix/#12");
  commit(folder, { "modules/m1/index.cnxml": "Not XML." });
  const build = async () => (await nisaba.json("build", folder, "--ref", "fix/#12", "--offline")).json;
  const first = await build();
  expect(first).toMatchObject({
    status: "completed",
    commit: { commit: hash },
    diagnostics: [{ code: "missing-exercise" }],
  });
  expect(existsSync(join(nisaba.out, "site/cálculo-1/index.html"))).toBe(true);
  expect((await nisaba.run("logs", first.id, "bake:cálculo-1")).stdout).toContain("cálculo-1");
  const second = await build();
  expect([ran(second), second.diagnostics]).toEqual([[], first.diagnostics]);
});

test.for([
  [["build"], /Say what to build/],
  [["build", "./no/such/folder"], /no folder/],
  [["build", ".", "--format", "mobi"], /no format "mobi"/],
  [["build", ".", "--ref", "main"], /not a git repository/],
  [["build", "ext::true"], /not a git URL/],
  [["build", ".", "--runner", "podman"], /docker, kubernetes, process/],
  [["show", "../none"], /no build/],
])("%j is wrong usage", async ([args, message], context) => {
  const { status, stderr } = await new Installation(context).run(...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("an unknown element is warned of once, though two steps meet it", async (context) => {
  const folder = bookRepository();
  writeFiles(folder, { "modules/m2/index.cnxml": page("m2", para("A <blink>word</blink>.")) });
  const { json } = await new Installation(context).json("build", folder, "--stop-at", "assemble");
  const warning = json.steps.filter(({ warnings }) => warnings).map(({ name }) => name);
  expect(warning).toEqual(["fetch", "assemble"]);
  expect(json.diagnostics.filter(({ message }) => message.includes("<blink>"))).toMatchObject([{ code: "grammar" }]);
});
