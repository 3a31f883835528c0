import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { Repository } from "../../content/source/repository/index.ts";
import { tempFolder } from "../../test/support/folders.ts";
import { BUCKET, s3Environment, startS3, untilWarm } from "../../test/support/services/s3.ts";
import { enlarge } from "./enlarge.ts";
import { floor } from "./floor.ts";
import { type Bench, type Environment, medians, NISABA, type Run, timeCommand } from "./measure.ts";
import { PUSH_CASES } from "./pushes.ts";

const WEB = ["--format", "web", "--offline", "--json"];

/** A build with a new home: no Temporal database, no store, no cache. */
async function coldBuild(book: string, env: Environment, program: string): Promise<Run> {
  const folder = tempFolder();
  const args = ["build", book, ...WEB, "--out", join(folder, "out")];
  const run = await timeCommand(args, { ...env, NISABA_HOME: folder }, program);
  rmSync(folder, { recursive: true });
  return run;
}

export const CASES: Record<string, (bench: Bench) => Promise<void>> = {
  async floor({ book, runs, report }) {
    report("floor: parse and write each page, hash each picture", await medians(runs, [book], floor), {
      against: "web",
    });
  },

  async cold({ book, runs, env, programs, report }) {
    const times = await medians(runs, programs, (program) => coldBuild(book, env, program));
    report("empty cache, Temporal's start included", times, { steps: true, against: "web" });
  },

  async s3({ book, runs, env, programs, report }) {
    const { endpoint, daemon } = await startS3();
    const onS3 = (): Environment => ({
      ...env,
      ...s3Environment(endpoint),
      NISABA_STORE: `s3://${BUCKET}/${randomUUID()}`,
    });
    const builds = programs.flatMap((program) => [
      () => coldBuild(book, onS3(), program),
      () => coldBuild(book, env, program),
    ]);
    const times = await untilWarm(endpoint)
      .then(() => medians(runs, builds, (build) => build()))
      .finally(() => daemon.stop());
    report(
      "empty cache, on S3",
      times.filter((_, at) => at % 2 === 0),
      { steps: true, against: "web" },
    );
    report(
      "the same on a folder, in turn with it",
      times.filter((_, at) => at % 2 === 1),
    );
  },

  ...PUSH_CASES,

  async bake({ book, runs, env, programs, report }) {
    const folder = tempFolder();
    await timeCommand(["build", book, "--offline", "--stop-at", "assemble", "--out", folder], {
      ...env,
      NISABA_HOME: join(folder, "home"),
    });
    const run = await medians(runs, programs, async (program) => {
      let seconds = 0;
      for (const { slug, style } of new Repository(book).books) {
        const files = [
          "--input",
          join(folder, `steps/assemble/${slug}.assembled.xhtml`),
          "--output",
          join(folder, "baked.xhtml"),
        ];
        seconds += (await timeCommand(["bake", "--style", style, "--platform", "print", ...files], {}, program))
          .seconds;
      }
      return { seconds };
    });
    report("nisaba bake, print, each book in turn", run, { against: "print bake" });
  },

  async validate({ book, runs, programs, report }) {
    const times = await medians(runs, programs, (program) => timeCommand(["validate", book], {}, program));
    report("nisaba validate", times, { against: "web" });
    // An older version has only the quick checks, and no flag for them.
    const quick = await medians(runs, programs.slice(0, 1), (program) =>
      timeCommand(["validate", book, "--quick"], {}, program),
    );
    report("nisaba validate --quick", quick, { against: "web" });
  },

  /** The time from the start of a format's step for the first book to its end for the last, with their containers and hand-offs. */
  async formats({ book, runs, env, programs, formats, report }) {
    const folder = tempFolder();
    for (const format of formats) {
      const run = await medians(runs, programs, async (program) => {
        const home = join(folder, String(programs.indexOf(program)));
        const flags = ["--format", format, "--start-at", format, "--offline", "--json", "--out", join(home, "out")];
        const { build } = await timeCommand(["build", book, ...flags], { ...env, NISABA_HOME: home }, program);
        const steps = build?.steps.filter(({ name }) => name === format) ?? [];
        const times = steps.flatMap(({ startedAt = "", finishedAt = "" }) => [startedAt, finishedAt].map(Date.parse));
        return { seconds: (Math.max(...times) - Math.min(...times)) / 1000, build: build && { ...build, steps } };
      });
      report(`the step ${format}, for all the books`, run, { against: "web" });
    }
  },

  async scale({ book, runs, env, report }) {
    const sizes = {
      "the first book alone": [1, 1],
      "with ten times its chapters": [10, 1],
      "with ten times its pictures": [1, 10],
    };
    for (const [name, [pages = 1, pictures = 1]] of Object.entries(sizes)) {
      const folder = tempFolder();
      enlarge(book, folder, { pages, pictures });
      report(name, await medians(runs, [NISABA], (program) => coldBuild(folder, env, program)), { steps: pages > 1 });
      rmSync(folder, { recursive: true });
    }
  },
};
