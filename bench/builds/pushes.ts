import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Repository } from "../../content/source/repository/index.ts";
import { tempFolder } from "../../test/support/folders.ts";
import { commit, git, gitServer } from "../../test/support/git.ts";
import { call, delivery, HOOK_SECRET } from "../../test/support/service.ts";
import { freePort } from "../../test/support/services/daemon.ts";
import { until } from "../../test/support/wait.ts";
import { enlarge } from "./enlarge.ts";
import { type Bench, type Environment, medians, type Run, timeCommand } from "./measure.ts";

type Edit = (folder: string) => void;

/** A page that the first book holds, and the others too if they share their pages. */
function middlePage(folder: string): string {
  const ids = [...new Repository(folder).booksByPage().keys()];
  return join(folder, `modules/${ids[ids.length >> 2]}/index.cnxml`);
}

const editPage: Edit = (folder) => {
  const page = middlePage(folder);
  writeFileSync(page, readFileSync(page, "utf8").replace("</para>", " One more sentence.</para>"));
};

const editReadme: Edit = (folder) => appendFileSync(join(folder, "README.md"), "One more line.\n");

/** A picture that only the first book shows. Its readers ignore bytes after its end. */
const editPicture: Edit = (folder) => {
  const repository = new Repository(folder);
  const users = new Map<string, Set<string>>();
  for (const [id, books] of repository.booksByPage()) {
    const page = repository.readPage(id);
    for (const { written, role } of page.references) {
      const { path } = repository.findFile(page.file, written);
      if (role === "picture") users.set(path, new Set([...(users.get(path) ?? []), ...books.map(({ slug }) => slug)]));
    }
  }
  const [path] = [...users].find(([, slugs]) => [...slugs].join() === repository.books[0]?.slug) ?? [];
  if (!path) throw new Error("The first book has no picture of its own.");
  appendFileSync(join(folder, path), " ");
};

/** One program with a copy of the book on a git server of its own. */
class Press {
  readonly #folder = tempFolder();
  readonly #copy = join(this.#folder, "book");
  readonly #ends: (() => unknown)[] = [];
  #server!: Awaited<ReturnType<typeof gitServer>>;
  #url = "";
  #service = "";

  constructor(
    private readonly program: string,
    private readonly env: Environment,
  ) {}

  async open(book: string): Promise<void> {
    cpSync(book, this.#copy, { recursive: true, filter: (path) => !path.endsWith("/.git") });
    commit(this.#copy);
    this.#server = await gitServer({ onTestFinished: (end) => void this.#ends.push(end) });
    this.#url = this.#server.publish(this.#copy);
  }

  /** Times `nisaba build URL`. */
  build(edit?: Edit): Promise<Run> {
    const flags = ["--format", "web", "--offline", "--json", "--out", join(this.#folder, "out")];
    return this.#afterPush(edit, () => timeCommand(["build", this.#url, ...flags], this.#environment(), this.program));
  }

  async serve(formats: string[]): Promise<void> {
    const [port, config] = [await freePort(), join(this.#folder, "nisaba.yaml")];
    const repository = { url: this.#url, secret: HOOK_SECRET, formats, publish: join(this.#folder, "live") };
    writeFileSync(config, JSON.stringify({ exercisesUrl: this.#server.origin, repositories: [repository] }));
    const service = spawn(process.execPath, [this.program, "serve", "--port", String(port), "--config", config], {
      env: { ...process.env, ...this.#environment() },
      stdio: ["ignore", "ignore", "inherit"],
    });
    this.#ends.push(() => service.kill() && once(service, "exit"));
    this.#service = `http://127.0.0.1:${port}`;
    await until("the service", async () => service.exitCode !== null || (await fetch(`${this.#service}/readyz`)).ok);
  }

  /** Times a push from its hook to the moment when its last step has ended, which is publish. */
  hook(edit?: Edit): Promise<Run> {
    return this.#afterPush(edit, async (before, after) => {
      const push = { ref: "refs/heads/main", before, after, repository: { default_branch: "main" } };
      const began = Date.now();
      const { id } = (await call(`${this.#service}/hooks/github`, delivery("github", push))).json;
      const report = async () => (await call(`${this.#service}/api/builds/${id}`)).json;
      await until("the build", async () => (await report()).finishedAt, 1000);
      const build: NonNullable<Run["build"]> = await report();
      if (build.status !== "completed") throw new Error(`The build failed: ${build.failure?.message}`);
      const ended = Math.max(...build.steps.map(({ finishedAt = "" }) => Date.parse(finishedAt)));
      return { seconds: (ended - began) / 1000, build };
    });
  }

  async close(): Promise<void> {
    for (const end of this.#ends.reverse()) await end();
    rmSync(this.#folder, { recursive: true });
  }

  #environment(): Environment {
    return { ...this.env, NISABA_HOME: join(this.#folder, "home") };
  }

  async #afterPush(edit: Edit | undefined, run: (before: string, after: string) => Promise<Run>): Promise<Run> {
    const before = git(this.#copy, "rev-parse", "HEAD");
    edit?.(this.#copy);
    const after = edit ? commit(this.#copy) : before;
    this.#server.publish(this.#copy);
    // What the last build does after its end, such as removing its folders, is not to slow this one.
    await setTimeout(3000);
    this.#server.sent.bytes = 0;
    return { ...(await run(before, after)), gitBytes: this.#server.sent.bytes };
  }
}

async function withPresses({ book, env, programs }: Bench, use: (presses: Press[]) => Promise<void>): Promise<void> {
  const presses = programs.map((program) => new Press(program, env));
  try {
    for (const press of presses) await press.open(book);
    await use(presses);
  } finally {
    for (const press of presses) await press.close();
  }
}

/** Each edit is pushed to a running service that has built and published the commit before it. */
function hooks(bench: Bench, formats: string[], edits: Record<string, Edit>): Promise<void> {
  return withPresses(bench, async (presses) => {
    for (const press of presses) await press.serve(formats).then(() => press.hook());
    for (const [name, edit] of Object.entries(edits))
      bench.report(name, await medians(bench.runs, presses, (press) => press.hook(edit)), { steps: true });
  });
}

export const PUSH_CASES: Record<string, (bench: Bench) => Promise<void>> = {
  url: (bench) =>
    withPresses(bench, async (presses) => {
      for (const press of presses) await press.build();
      const times = await medians(bench.runs, presses, (press) => press.build(editPage));
      bench.report("one page edited, nisaba build URL alone", times, { steps: true, against: "web" });
    }),

  hook: (bench) => hooks(bench, ["web", "site"], { "one page edited, from the hook to web and site": editPage }),

  async large(bench) {
    const book = tempFolder();
    enlarge(bench.book, book, { pages: 10, pictures: 1 });
    await hooks({ ...bench, book }, ["web", "site"], {
      "the same, with ten times the first book's chapters": editPage,
    });
    rmSync(book, { recursive: true });
  },

  readme: (bench) =>
    hooks(bench, ["web", ...bench.formats], {
      "only the README changed, all formats": editReadme,
    }),

  picture: (bench) => hooks(bench, ["web", "site", "pdf"], { "one picture changed, with the PDF": editPicture }),
};
