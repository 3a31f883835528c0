import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext, test } from "vitest";
import { bookRepository, bundleRepository } from "../support/bundle.ts";
import { listFiles, writeFiles } from "../support/folders.ts";
import { Installation } from "../support/installation.ts";
import { addedShellStep, ensureShellImage, shellStep } from "../support/shell-image.ts";
import { until } from "../support/wait.ts";

async function withSteps(context: TestContext, steps: object, env = {}) {
  const nisaba = new Installation(context, { docker: true, config: { steps }, env });
  await ensureShellImage(nisaba.env.DOCKER_HOST);
  return nisaba;
}

const stepOf = (build, key: string) => build.steps.find((step) => step.key === key);

test("a step that is not Node runs without root, capabilities, network or a way to write elsewhere", async (context) => {
  const script = `read secrets; echo "got $secrets"; {
    id -u; grep -E 'CapEff|CapBnd|NoNewPrivs' /proc/self/status; ls /sys/class/net; cat /step/in/task.json; echo
    for file in /probe /step/in/probe /step/in/source/commit.json /tmp/probe; do (echo x >> $file) 2>/dev/null && echo "wrote $file"; done
    cat /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes /sys/fs/cgroup/pids.max /sys/fs/cgroup/pids/pids.max 2>/dev/null
    env | grep -c -e AWS_ -e LICENCE; } > /step/out/seen; ln -s /step/in/source/commit.json /step/out/`;
  const probe = addedShellStep(script, { memoryMb: 64, params: { colour: "red" }, secrets: ["LICENCE"] });
  const nisaba = await withSteps(context, { probe }, { LICENCE: "planted-licence", AWS_REGION: "nowhere" });
  const { json } = await nisaba.json("build", bookRepository(), "--format", "probe");
  const [user, ...seen] = readFileSync(join(nisaba.out, "probe/seen"), "utf8").trim().split("\n");
  expect(Number(user)).toBeGreaterThan(0);
  expect(seen).toEqual([
    "CapEff:\t0000000000000000",
    "CapBnd:\t0000000000000000",
    "NoNewPrivs:\t1",
    "lo",
    '{"step":"probe","params":{"colour":"red"}}',
    "wrote /tmp/probe",
    String(64 * 1024 * 1024),
    "512",
    "0",
  ]);
  expect(JSON.parse(readFileSync(join(nisaba.out, "probe/commit.json"), "utf8"))).toEqual(json.commit);
  expect((await nisaba.run("logs", json.id, "probe")).stdout).toBe('got {"LICENCE":"[secret]"}\n');
});

test("a step that exits 0 with a bad file stops its book only, and retry goes on from there", async (context) => {
  const copy = "cat /step/in/assemble/$book.assembled.xhtml > /step/out/$book.baked.xhtml";
  const forBook = (script: string) => shellStep(`book=beta; grep -q alpha /step/in/task.json && book=alpha; ${script}`);
  const nisaba = await withSteps(context, {
    bake: forBook(`${copy}; [ $book = beta ] || echo '<oops' >> /step/out/$book.baked.xhtml`),
  });
  const failed = await nisaba.json("build", bundleRepository(), "--format", "web");
  expect(failed.status).toBe(3);
  expect(failed.stderr).toContain("Step bake, file alpha.baked.xhtml, rule well-formed");
  expect(["bake:alpha", "bake-meta:alpha", "jsonify:beta"].map((key) => stepOf(failed.json, key))).toMatchObject([
    { status: "failed", attempts: 1, failure: { kind: "hand-off" } },
    { status: "skipped" },
    { status: "completed" },
  ]);
  const stored = listFiles(join(nisaba.folder, "store/blobs")).map((file) =>
    readFileSync(join(nisaba.folder, "store/blobs", file), "latin1"),
  );
  expect(stored.filter((text) => text.includes("<oops"))).toEqual([]);

  const shell = nisaba.start(["debug", failed.json.id, "bake"]);
  shell.child.stdin.end("ls in/assemble; exit 7\n");
  expect(await shell.done).toMatchObject({ status: 7, stdout: "alpha.assembled.xhtml\n" });

  writeFiles(nisaba.folder, { "nisaba.yaml": JSON.stringify({ steps: { bake: forBook(copy) } }) });
  const { json } = await nisaba.json("retry", failed.json.id);
  expect(json).toMatchObject({ status: "completed", retryOf: failed.json.id });
  const ran = json.steps.filter(({ cached }) => !cached).map(({ key }) => key);
  expect(ran).toEqual(["bake", "bake-meta", "link", "disassemble", "jsonify"].map((name) => `${name}:alpha`));
  expect(listFiles(join(nisaba.out, "web/contents"))).toHaveLength(10);
  expect(await nisaba.leftovers()).toEqual([]);
});

