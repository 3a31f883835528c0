import { Context } from "@temporalio/activity";
import type { BookReleases, Change, Outcome, PlaceActivities } from "../../schemas/release.ts";
import { LostArtifact } from "../../store/artifacts.ts";
import type { Store } from "../../store/index.ts";
import { type ObjectStore, openObjects } from "../../store/objects.ts";
import { readLedger } from "../../store/published.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { type Decision, decide, recorded } from "./decide.ts";
import { completed, editionOf, metadataOf, releaseInPlace } from "./edition.ts";
import { requireOwnSlug } from "./ownership.ts";
import { Publisher } from "./publish.ts";
import { withAddresses } from "./redirects.ts";

const HEARTBEAT_MS = 100;

/** One change to one book in one place. Each half works out anew what is to be done, so it can be repeated anywhere. */
export class PlaceChange {
  readonly #publisher: Publisher;

  constructor(
    private readonly store: Store,
    private readonly place: ObjectStore,
    private readonly change: Change,
    signal: AbortSignal,
  ) {
    this.#publisher = new Publisher(store.artifacts, place, signal);
  }

  async prepare(): Promise<Outcome | undefined> {
    const { action, book, place } = this.change;
    if (action === "purge") return undefined;
    const state = await this.#state();
    if (action === "takeOver") return { status: "done", message: `${book} in ${place} is known.` };
    const decision = await this.#decide(state);
    if (!decision.work) return this.#finish(state, decision);
    if (decision.work === "withdraw") return undefined;
    const edition = await editionOf(this.store.artifacts, decision.release, state);
    if (decision.work === "switch") return void (await this.#publisher.upload(edition));
    await this.#publisher.addArchive(edition);
    return decision.outcome;
  }

  async switch(): Promise<Outcome> {
    const { artifacts, releases } = this.store;
    const { id, action, book, place } = this.change;
    if (action === "purge") {
      await this.#publisher.withdraw(book, true);
      await releases.forget(place, book);
      return { status: "done", message: `${book} is removed from ${place}.` };
    }
    const state = await this.#state();
    // The worker was lost after the very last write.
    const done = state.history.find((event) => event.change === id && event.action !== "taken over");
    if (done)
      return { status: state.live ? "live" : "done", message: `${book} is ${done.action}.`, release: done.release };
    const decision = await this.#decide(state);
    if (decision.work === "withdraw") {
      await this.#publisher.withdraw(book, false);
      return this.#finish(state, decision);
    }
    const { written, removed } = await this.#publisher.switchTo(await editionOf(artifacts, decision.release, state));
    const addresses = withAddresses(state.addresses, await metadataOf(artifacts, decision.release));
    const outcome = await this.#finish({ ...state, addresses }, decision);
    return { ...outcome, message: `Files written: ${written}. Removed: ${removed}. ${outcome.message}` };
  }

  async #finish(state: BookReleases, decision: Decision): Promise<Outcome> {
    if (decision.action) await this.store.releases.save(recorded(state, this.change, decision));
    return decision.outcome;
  }

  async #decide(state: BookReleases): Promise<Decision> {
    const { artifacts } = this.store;
    const { book, release: offered, keepFormats } = this.change;
    const ledger = await readLedger(this.place, book);
    const live = state.releases.find(({ id }) => id === state.live);
    if (offered) requireOwnSlug(this.place, ledger, { ...offered, files: await artifacts.tree(offered.tree) });
    const release = offered && (await completed(artifacts, offered, live, keepFormats));
    return decide({ ...this.change, release }, state, ledger.newest);
  }

  /** A book that the first release of Nisaba published is taken over as it is, and can then be rolled back to. */
  async #state(): Promise<BookReleases> {
    const { artifacts, releases } = this.store;
    const state = await releases.of(this.change.place, this.change.book);
    if (await releases.has(state)) return state;
    const release = await releaseInPlace(artifacts, this.place, state.book);
    const addresses = withAddresses({}, release && (await metadataOf(artifacts, release)));
    const by = { ...this.change, by: "Nisaba", reason: "It was in the place already." };
    const found = release ? recorded({ ...state, addresses }, by, { action: "taken over", release }) : state;
    // Also if there is none, or half a switch of our own would later be taken for one.
    if (release || this.change.release) await releases.save(found);
    return found;
  }
}

/** The activities of the workflow `place`. */
export function createPlaceActivities(store: Store): PlaceActivities {
  async function inPlace<Result>(
    change: Change,
    work: (one: PlaceChange) => Promise<Result>,
  ): Promise<Result | Outcome> {
    const activity = Context.current();
    const beat = setInterval(() => activity.heartbeat(), HEARTBEAT_MS);
    let place: ObjectStore | undefined;
    try {
      place = await openObjects(change.place);
      return await work(new PlaceChange(store, place, change, activity.cancellationSignal));
    } catch (error) {
      if (error instanceof UsageError) return { status: "refused", message: error.message };
      if (error instanceof LostArtifact) return { status: "failed", message: error.message, lostFile: error.hash };
      if (activity.cancellationSignal.aborted) throw error;
      throw new Error(`Publishing to ${change.place} failed: ${messageOf(error)}`, { cause: error });
    } finally {
      clearInterval(beat);
      place?.close();
    }
  }

  return {
    prepareChange: (change) => inPlace(change, (one) => one.prepare()),
    switchPlace: (change) => inPlace(change, (one) => one.switch()),
    saveOutcome: (id, outcome) => store.releases.saveOutcome(id, outcome),
  };
}
