import { Ajv } from "ajv";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { page, png } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { commit, gitServer } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { call, listener, startService, tinyBook } from "../support/service.ts";
import { until } from "../support/wait.ts";

const SERVER_ONLY = ["serve", "--no-worker"];
const KEYS = [
  { name: "ops", role: "operator", key: "operator-key" },
  { name: "watcher", role: "read-only", keyVariable: "WATCHER_KEY" },
];
const FORM = { "content-type": "application/x-www-form-urlencoded" };

function zipOf(files: Record<string, string | Uint8Array>, folder = "") {
  return zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, data]) => [folder + path, typeof data === "string" ? strToU8(data) : data]),
    ),
  );
}

async function multipart(fields: Record<string, string | Uint8Array>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields))
    form.append(name, typeof value === "string" ? value : new Blob([value]));
  const encoded = new Response(form);
  return { body: await encoded.bytes(), headers: { "content-type": encoded.headers.get("content-type") } };
}

test("without keys, only a caller on this machine is let in, and no other site's page", async (context) => {
  const own = await listener(context);
  const config = {
    server: { limits: { requestsPerMinute: 60, uploadMb: 1 } },
    repositories: [{ url: "https://forge.invalid/press/algebra" }],
  };
  const site = new Installation(context, { config });
  const service = await startService(site, SERVER_ONLY);
  const statusWith = async (headers, json?) => (await service.ask("/api/builds", { headers, json })).status;
  const wanted = { source: "press/algebra" };
  expect(await statusWith({})).toBe(200);
  expect(await statusWith({ host: "rebound.invalid" })).toBe(401);
  expect(await statusWith({ host: "127.0.0.1.rebound.invalid" })).toBe(401);
  expect(await statusWith({ "x-forwarded-for": "192.0.2.1" })).toBe(401);
  expect(await statusWith({ authorization: "Key wrong" })).toBe(401);
  expect((await service.ask("/status")).status).toBe(404);
  for (const headers of [{ origin: "http://other.invalid" }, { origin: "null" }, { "sec-fetch-site": "same-site" }]) {
    expect(await statusWith(headers, wanted)).toBe(403);
    expect(
      (await service.ask("/ui/new", { headers: { ...FORM, ...headers }, body: "source=press/algebra" })).status,
    ).toBe(403);
  }

  const folder = tempFolder();
  const refusals = [
    ...[
      folder,
      `file://${folder}`,
      "ext::sh -c id",
      "--upload-pack=id",
      "ssh://forge.invalid/a",
      "git@forge.invalid:a/b",
    ].map((source) => [{ source }, "must use https or http"]),
    [{ source: `${own.url}/book.git` }, "is a private address"],
    [{ ...wanted, callbackUrl: own.url }, "is a private address"],
    [{ ...wanted, callbackUrl: "file:///tmp/x" }, "http or https"],
    [{ source: "https://user:planted@forge.invalid/a.git" }, "must not hold credentials"],
    [{ ...wanted, ref: "--output=x" }, "is not a branch"],
    [{ ...wanted, formats: ["rtf"] }, 'no format "rtf"'],
    [{ ...wanted, publish: true }, "has `publish` in the config"],
    [{ ...wanted, trusted: true }, 'cannot have "trusted"'],
    [{}, "must have required property 'source'"],
  ];
  for (const [json, reason] of refusals) {
    const { status, json: answer } = await service.ask("/api/builds", { json });
    expect([status, answer.error]).toEqual([400, expect.stringContaining(reason)]);
  }
  for (const url of [`${own.url}/book.zip`, folder])
    expect((await service.ask("/", await multipart({ "job-type": "...pdf", "content-url": url }))).status).toBe(400);
  expect(own.received).toEqual([]);
  const large = { method: "POST", headers: { "content-length": String(2 ** 21) } };
  expect((await service.ask("/api/builds/upload", large)).status).toBe(413);
  expect((await service.ask("/api/builds")).json.builds).toEqual([]);
  expect(service.output.stdout).not.toContain("planted");

  await until("the rate limit", async () => (await statusWith({})) === 429, 1);
  expect((await service.ask("/healthz")).status).toBe(200);
});

