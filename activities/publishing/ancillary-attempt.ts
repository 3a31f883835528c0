import type { Publication } from "../../schemas/build.ts";
import type { AncillaryMetadata } from "../../schemas/hand-offs/ancillary.ts";
import { isOlder, type Revision } from "../../schemas/revisions.ts";
import type { AncillaryServiceSettings, Commit } from "../../schemas/step.ts";
import { contentType } from "../../store/content-types.ts";
import { sha256 } from "../../store/disk.ts";
import { getJson } from "../../store/objects.ts";
import { type Tree, treeBytes, treeDigest } from "../../store/tree.ts";
import { UsageError } from "../../support/errors.ts";
import type { AttemptContext } from "../step/attempt.ts";
import { blameInputs, selectInputs } from "../step/inputs.ts";
import type { StepServices } from "../step/services.ts";
import { type AncillaryFile, AncillaryService } from "./ancillary-service.ts";
import { withLock } from "./lock.ts";

const LEASE_MS = 30_000;

/** What was last published of one ancillary at one service. */
interface Newest {
  revision: Revision;
  codeVersion?: string;
}

/** One try at the step upload-ancillary. It notes the ancillary's address in the step's record. */
export class AncillaryAttempt {
  constructor(
    private readonly services: StepServices,
    private readonly context: AttemptContext,
  ) {}

  async perform(): Promise<{ output: string; cached: boolean; repository: undefined }> {
    const { artifacts } = this.services.store;
    const { job, journal, pinOwner } = this.context;
    Object.assign(journal.detail.step, { runner: "worker", cacheMiss: "It always runs." });
    const { ancillary: tree = new Map() } = await selectInputs(artifacts, job);
    journal.detail.inputs.ancillary = { digest: treeDigest(tree), files: tree.size, bytes: treeBytes(tree) };
    await artifacts.bring(tree).catch((error) => blameInputs(artifacts, job, error));
    journal.announce();
    await this.#upload(tree);
    return { output: await artifacts.save(new Map(), pinOwner), cached: false, repository: undefined };
  }

  async #upload(tree: Tree): Promise<void> {
    const { job, journal, secrets, signal } = this.context;
    const { ancillaryService: settings, allowPrivateHosts = [] } = job.task.params;
    if (!settings || !secrets.ancillariesSecret) {
      throw new UsageError("To upload ancillaries, a worker needs the variable ANCILLARIES_SHARED_SECRET.");
    }
    const service = new AncillaryService(settings, secrets.ancillariesSecret, allowPrivateHosts);
    const metadata = await this.#json<AncillaryMetadata>(tree, `${job.record.book}/metadata.json`);
    const files = await this.#filesOf(tree);
    const { archive, preview, approval } = job.publication ?? {};
    // Nobody has approved it, and the ancillary service has no place where it could wait.
    const publication = archive?.preview || preview || approval ? undefined : job.publication;
    const send = async (held: AbortSignal): Promise<void> => {
      const { url, changed } = await service.upload({ metadata, files, draft: !publication, signal: held });
      journal.log.write(`The ${publication ? "ancillary" : "draft"} is at ${url}${changed ? "" : ", as it was"}.\n`);
      journal.detail.step.address = url;
    };
    if (!publication) return send(signal);
    const { objects } = this.services.store;
    return withLock(objects, `${metadata.id} at ${settings.url}`, { leaseMs: LEASE_MS, signal }, async (held) =>
      (await this.#claim(metadata.id, settings, publication)) ? send(held) : undefined,
    );
  }

  /** Notes this commit as the newest, unless a newer one, or a newer code version, has been published. */
  async #claim(id: string, { url }: AncillaryServiceSettings, publication: Publication): Promise<boolean> {
    const { objects, artifacts } = this.services.store;
    const { job, journal } = this.context;
    const { commit, version, date } = await this.#json<Commit>(
      await artifacts.tree(job.repository ?? ""),
      "commit.json",
    );
    const { askedAt, follows, archive } = publication;
    const own: Newest = {
      revision: { commit: commit ?? version, date, askedAt, follows },
      codeVersion: archive?.codeVersion,
    };
    const key = `ancillaries/${sha256(`${url} ${id}`)}.json`;
    const known = await getJson<Newest>(objects, key);
    const isOldCode = own.codeVersion !== undefined && own.codeVersion < (known?.codeVersion ?? "");
    if (known && (isOldCode || isOlder(own.revision, known.revision))) {
      const newer = isOldCode ? `code version ${known.codeVersion}` : `commit ${known.revision.commit.slice(0, 7)}`;
      const message = `The ancillary is published from the newer ${newer}, so this one was not uploaded.`;
      journal.report([{ code: "newer-commit-published", severity: "warning", message }]);
      return false;
    }
    await objects.put(key, JSON.stringify(own), "application/json");
    return true;
  }

  async #filesOf(tree: Tree): Promise<AncillaryFile[]> {
    const { artifacts } = this.services.store;
    const files = [...tree].map(async ([path, { hash }]) => ({
      name: path.slice(path.indexOf("/") + 1),
      type: (await contentType(artifacts, tree, path)).replace(/;.*/, ""),
      read: () => artifacts.read(hash),
    }));
    return Promise.all(files);
  }

  async #json<Shape>(tree: Tree, path: string): Promise<Shape> {
    return JSON.parse(String(await this.services.store.artifacts.read(tree.get(path)?.hash ?? "")));
  }
}
