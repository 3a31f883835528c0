import { type Static, Type } from "@sinclair/typebox";
import { ArchiveLayout, oneOf } from "./build.ts";

const { Optional } = Type;
const text = (description: string) => Type.String({ description });

/** One book at one commit, with all its files. It never changes. */
export const Release = Type.Object(
  {
    id: text("The version, and six digits of the files' digest."),
    book: Type.String(),
    title: Optional(Type.String()),
    uuid: Optional(Type.String()),
    repository: Optional(Type.String()),
    ref: Optional(Type.String()),
    build: Optional(text("Missing for what was in the place before Nisaba kept releases.")),
    revision: Type.Object({
      commit: Type.String(),
      date: Optional(Type.String()),
      askedAt: Type.String(),
      follows: Optional(Type.Array(Type.String())),
    }),
    formats: Type.Array(Type.String()),
    tree: text("Its files in the store, by their paths in an output folder."),
    archive: Optional(ArchiveLayout),
  },
  { title: "Release" },
);
export type Release = Static<typeof Release>;

export const ReleaseEvent = Type.Object(
  {
    change: text("The id of the request."),
    time: Type.String(),
    action: oneOf(
      "taken over",
      "published",
      "promoted",
      "proposed",
      "approved",
      "rejected",
      "rolled back",
      "withdrawn",
    ),
    release: Type.String(),
    by: text("A person, a key, or what started the build."),
    reason: Optional(Type.String()),
  },
  { title: "ReleaseEvent" },
);
export type ReleaseEvent = Static<typeof ReleaseEvent>;

/** One book in one place. Only that place's workflow writes it. */
export const BookReleases = Type.Object(
  {
    formatVersion: Type.Integer(),
    place: Type.String(),
    book: Type.String(),
    live: Optional(text("The id of the release that readers get.")),
    waiting: Optional(text("The id of the release that waits for approval.")),
    releases: Type.Array(Release, {
      description: "Those that are kept, the one that was last live or proposed first.",
    }),
    history: Type.Array(ReleaseEvent, { description: "Oldest first." }),
    addresses: Type.Record(Type.String(), Type.Array(Type.String()), {
      description: "Every slug that each page has had here, by the page's id.",
    }),
  },
  { title: "BookReleases" },
);
export type BookReleases = Static<typeof BookReleases>;

export const Outcome = Type.Object(
  {
    status: oneOf("live", "waiting", "outdated", "done", "pending", "cancelled", "refused", "failed"),
    message: Type.String(),
    release: Optional(Type.String()),
    lostFile: Optional(text("The hash of a file that the store no longer has.")),
  },
  { title: "Outcome" },
);
export type Outcome = Static<typeof Outcome>;

export const RELEASE_ACTIONS = {
  approve: "Make the release that waits for approval live",
  reject: "Turn down the release that waits for approval",
  promote: "Offer one place's live release to another, without a build",
  rollback: "Make the release before the live one, or another, live again",
  withdraw: "Take a book out of a place",
};
export type ReleaseAction = keyof typeof RELEASE_ACTIONS;

export const ReleaseRequest = Type.Object(
  {
    place: Optional(text("A place's name or address. It may be left out if the book is in only one.")),
    from: Optional(text("For promote: the place whose live release is taken.")),
    release: Optional(text("A release's id, or the beginning of its commit's hash.")),
    reason: Optional(Type.String({ maxLength: 1000, description: "It is kept in the history." })),
  },
  { title: "ReleaseRequest", additionalProperties: false },
);
export type ReleaseRequest = Static<typeof ReleaseRequest>;

export const ReleaseList = Type.Object({ books: Type.Array(BookReleases) }, { title: "ReleaseList" });

/** What a place's workflow is asked to do. Histories hold these, so add only optional fields. */
export interface Change {
  id: string;
  place: string;
  book: string;
  action: ReleaseAction | "publish" | "takeOver" | "purge";
  by: string;
  reason?: string;
  /** For publish and promote. */
  release?: Release;
  /** For the others: which of the place's releases is meant. */
  target?: string;
  /** Whether the release must be approved first. */
  approval?: boolean;
  /** Formats that the new release takes over from the live one, if it lacks them. */
  keepFormats?: string[];
  /** Whether it may only replace a live release of the same commit, as in a rebuild. */
  onlyIfLive?: boolean;
  /** What becomes of a commit that is older than the live one. The default is that nothing happens. */
  ifOlder?: "refuse" | "addArchive";
}

export interface PlaceActivities {
  /** Puts in place what no reader can see yet. It gives an outcome if the change needs no switch. */
  prepareChange(change: Change): Promise<Outcome | undefined>;
  switchPlace(change: Change): Promise<Outcome>;
  saveOutcome(id: string, outcome: Outcome): Promise<void>;
}