test("keys, the job API and the operator's commands, with a worker that joins later and drains", async (context) => {
  const archives = await listener(context, ({ url }) =>
    url === "/book/complete?signature=planted" ? zipOf(tinyBook(), "book-main/") : 404,
  );
  const host = await gitServer(context);
  const work = tempFolder();
  const recipe = "export default () => { throw new Error('The recipe ran.'); };";
  const books = String(tinyBook()["META-INF/books.xml"]).replace('style="default"', 'style="own"');
  commit(work, { ...tinyBook(), "META-INF/books.xml": books, "styles/own.js": recipe });
  const gitUrl = host.publish(work).replace(/\.git$/, "");
  const site = new Installation(context, {
    config: { keys: KEYS, allowPrivateHosts: [archives.host, new URL(host.origin).host] },
    env: { WATCHER_KEY: "watcher-key\n", NISABA_API_KEY: "operator-key" },
  });
  // This server expects containers, so it is the worker that must refuse the repository's recipe.
  const service = await startService(site, [...SERVER_ONLY, "--runner", "docker"], { key: "operator-key" });
  const watcher = { authorization: "Bearer watcher-key" };
  expect((await call(`${service.url}/api/builds`)).status).toBe(401);
  expect((await call(`${service.url}/status`)).status).toBe(404);
  expect((await service.ask("/api/builds", { headers: watcher })).status).toBe(200);
  expect((await service.ask("/api/builds", { headers: watcher, json: { source: gitUrl } })).status).toBe(403);

  expect((await service.ask("/")).json.engine.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["princexml", "latex"]),
  );
  const submit = async (fields) => service.ask("/", await multipart(fields));
  const figure = '<figure id="f"><media alt="Grey"><image src="grey.png" mime-type="image/png"/></media></figure>';
  const oldPage = page("m7", figure).replace(/<md:uuid>.*<\/md:uuid>/, "");
  for (const [fields, reason] of [
    [{ "content-body": oldPage }, "context.platform.engine.format"],
    [{ "job-type": "cnx.desktop.latex.rtf", "content-body": oldPage }, 'the format "rtf"'],
    [{ "job-type": "...pdf" }, "exactly one"],
    [{ "job-type": "...pdf", "content-body": oldPage, "content-url": gitUrl }, "exactly one"],
    [{ "job-type": "...pdf", "content-body": "plain words" }, "nor a CNXML page"],
    [{ "job-type": "...pdf", "content-url": `${archives.url}/none.zip` }, "answered 404"],
  ])
    expect(await submit(fields)).toMatchObject({ status: 400, text: expect.stringContaining(reason) });

  const jobs = [
    await submit({
      "job-type": "cnx..princexml.epub",
      "content-body": zipOf({ "index.cnxml": oldPage, "grey.png": png() }, "m7/"),
    }),
    await submit({
      "job-type": "cnx.desktop.latex.completezip",
      "content-url": `${archives.url}/book/complete?signature=planted`,
      id: "col1",
      version: "1.2",
    }),
    await submit({ "job-type": "...web", "content-url": `${gitUrl}#main` }),
    await service.ask("/", {
      headers: FORM,
      body: String(
        new URLSearchParams({ "job-type": "...", "content-body": page("m8", "<para id='p'>Ça va.</para>") }),
      ),
    }),
  ];
  expect(jobs.map(({ status, text }) => [status, text])).toEqual(
    jobs.map(() => [202, expect.stringMatching(/^http:.*\/status\/[\w-]+$/)]),
  );
  const [epub, complete, withRecipe, unwanted] = jobs.map(({ text }) => text.split("/").at(-1));
  const queued = await service.ask(`/status/${epub}`);
  expect([queued.status, queued.json.messages.at(-1).type]).toEqual([202, "Waiting"]);
  expect(queued.json.messages[0].message).toBe(
    "The engine that runs is Nisaba's own writer for epub, in place of princexml.",
  );
  const active = (await service.ask("/status")).json;
  expect(Object.entries(active).map(([id, { messages }]) => [id, messages.length])).toEqual(
    [epub, complete, withRecipe, unwanted].map((id) => [id, 1]),
  );
  expect((await service.ask(`/api/builds/${unwanted}/retry`, { method: "POST" })).status).toBe(409);
  expect((await service.ask(`/api/builds/${unwanted}/cancel`, { method: "POST" })).status).toBe(202);

  // SIGTERM lets the running steps end, and another worker goes on.
  const leaving = await startService(site, ["worker"]);
  await until("a step", async () => (await service.build(complete)).steps.some(({ status }) => status === "running"));
  expect((await leaving.stop()).status).toBe(0);
  const worker = await startService(site, ["worker"]);
  const ended = await Promise.all([epub, complete, withRecipe, unwanted].map(service.ended));
  expect(ended.map(({ status, failure }) => failure?.message ?? status)).toEqual([
    "completed",
    "completed",
    expect.stringContaining("bake:demo"),
    "cancelled",
  ]);
  expect(ended[1].steps.map(({ attempts }) => attempts)).toEqual(ended[1].steps.map(() => 1));
  expect(new Set(ended[1].steps.map((step) => step.worker)).size).toBe(2);
  expect(ended[2].diagnostics.map(({ code }) => code)).toContain("recipes-not-allowed");
  expect((await worker.ask("/metrics")).text).toContain('nisaba_worker_steps{kind="limit"}');
  expect((await worker.ask("/readyz")).status).toBe(200);

  const done = await service.ask(`/status/${epub}`);
  expect([done.status, done.json["tasks-completed"]]).toEqual([200, done.json["tasks-total"]]);
  const book = await service.ask(done.json.results[0]);
  expect([book.headers["content-type"], book.text.slice(30, 38)]).toEqual(["application/epub+zip", "mimetype"]);
  const zip = await service.ask((await service.ask(`/status/${complete}`)).json.results[0]);
  for (const path of ["source/META-INF/books.xml", "pdf/demo.pdf", "epub/demo.epub"]) expect(zip.text).toContain(path);
  expect(JSON.stringify(ended)).not.toContain("planted");
  expect(await service.ask(`/status/${withRecipe}`)).toMatchObject({
    status: 500,
    json: { error: ended[2].failure.message, log: expect.stringContaining("[fetch]") },
  });

  const listed = async (query: string) => (await service.ask(`/api/builds?${query}`)).json;
  const idsOf = async (query: string) => (await listed(query)).builds.map(({ id }) => id);
  expect(await idsOf("status=completed")).toEqual([complete, epub]);
  expect(await idsOf("repository=owner/book&ref=main&trigger=job")).toEqual([withRecipe]);
  expect(await idsOf("book=page")).toEqual([epub]);
  expect(await idsOf(`limit=3&before=${(await listed("limit=3")).next}`)).toEqual([epub]);
  expect(await listed("status=lost")).toEqual({
    error: "status must be one of: running, completed, failed, cancelled.",
  });

  // Every reply in JSON is what the OpenAPI document says it is.
  const document = (await service.ask("/api/openapi.json")).json;
  const ajv = new Ajv({ strict: false });
  const checked = [];
  for (const [path, { get }] of Object.entries(document.paths)) {
    const schema = get?.responses[200].content["application/json"]?.schema;
    // There has been no rebuild to read.
    if (!schema || path === "/api/rebuild") continue;
    const { json } = await service.ask(path.replace("{id}", complete).replace("{step}", "bake:demo"));
    expect(ajv.validate({ ...schema, components: document.components }, json), `${path}: ${ajv.errorsText()}`).toBe(
      true,
    );
    checked.push(path);
  }
  expect(checked).toHaveLength(8);

  const remote = ["--server", service.url];
  const [builds, shown, logs, cancelled, refused, built] = await Promise.all([
    site.json("builds", "--limit", "4", ...remote),
    site.run("show", withRecipe, ...remote),
    site.run("logs", withRecipe, "fetch", ...remote),
    site.run("cancel", epub, ...remote),
    site.start(["show", epub, ...remote], { NISABA_API_KEY: "wrong" }).done,
    site.json("build", tempFolder(tinyBook()), "--format", "web", ...remote),
  ]);
  expect(builds.json).toHaveLength(4);
  expect(shown.stdout).toContain("[recipes-not-allowed]");
  expect(logs.stdout).toMatch(/^Fetching main/);
  expect([cancelled.status, cancelled.stderr]).toEqual([2, expect.stringContaining("is not running")]);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("NISABA_API_KEY")]);
  expect(built.json).toMatchObject({ status: "completed", trigger: "api", books: ["demo"] });
  await Promise.all([worker.stop(), service.stop()]);
});

test.for([
  [
    { repositories: [{ url: "press/algebra", secretVariable: "UNSET" }] },
    "repositories.0: The environment variable UNSET is not set.",
  ],
  [{ repositories: [{ url: "https://user:planted@forge.invalid/a" }] }, "repositories.0: The URL holds credentials."],
  [{ keys: [{ name: "ops", role: "admin", key: "planted" }] }, "keys.0.role must be one of: read-only, operator."],
])("a server refuses to start on a config that cannot work (%#)", async ([config, message], context) => {
  const { status, stderr } = await new Installation(context, { config }).run(...SERVER_ONLY);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain("planted");
});
