import { isOlder, type Revision } from "../../schemas/revisions.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import type { ObjectStore } from "../../store/objects.ts";
import { byRound, TABLE_OF_CONTENTS } from "../../store/placing.ts";
import { deleteLedger, type Ledger, readLedger, writeLedger } from "../../store/published.ts";
import { forEach } from "../../support/concurrency.ts";
import { FolderSwitch } from "./folder-switch.ts";
import { detailsOf, keyOf } from "./layout.ts";
import { unchanged, VERSIONED } from "./ownership.ts";
import { belongsTo, bookFolder, type Edition, type Plan, planFor } from "./plan.ts";

const TRANSFERS = 16;

export interface Published {
  written: number;
  removed: number;
}

function formatOf(key: string): string {
  return /^apps\/archive(-preview)?\/[^/]+|^[^/]*/.exec(key)?.[0] ?? "";
}

/** Changes what a bucket or a folder holds of one book. Only the place's workflow may, and for one change at a time. */
export class Publisher {
  readonly #isBucket: boolean;

  constructor(
    private readonly artifacts: Artifacts,
    private readonly place: ObjectStore,
    private readonly signal: AbortSignal,
  ) {
    this.#isBucket = place.location.startsWith("s3://");
  }

  /** Adds what no reader can reach yet, which is most of a book's bytes: its pictures, and its archive's pages. */
  async upload(edition: Edition): Promise<void> {
    const ledger = await readLedger(this.place, edition.book);
    const plan = await planFor(this.place, ledger, edition);
    // A file that the store has lost must show now, and not in the middle of the switch.
    await this.artifacts.bring(plan.wanted);
    const isUnseen = (key: string): boolean =>
      (key.includes("/resources/") || VERSIONED.test(key)) && !TABLE_OF_CONTENTS.test(key);
    const early = [...plan.wanted].flatMap(([key, { replaces }]) =>
      !replaces && isUnseen(key) && (this.#isBucket || !bookFolder(key, edition.book)) ? key : [],
    );
    if (early.length === 0) return;
    await this.#claim(edition.book, ledger, early);
    await this.#put(edition, plan, early);
    for (const key of early) ledger.files[key] = plan.all.get(key)?.hash ?? "";
    await writeLedger(this.place, edition.book, { ...ledger, uploaded: early.length });
  }

  /** Makes an edition the one that readers get. After a crash, calling it again finishes it. */
  async switchTo(edition: Edition): Promise<Published> {
    const { book, revision, repository } = edition;
    const { uploaded = 0, ...ledger } = await readLedger(this.place, book);
    const plan = await planFor(this.place, ledger, edition);
    ledger.repository = repository ?? ledger.repository;
    ledger.newest = following(ledger.newest, revision);
    await this.#claim(book, ledger, [...plan.wanted.keys()]);
    await this.#replace(edition, plan);
    for (const key of Object.keys(ledger.files))
      if (belongsTo(book, key) || VERSIONED.test(key)) delete ledger.files[key];
    for (const [key, { hash }] of plan.all) ledger.files[key] = hash;
    await this.#noteCommit(edition, ledger, plan);
    return { written: uploaded + plan.wanted.size, removed: plan.stale.length };
  }

  /** Adds the web archive of a commit that is not the live one. Its names hold its version, so it replaces nothing. */
  async addArchive(whole: Edition): Promise<Published> {
    const edition = { ...whole, files: new Map([...whole.files].filter(([path]) => path.startsWith("web/"))) };
    const ledger = await readLedger(this.place, edition.book);
    const plan = await planFor(this.place, ledger, edition, true);
    await this.#claim(edition.book, ledger, [...plan.wanted.keys()]);
    await this.#put(edition, plan, [...plan.wanted.keys()]);
    for (const [key, { hash }] of plan.wanted) ledger.files[key] = hash;
    await this.#noteCommit(whole, ledger, plan);
    return { written: plan.wanted.size, removed: 0 };
  }

  /** Takes a book away, with every version of its web archive. Only `wholly` do the files go that books may share. */
  async withdraw(book: string, wholly: boolean): Promise<Published> {
    const ledger = await readLedger(this.place, book);
    const own = Object.keys(ledger.files).filter((key) => wholly || belongsTo(book, key) || VERSIONED.test(key));
    const stale = [...new Set([...(await unchanged(this.place, ledger, own)), ...(await this.#archivePages(ledger))])];
    await this.#replace({ book, files: new Map() }, { all: new Map(), wanted: new Map(), stale });
    for (const key of own) delete ledger.files[key];
    await (wholly
      ? deleteLedger(this.place, book)
      : writeLedger(this.place, book, { files: ledger.files, commits: {} }));
    return { written: 0, removed: stale.length };
  }

  async #archivePages({ commits }: Ledger): Promise<string[]> {
    const contents = Object.values(commits).flatMap(({ landmarks }) => landmarks.filter((key) => VERSIONED.test(key)));
    const versions = new Set(contents.map((key) => key.replace(/\.\w+$/, "")));
    const found: string[] = [];
    for (const folder of new Set(contents.map((key) => key.replace(/[^/]+$/, ""))))
      for await (const { key } of this.place.list(folder))
        if (versions.has(key.replace(/(:[0-9a-f-]{36}(-metadata)?)?\.(json|xhtml)$/i, ""))) found.push(key);
    return found;
  }

  /** In a bucket, a page goes in after all that it links to, and a file goes out after all that linked to it. */
  async #replace(edition: Pick<Edition, "book" | "files" | "archive">, plan: Plan): Promise<void> {
    const folders = this.#isBucket ? undefined : new FolderSwitch(this.place.location, edition.book);
    const staged = (await folders?.stage(this.artifacts, plan, this.signal)) ?? new Set();
    await folders?.swap();
    const loose = [...plan.wanted].filter(([key]) => !staged.has(key));
    const isAdded = ([key, { replaces }]: (typeof loose)[number]): boolean => !replaces && !TABLE_OF_CONTENTS.test(key);
    for (const group of [loose.filter(isAdded), loose.filter((file) => !isAdded(file))])
      await this.#put(
        edition,
        plan,
        group.map(([key]) => key),
      );
    for (const round of byRound(plan.stale.filter((key) => !staged.has(key))).reverse()) await this.place.delete(round);
  }

  /** Before a file is written, so that after a crash it is known as ours, and is not trusted. */
  #claim(book: string, ledger: Ledger, keys: string[]): Promise<void> {
    for (const key of keys) ledger.files[key] = "";
    return writeLedger(this.place, book, ledger);
  }

  async #put({ files, archive }: Pick<Edition, "files" | "archive">, { all }: Plan, keys: string[]): Promise<void> {
    const { artifacts, place } = this;
    for (const round of byRound(keys)) {
      await forEach(round, TRANSFERS, async (key) => {
        this.signal.throwIfAborted();
        const { hash = "", path = "" } = all.get(key) ?? {};
        // A folder would take a file by hard link, and an edit there would then change the store.
        if (!this.#isBucket) return place.put(key, await artifacts.read(hash));
        await place.putFile(key, await artifacts.local(hash), await detailsOf(artifacts, files, path, archive));
      });
    }
  }

  #noteCommit({ book, revision, files, archive }: Edition, ledger: Ledger, { all }: Plan): Promise<void> {
    const known = ledger.commits[revision.commit];
    const formats = [...files.keys()].map((path) => formatOf(keyOf(path, archive)));
    const landmarks = [...all.keys()].filter(
      (key) => TABLE_OF_CONTENTS.test(key) || (belongsTo(book, key) && key.split("/")[1]?.startsWith(`${book}.`)),
    );
    ledger.commits[revision.commit] = {
      formats: [...new Set([...formats, ...(known?.formats ?? [])])],
      landmarks: [...new Set([...landmarks, ...(known?.landmarks ?? []).filter((key) => VERSIONED.test(key))])],
    };
    return writeLedger(this.place, book, ledger);
  }
}

/** What came before stays known as older, unless the new revision is one of those, as in a roll-back. */
function following(newest: Revision | undefined, revision: Revision): Revision {
  if (!newest || isOlder(revision, newest)) return revision;
  const follows = [...(revision.follows ?? []), newest.commit, ...(newest.follows ?? [])];
  return { ...revision, follows: [...new Set(follows)].filter((one) => one !== revision.commit).slice(0, 200) };
}
