import type { Publication } from "../../schemas/build.ts";
import { stamp } from "../../schemas/stamp.ts";
import type { Commit } from "../../schemas/step.ts";
import { LostArtifact } from "../../store/artifacts.ts";
import { openObjects } from "../../store/objects.ts";
import { type Blob, treeBytes, treeDigest } from "../../store/tree.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import type { AttemptContext } from "../step/attempt.ts";
import { blameInputs, selectInputs } from "../step/inputs.ts";
import type { StepServices } from "../step/services.ts";
import { withLock } from "./lock.ts";
import { type Edition, type Published, publish } from "./publish.ts";

const LEASE_MS = 30_000;

/** One try at the step publish. Its output lists the files that are now in place. */
export class PublishAttempt {
  constructor(
    private readonly services: StepServices,
    private readonly context: AttemptContext,
    private readonly publication: Publication,
  ) {}

  async perform(): Promise<{ output: string; cached: boolean; repository?: undefined }> {
    const { objects, artifacts } = this.services.store;
    const { job, journal, signal } = this.context;
    Object.assign(journal.detail.step, { runner: "worker", cacheMiss: "It always runs." });
    const edition = await this.#edition();
    journal.announce();
    journal.log.write(`Publishing ${edition.book} at ${edition.revision.commit} to ${this.publication.to}.\n`);
    const place = await openObjects(this.publication.to);
    try {
      const published = await withLock(
        objects,
        `${edition.book} in ${place.location}`,
        { leaseMs: LEASE_MS, signal },
        (held) => publish(artifacts, place, edition, held),
      ).catch((error) => {
        if (error instanceof LostArtifact) return blameInputs(artifacts, job, error);
        if (error instanceof UsageError) throw error;
        throw new Error(`Publishing to ${place.location} failed: ${messageOf(error)}`, { cause: error });
      });
      journal.log.write(`${summary(published)}\n`);
      if (published.newer && !edition.archiveOlder)
        journal.report([{ code: "newer-commit-published", severity: "warning", message: summary(published) }]);
      return { output: await artifacts.save(published.files, this.context.pinOwner), cached: false };
    } finally {
      place.close();
    }
  }

  async #edition(): Promise<Edition> {
    const { artifacts } = this.services.store;
    const { job, journal } = this.context;
    const fetched = await artifacts.tree(job.repository ?? "");
    const commit: Commit = JSON.parse((await artifacts.read(fetched.get("commit.json")?.hash ?? "")).toString());
    const files = new Map<string, Blob>();
    for (const [folder, tree] of Object.entries(await selectInputs(artifacts, job))) {
      if (tree.size === 0) continue;
      journal.detail.inputs[folder] = { digest: treeDigest(tree), files: tree.size, bytes: treeBytes(tree) };
      for (const [path, blob] of tree) files.set(`${folder}/${stamp(path, commit)}`, blob);
    }
    const { askedAt, follows, archive, archiveOlder } = this.publication;
    const revision = { commit: commit.commit ?? commit.version, date: commit.date, askedAt, follows };
    const repository = job.source.kind === "git" ? job.source.url : job.source.name;
    const deliveries = this.services.catalogue.declarations.flatMap(({ delivers }) => delivers ?? []);
    return { book: job.record.book ?? "", repository, revision, files, deliveries, archive, archiveOlder };
  }
}

function summary({ files, written, removed, newer }: Published): string {
  const figures = `Files written: ${written}. There already: ${files.size - written}. Removed: ${removed}.`;
  if (!newer) return figures;
  const outcome = files.size > 0 ? `so only the web archive was added. ${figures}` : "so this one was not.";
  return `The newer commit ${newer.slice(0, 7)} is published there, ${outcome}`;
}
