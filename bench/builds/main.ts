import { execFileSync } from "node:child_process";
import { availableParallelism, cpus, loadavg } from "node:os";
import { resolve } from "node:path";
import { Command } from "commander";
import { table } from "../../cli/terminal.ts";
import { findOrStartDocker } from "../../test/support/services/docker.ts";
import { CASES } from "./cases.ts";
import { type Bench, NISABA, peakMb, type Run, stepRows, timeCommand } from "./measure.ts";

interface Flags {
  only: string;
  runs: string;
  runner: string;
  baseline?: string;
  beside?: string;
  formats: string;
}

const program = new Command("npm run bench --")
  .argument("<book>", "the folder of a book repository")
  .option("--only <cases>", `of ${Object.keys(CASES).join(", ")}`, Object.keys(CASES).slice(0, -1).join())
  .option("--runs <number>", "how many runs to take the median of", "3")
  .option("--runner <kind>", "docker or process", "docker")
  .option("--formats <names>", "for the cases readme and formats", "site,pdf,epub,docx,pptx")
  .option("--beside <program>", "the bin/nisaba.js of another version, which is measured in turn with this one")
  .option("--baseline <program>", "prints enki's times for a book, as lines of `web|print bake`, a tab and seconds")
  .parse();
const flags = program.opts<Flags>();
const from = process.env.INIT_CWD ?? ".";
const book = resolve(from, program.args[0] ?? "");
const cases = flags.only.split(",").map((name) => CASES[name] ?? program.error(`There is no case "${name}".`));

console.log(
  `${availableParallelism()} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}, Node ${process.version}, median of ${flags.runs}`,
);

function estimate(): Map<string | undefined, number> {
  const printed = flags.baseline ? execFileSync(resolve(from, flags.baseline), [book], { encoding: "utf8" }) : "";
  return new Map(
    printed.split("\n").map((line) => [line.split("\t")[0], Number.parseFloat(line.split("\t")[1] ?? "")]),
  );
}

let before = estimate();

const report: Bench["report"] = (name, [run, other], { steps, against } = {}) => {
  if (!run) return;
  // A shared machine's speed drifts, so enki's time is estimated before and after each row, and the lower one counts.
  const after = against ? estimate() : before;
  const theirs = against && Math.min(before.get(against) ?? 0, after.get(against) ?? 0);
  before = after;
  const share = theirs ? `1/${(theirs / run.seconds).toFixed(1)} of enki's ${theirs} s` : "";
  const memory = run.build ? `${peakMb(run)} MB` : "";
  const sent = ({ gitBytes }: Run): string => (gitBytes ? `, ${(gitBytes / 1e6).toFixed(3)} MB from git` : "");
  const beside = other
    ? `1/${(other.seconds / run.seconds).toFixed(2)} of ${other.seconds.toFixed(2)} s${sent(other)}`
    : "";
  console.log(
    `${name.padEnd(52)}${run.seconds.toFixed(2).padStart(8)} s${memory.padStart(10)}${sent(run)}  ${beside}  ${share}`,
  );
  if (steps) console.log(`\n${table(stepRows(run))}\n`);
};

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
const docker = flags.runner === "docker" ? await findOrStartDocker() : undefined;
try {
  const unset = { NISABA_STORE: undefined, TEMPORAL_ADDRESS: undefined };
  const env = { ...unset, NISABA_RUNNER: flags.runner, DOCKER_HOST: docker?.host };
  const programs = flags.beside ? [NISABA, resolve(from, flags.beside)] : [NISABA];
  for (const one of docker ? programs : []) await timeCommand(["images"], env, one);
  for (const run of cases)
    await run({ book, runs: Number(flags.runs), env, programs, formats: flags.formats.split(","), report });
} finally {
  await docker?.remove();
}
