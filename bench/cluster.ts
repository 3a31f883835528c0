// Builds a repository under Docker and under Kubernetes by turns, each time into an empty store on the same S3:
//   npm run bench:cluster -- REPOSITORY [RUNS]
// It needs what `npm run test:cluster` needs.
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { table } from "../cli/terminal.ts";
import { openNamespace, openStage, PULL_SECRET, type Stage } from "../test/cluster/support/stage.ts";
import { BUCKET } from "../test/support/services/s3.ts";
import { type Run, stepRows, timeCommand } from "./builds/measure.ts";

const [repository, runs = "3"] = process.argv.slice(2);
if (!repository) throw new Error("Name a folder with a book repository.");
const given = process.env.NISABA_TEST_STAGE;
const { stage, close } = given ? { stage: JSON.parse(given) as Stage, close: undefined } : await openStage();
const namespace = await openNamespace(stage);
const folder = mkdtempSync(join(tmpdir(), "nisaba-bench-"));
const kubernetes = { registry: stage.registry, namespace: namespace.name, pullSecrets: [PULL_SECRET], cpu: 0.05 };
writeFileSync(join(folder, "nisaba.json"), JSON.stringify({ kubernetes }));

async function build(runner: string, source: string): Promise<Run> {
  const home = mkdtempSync(join(folder, "home-"));
  const place = ["--store", `s3://${BUCKET}/${randomUUID()}`, "--config", join(folder, "nisaba.json")];
  const args = ["build", source, "--offline", "--json", "--runner", runner, "--out", join(home, "out"), ...place];
  return timeCommand(args, { ...stage.env, NISABA_HOME: home }).finally(() => rmSync(home, { recursive: true }));
}

const median = (all: Run[]): Run => all.toSorted((a, b) => a.seconds - b.seconds)[all.length >> 1] as Run;

try {
  const small = join(folder, "small");
  await timeCommand(["init", small]);
  // The node pulls the images.
  await build("kubernetes", small);
  for (const [name, source] of [
    ["A small book", small],
    ["The repository", resolve(repository)],
  ] as const) {
    const results: Record<string, Run[]> = { docker: [], kubernetes: [] };
    for (let turn = 0; turn < Number(runs); turn++) {
      for (const [runner, all] of Object.entries(results)) {
        all.push(await build(runner, source));
        console.log(`${name}, ${runner}: ${all.at(-1)?.seconds.toFixed(1)} s, load ${loadavg()[0]?.toFixed(1)}`);
      }
    }
    const [docker, pods] = Object.values(results).map(median) as [Run, Run];
    const more = (pods.seconds - docker.seconds) / (pods.build?.steps.length ?? 1);
    console.log(`\n${table(stepRows(pods))}\n`);
    console.log(
      `${name}: ${(pods.seconds / docker.seconds).toFixed(2)} times Docker's time, ${more.toFixed(2)} s more a step\n`,
    );
  }
} finally {
  await namespace.remove();
  await close?.();
  rmSync(folder, { recursive: true });
}