test("a step that hangs, floods its log or the disk, runs out of memory or links outside ends with its reason", async (context) => {
  const hold = (bytes: number) => `yes | head -c ${bytes} | tail -c ${bytes} > /dev/null`;
  const steps = {
    hangs: addedShellStep("sleep 1000", { timeoutSeconds: 1 }),
    floods: addedShellStep("yes 'a line of the flood' | head -c 30000000; echo; echo the end"),
    fills: addedShellStep("yes | head -c 30000000 > /step/out/large; sleep 1000"),
    grows: addedShellStep(hold(45_000_000), { memoryMb: 32 }),
    devours: addedShellStep(hold(300_000_000), { memoryMb: 64 }),
    escapes: addedShellStep("ln -s ../../../../../nisaba.yaml /step/out/config"),
    complains: addedShellStep(
      `echo '{"diagnostics":[{"code":"mine","severity":"error","message":"No.","file":"modules/m2/index.cnxml","line":9}]}' > /step/out/.report.json; exit 1`,
    ),
  };
  const nisaba = await withSteps(context, steps, {
    NISABA_ATTEMPTS: "2",
    NISABA_STEP_MEMORY_CAP_MB: "64",
    NISABA_STEP_OUTPUT_MB: "20",
  });
  const { json } = await nisaba.json("build", bookRepository(), "--format", "hangs");
  const failure = (pattern: RegExp) => ({ status: "failed", failure: { message: expect.stringMatching(pattern) } });
  expect(Object.fromEntries(json.steps.map((step) => [step.key, step]))).toMatchObject({
    hangs: { ...failure(/within its limit of 1 s/), attempts: 2 },
    floods: { status: "completed" },
    fills: { ...failure(/output grew past its limit of 20 MB/), attempts: 1 },
    grows: { status: "completed", attempts: 2 },
    devours: failure(/memory.* 64 MB/),
    escapes: { ...failure(/file config, rule plain-files/), attempts: 1 },
    complains: { ...failure(/index.cnxml:9: No\./), attempts: 1 },
  });
  expect(json.diagnostics.find(({ code }) => code === "mine").frame).toContain("Edition 0");
  const log = readFileSync(join(nisaba.folder, `store/runs/${json.id}/floods.log`), "utf8");
  expect([log.length < 1_200_000, log.slice(-8)]).toEqual([true, "the end\n"]);
  expect(await nisaba.leftovers()).toEqual([]);
});

test.for(["Ctrl-C", "nisaba cancel", "SIGKILL"])(
  "%s ends a build, and no container or folder stays",
  async (how, context) => {
    const nisaba = await withSteps(context, { waits: addedShellStep("echo waiting; sleep 1000") });
    const folder = bookRepository();
    const build = nisaba.start(["build", folder, "--format", "waits"]);
    const id = await until("the build", () => /^Build (\S+)[\s\S]*waits: running/.exec(build.output.stdout)?.[1]);
    const logs = nisaba.start(["logs", id, "waits", "--follow"]);
    await until("the live log", () => logs.output.stdout === "waiting\n");
    expect(await nisaba.leftovers()).toContain("container of waits");

    if (how === "nisaba cancel") expect((await nisaba.run("cancel", id)).stdout).toContain("is cancelled");
    else build.child.kill(how === "Ctrl-C" ? "SIGINT" : "SIGKILL");
    expect([(await build.done).status, (await logs.done).status]).toEqual([how === "SIGKILL" ? null : 130, 0]);
    const status = how === "SIGKILL" ? "failed" : "cancelled";
    expect((await nisaba.json("show", id)).json).toMatchObject({
      status,
      steps: [{ status: "completed" }, { status }],
    });
    expect(existsSync(nisaba.out)).toBe(false);

    if (how === "SIGKILL") {
      writeFiles(nisaba.folder, { "nisaba.yaml": JSON.stringify({ steps: { waits: addedShellStep("true") } }) });
      expect((await nisaba.json("retry", id)).json).toMatchObject({
        status: "completed",
        steps: [{ cached: true }, { cached: false }],
      });
    }
    expect(await nisaba.leftovers()).toEqual([]);
  },
);
