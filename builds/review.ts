import { WorkflowExecutionAlreadyStartedError } from "@temporalio/client";
import type { BuildRecord, GitSource } from "../schemas/build.ts";
import type { Diagnostic } from "../schemas/diagnostic.ts";
import { archiveSteps, type Changes, hasArchives, type Review } from "../schemas/review.ts";
import { newBuildId } from "../store/builds.ts";
import { getJson } from "../store/objects.ts";
import type { Pull } from "../store/pulls.ts";
import { serviceFile } from "../store/service-files.ts";
import { previewPath, reportPath } from "./artifacts.ts";
import type { BuildContext } from "./context.ts";
import { type ActiveBuild, activeKey } from "./dispatcher.ts";

/** The trigger of a build that is made only to be compared with. */
export const BASE_TRIGGER = "review";

export interface ReviewSetup extends Pick<BuildContext, "store" | "control" | "list" | "repositories" | "places"> {
  compare(before: BuildRecord, after: BuildRecord): Promise<{ books: Changes["books"]; html: string }>;
}

/** What is known so far of how a request's build compares. It is kept beside that build's logs. */
interface Comparison {
  /** The commit that the request started from, and the build of it. */
  commit: string;
  build: string;
  books?: Changes["books"];
}

/** Works out what there is to say about pull requests. */
export class Reviews {
  constructor(private readonly setup: ReviewSetup) {}

  /** `mergeBase` asks the forge where a commit left the branch that the request is for. */
  async of(pull: Pull, mergeBase: (commit: string) => Promise<string | undefined>): Promise<Review | undefined> {
    const { store, repositories } = this.setup;
    let record = await store.builds.stored(pull.build ?? "");
    while (record?.supersededBy) record = await store.builds.stored(record.supersededBy);
    if (record?.request.source.kind !== "git") return undefined;
    const { commit = "", fork = false } = record.request.source;
    const state = pull.closed ? "closed" : record.status;
    const buildUrl = `${pull.audience.link}/ui/builds/${record.id}`;
    const review: Review = { state, commit, buildUrl, fork, previews: [], problems: [], oldWarnings: 0 };
    if (state !== "completed" && state !== "failed") return review;

    const { changes, base } = await this.#changes(record, pull.audience.link, () => mergeBase(commit));
    const all = await store.builds.diagnostics(record);
    const problems = withoutOld(all, base ? await store.builds.diagnostics(base) : []);
    return {
      ...review,
      failure: record.failure?.message,
      previews: this.#previews(record, pull.audience.link),
      changes,
      problems: problems
        .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"))
        .map((problem) => ({ ...problem, url: problem.file && repositories.linkTo(record, problem) })),
      oldWarnings: all.length - problems.length,
    };
  }

  #previews({ id, steps, request }: BuildRecord, link: string): Review["previews"] {
    return steps.flatMap((step) => {
      const { name, book, output } = step;
      if (name !== "site" || !book || !output) return [];
      const isPlaced = steps.some((other) => other.book === book && other.release?.status === "live");
      const placed = isPlaced && request.publish && this.setup.places.siteUrl(request.publish.to, book);
      return { book, url: placed || link + previewPath(id, step) };
    });
  }

  async #changes(
    record: BuildRecord,
    link: string,
    mergeBase: () => Promise<string | undefined>,
  ): Promise<{ changes?: Review["changes"]; base?: BuildRecord }> {
    const { store, compare } = this.setup;
    if (archiveSteps(record).length === 0) return {};
    const key = serviceFile(record.id, "comparison.json");
    let known = await getJson<Comparison>(store.objects, key);
    if (!known) {
      const commit = await mergeBase();
      if (!commit) return { changes: "no base" };
      known = { commit, build: (await this.#builtAlike(record, commit))?.id ?? (await this.#build(record, commit)) };
      await store.objects.put(key, JSON.stringify(known));
    }
    const base = await store.builds.stored(known.build);
    if (!known.books) {
      if (base?.status === "running") return { changes: "waiting" };
      if (!base || archiveSteps(base).length === 0) return { changes: "no base" };
      const { books, html } = await compare(base, record);
      known = { ...known, books };
      await store.objects.put(serviceFile(record.id, "report.json"), JSON.stringify({ html }));
      await store.objects.put(key, JSON.stringify(known));
    }
    const path = reportPath(record);
    return { base, changes: { base: known.commit, books: known.books ?? [], reportUrl: path && link + path } };
  }

  /** A fork is compared with a build that had no secrets either. The report would otherwise show it what they unlock. */
  async #builtAlike({ request }: BuildRecord, commit: string): Promise<BuildRecord | undefined> {
    const { url, fork } = request.source as GitSource;
    const { builds } = await this.setup.list.page({ source: url, commit });
    return builds.find((other) => {
      const { source, offline } = other.request;
      if (source.kind !== "git" || Boolean(source.fork) !== Boolean(fork) || offline) return false;
      return other.status === "running" ? other.trigger === BASE_TRIGGER : hasArchives(other, request.books);
    });
  }

  async #build({ request }: BuildRecord, commit: string): Promise<string> {
    const { store, control } = this.setup;
    const source = { ...(request.source as GitSource), ref: commit, commit };
    // The request may be there to mend what is broken.
    const choices = { books: request.books, formats: ["web"], keepGoing: true, draftAncillaries: false };
    const job = control.job({ source, ...choices }, { id: newBuildId(), trigger: BASE_TRIGGER });
    await store.objects.create(activeKey(job.record.id), JSON.stringify({ job } satisfies ActiveBuild));
    await store.builds.create(job.record);
    await control.startWorkflow(job).catch((error) => {
      // The sweeper came first.
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    });
    return job.record.id;
  }
}

/** Lines shift with every edit, so a warning is known by its file and its words. */
function withoutOld(now: Diagnostic[], old: Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, file, message }: Diagnostic): string => [code, file, message].join();
  const left = new Map<string, number>();
  for (const one of old) left.set(keyOf(one), (left.get(keyOf(one)) ?? 0) + 1);
  return now.filter((one) => {
    const count = left.get(keyOf(one)) ?? 0;
    left.set(keyOf(one), count - 1);
    return count <= 0 || one.severity === "error";
  });
}
