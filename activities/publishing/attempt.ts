import { Context } from "@temporalio/activity";
import type { Publication } from "../../schemas/build.ts";
import { METADATA_INPUT } from "../../schemas/publish.ts";
import type { Change, Release } from "../../schemas/release.ts";
import type { Commit } from "../../schemas/step.ts";
import type { BookMetadata } from "../../schemas/web.ts";
import { LostArtifact } from "../../store/artifacts.ts";
import { type Blob, type Tree, treeBytes, treeDigest } from "../../store/tree.ts";
import { UsageError } from "../../support/errors.ts";
import { stamp } from "../../support/stamp.ts";
import type { AttemptContext } from "../step/attempt.ts";
import { blameInputs, selectInputs } from "../step/inputs.ts";
import type { StepServices } from "../step/services.ts";
import { newRelease } from "./edition.ts";

/** One try at the step publish. It makes a release, offers it to the place's workflow, and waits for the outcome. */
export class PublishAttempt {
  constructor(
    private readonly services: StepServices,
    private readonly context: AttemptContext,
    private readonly publication: Publication,
  ) {}

  async perform(): Promise<{ output: string; cached: boolean; repository?: undefined }> {
    const { artifacts } = this.services.store;
    const { job, journal, pinOwner } = this.context;
    const activity = Context.current();
    Object.assign(journal.detail.step, { runner: "worker", cacheMiss: "It always runs." });
    const { files, release } = await this.#release().catch((error) => blameInputs(artifacts, job, error));
    journal.announce();
    journal.log.write(`Publishing ${release.book} at ${release.revision.commit} to ${this.publication.to}.\n`);
    // A worker that shuts down stops waiting, but only a cancelled build takes its release back.
    const cancelled = new AbortController();
    const left = activity.cancelled.catch((reason) => {
      if (!activity.cancellationDetails?.cancelRequested) throw reason;
      cancelled.abort(reason);
      return new Promise<never>(() => undefined);
    });
    const asked = this.#change(release).then((change) =>
      this.services.requestChange(activity.client, change, cancelled.signal),
    );
    const outcome = await Promise.race([asked, left]);
    const { status, message, lostFile } = outcome;
    if (lostFile) return blameInputs(artifacts, job, new LostArtifact(lostFile));
    if (status === "refused") throw new UsageError(message);
    if (status !== "live" && status !== "waiting" && status !== "outdated") throw new Error(message);
    journal.log.write(`${message}\n`);
    journal.detail.step.release = { status, id: outcome.release };
    if (status === "outdated" && !this.publication.archiveOlder)
      journal.report([{ code: "newer-commit-published", severity: "warning", message }]);
    const inPlace = [...files].filter(
      ([path]) => status !== "outdated" || (this.publication.archiveOlder && path.startsWith("web/")),
    );
    return { output: await artifacts.save(new Map(inPlace), pinOwner), cached: false };
  }

  async #change(release: Release): Promise<Change> {
    const { job, journal } = this.context;
    const { to: place, approval, archiveOlder, refuseOlder, keepFormats, onlyIfLive } = this.publication;
    const { caller, trigger = "a build", request } = (await this.services.store.builds.stored(job.build)) ?? {};
    return {
      id: `${job.build} ${release.book} ${journal.attempt.startedAt}`,
      place,
      book: release.book,
      action: "publish",
      by: this.publication.by ?? caller ?? trigger,
      reason: this.publication.reason,
      release,
      approval,
      onlyIfLive,
      keepFormats: [...(keepFormats ?? []), ...(request?.formats ?? [])],
      ifOlder: archiveOlder ? "addArchive" : refuseOlder ? "refuse" : undefined,
    };
  }

  async #release(): Promise<{ files: Tree; release: Release }> {
    const { artifacts } = this.services.store;
    const { job, journal } = this.context;
    const text = async (blob: Blob | undefined): Promise<string> =>
      blob ? String(await artifacts.read(blob.hash)) : "{}";
    const commit: Commit = JSON.parse(await text((await artifacts.tree(job.repository ?? "")).get("commit.json")));
    const { [METADATA_INPUT]: described, ...formats } = await selectInputs(artifacts, job);
    const files = new Map<string, Blob>();
    for (const [folder, tree] of Object.entries(formats)) {
      if (tree.size === 0) continue;
      journal.detail.inputs[folder] = { digest: treeDigest(tree), files: tree.size, bytes: treeBytes(tree) };
      for (const [path, blob] of tree) files.set(`${folder}/${stamp(path, commit)}`, blob);
    }
    const entries: BookMetadata[] = Object.values(
      JSON.parse(stamp(await text([...(described?.values() ?? [])][0]), commit)),
    );
    const { askedAt, follows, archive, preview } = this.publication;
    // A preview shows whatever was pushed last, also after a forced push.
    const revision = {
      commit: commit.commit ?? commit.version,
      askedAt,
      ...(!preview && { date: commit.date, follows }),
    };
    const { source } = job;
    const repository = source.kind === "git" ? source.url : source.name;
    const facts = { book: job.record.book ?? "", repository, ref: source.ref, build: job.build, revision, archive };
    return {
      files,
      release: await newRelease(
        artifacts,
        files,
        entries.find(({ tree }) => tree),
        facts,
      ),
    };
  }
}
