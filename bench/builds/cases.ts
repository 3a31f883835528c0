import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Repository } from "../../content/source/repository/index.ts";
import { DOWNLOADS } from "../../step-images/site/downloads.ts";
import { tempFolder } from "../../test/support/folders.ts";
import { freePort } from "../../test/support/services/daemon.ts";
import { BUCKET, s3Environment, startS3, untilWarm } from "../../test/support/services/s3.ts";
import { until } from "../../test/support/wait.ts";
import { enlarge } from "./enlarge.ts";
import { floor } from "./floor.ts";
import { type Environment, medianOf, NISABA, type Run, timeCommand } from "./measure.ts";

export interface Bench {
  book: string;
  runs: number;
  env: Environment;
  report(name: string, run: Run, more?: { steps?: boolean; against?: "web" | "print bake" }): void;
}

const WEB = ["--format", "web", "--offline", "--json"];

/** A build with a new home: no Temporal database, no store, no cache. */
async function coldBuild(book: string, env: Environment, flags: string[] = WEB): Promise<Run> {
  const folder = tempFolder();
  const run = await timeCommand(["build", book, ...flags, "--out", join(folder, "out")], {
    ...env,
    NISABA_HOME: folder,
  });
  rmSync(folder, { recursive: true });
  return run;
}

export const CASES: Record<string, (bench: Bench) => Promise<void>> = {
  async floor({ book, runs, report }) {
    report("floor: parse and write each page, hash each picture", await medianOf(runs, () => floor(book)), {
      against: "web",
    });
  },

  async cold({ book, runs, env, report }) {
    report("empty cache, Temporal's start included", await medianOf(runs, () => coldBuild(book, env)), {
      steps: true,
      against: "web",
    });
  },

  async s3({ book, runs, env, report }) {
    const { endpoint, daemon } = await startS3();
    const onS3 = (): Environment => ({
      ...env,
      ...s3Environment(endpoint),
      NISABA_STORE: `s3://${BUCKET}/${randomUUID()}`,
    });
    const run = await untilWarm(endpoint)
      .then(() => medianOf(runs, () => coldBuild(book, onS3())))
      .finally(() => daemon.stop());
    report("empty cache, on S3", run, { against: "web" });
  },

  async service({ book, runs, env: given, report }) {
    const [folder, port] = [tempFolder(), await freePort()];
    const [copy, env] = [join(folder, "book"), { ...given, NISABA_HOME: join(folder, "home") }];
    cpSync(book, copy, { recursive: true });
    const commit = (): void => {
      const who = ["-c", "user.name=Benchmark", "-c", "user.email=bench@example.invalid", "-c", "gc.auto=0"];
      for (const args of [
        ["init", "-q"],
        ["add", "-A"],
        [...who, "commit", "-qm", "Edit", "--allow-empty"],
      ])
        execFileSync("git", args, { cwd: copy });
    };
    const build = (): Promise<Run> => timeCommand(["build", copy, ...WEB, "--out", join(folder, "out")], env);
    const service = spawn(process.execPath, [NISABA, "serve", "--port", String(port)], {
      env: { ...process.env, ...env },
      stdio: "ignore",
    });
    try {
      commit();
      await until("the service", async () => (await fetch(`http://127.0.0.1:${port}/readyz`)).ok);
      await build();
      report("unchanged, the service running", await medianOf(runs, build), { against: "web" });
      const page = join(copy, middlePage(copy));
      const edited = await medianOf(runs, (turn) => {
        writeFileSync(page, readFileSync(page, "utf8").replace("</para>", ` Edit ${turn}.</para>`));
        commit();
        return build();
      });
      report("a commit that edits one page, the service running", edited, { against: "web" });
    } finally {
      service.kill();
      await once(service, "exit");
    }
  },

  async bake({ book, runs, env, report }) {
    const folder = tempFolder();
    await timeCommand(["build", book, "--offline", "--stop-at", "assemble", "--out", folder], {
      ...env,
      NISABA_HOME: join(folder, "home"),
    });
    const run = await medianOf(runs, async () => {
      let seconds = 0;
      for (const { slug, style } of new Repository(book).books) {
        const files = [
          "--input",
          join(folder, `steps/assemble/${slug}.assembled.xhtml`),
          "--output",
          join(folder, "baked.xhtml"),
        ];
        seconds += (await timeCommand(["bake", "--style", style, "--platform", "print", ...files])).seconds;
      }
      return { seconds };
    });
    report("nisaba bake, print, each book in turn", run, { against: "print bake" });
  },

  async validate({ book, runs, report }) {
    report("nisaba validate", await medianOf(runs, () => timeCommand(["validate", book])), { against: "web" });
  },

  /** The time from the start of a format's step for the first book to its end for the last, with their containers and hand-offs. */
  async formats({ book, runs, env, report }) {
    const folder = tempFolder();
    const home = { ...env, NISABA_HOME: folder };
    for (const format of ["site", ...DOWNLOADS.map(({ name }) => name)]) {
      const run = await medianOf(runs, async () => {
        const flags = ["--format", format, "--start-at", format, "--offline", "--json", "--out", join(folder, "out")];
        const { build } = await timeCommand(["build", book, ...flags], home);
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
      report(name, await medianOf(runs, () => coldBuild(folder, env)), { steps: pages > 1 });
      rmSync(folder, { recursive: true });
    }
  },
};

/** A page that the first book holds, and the others too if they share their pages. */
function middlePage(folder: string): string {
  const repository = new Repository(folder);
  const ids = [...repository.booksByPage().keys()];
  return `modules/${ids[ids.length >> 2]}/index.cnxml`;
}
