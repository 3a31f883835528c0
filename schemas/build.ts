import { type Static, type TLiteral, type TUnion, Type } from "@sinclair/typebox";
import { Diagnostic } from "./diagnostic.ts";

export function oneOf<const Value extends string>(...values: Value[]): TUnion<TLiteral<Value>[]> {
  return Type.Union(values.map((value) => Type.Literal(value)));
}

const Digest = Type.String({ pattern: "^[0-9a-f]{64}$", description: "Names a tree of files in the store." });
const Time = Type.String({ description: "ISO 8601, in UTC." });
const { Optional } = Type;

export const GitSource = Type.Object({
  kind: Type.Literal("git"),
  url: Type.String({ description: "Without credentials." }),
  ref: Optional(Type.String()),
  commit: Optional(Type.String({ description: "If set, this is fetched, and `ref` only says where it came from." })),
  trusted: Optional(Type.Boolean({ description: "Whether an operator chose the URL, which may then be private." })),
  tokenVariable: Optional(Type.String({ description: "The worker's environment variable that holds the token." })),
  fork: Optional(
    Type.Boolean({ description: "Whether a stranger wrote it. It then gets no secret, and runs no code." }),
  ),
});
export type GitSource = Static<typeof GitSource>;

/** A folder or an archive, which was put into the store before the build began. */
export const TreeSource = Type.Object({
  kind: Type.Literal("tree"),
  name: Type.String({ description: "The folder or archive that it came from." }),
  tree: Digest,
  ref: Optional(Type.String()),
  commit: Optional(Type.String({ description: "Set if the tree is exactly this commit." })),
  date: Optional(Time),
  escapingLinks: Optional(Type.Array(Type.String(), { description: "Symbolic links that lead out of the folder." })),
});
export type TreeSource = Static<typeof TreeSource>;

/** Puts the web archive where OpenStax's reader looks for enki's. */
export const ArchiveLayout = Type.Object(
  {
    layout: Type.Literal("enki"),
    codeVersion: Type.String({ pattern: "^\\w[\\w.-]*$", description: "Such as enki's release tag." }),
    preview: Optional(Type.Boolean()),
  },
  { additionalProperties: false },
);
export type ArchiveLayout = Static<typeof ArchiveLayout>;

export const Publication = Type.Object({
  to: Type.String({ description: "A folder or `s3://BUCKET/PREFIX`." }),
  archive: Optional(ArchiveLayout),
  askedAt: Time,
  follows: Optional(Type.Array(Type.String(), { description: "Commits that are known to be older than this one." })),
  refuseOlder: Optional(
    Type.Boolean({ description: "Whether an older commit fails the step, and is not just passed over." }),
  ),
  approval: Optional(Type.Boolean({ description: "Whether the release must be approved before it is live." })),
  preview: Optional(Type.Boolean({ description: "Whether the place is a preview, which shows what was pushed last." })),
  keepFormats: Optional(Type.Array(Type.String(), { description: "Formats that stay live if this build lacks them." })),
  by: Optional(Type.String({ description: "Who pushed." })),
  reason: Optional(Type.String({ description: "The first line of the commit's message." })),
  onlyIfLive: Optional(Type.Boolean({ description: "Whether it may only replace a live release of the same commit." })),
  archiveOlder: Optional(Type.Boolean({ description: "Whether an older commit still adds its web archive." })),
});
export type Publication = Static<typeof Publication>;

export const BuildRequest = Type.Object(
  {
    source: Type.Union([GitSource, TreeSource]),
    books: Optional(Type.Array(Type.String(), { description: "Slugs. The default is every book." })),
    formats: Type.Array(Type.String()),
    startAt: Optional(Type.String({ description: "This step and all after it run even if they are cached." })),
    stopAt: Optional(Type.String()),
    noCache: Optional(Type.Boolean()),
    offline: Optional(Type.Boolean()),
    keepGoing: Optional(Type.Boolean({ description: "The default is the config's." })),
    draftAncillaries: Optional(Type.Boolean({ description: "Uploads the ancillaries as drafts." })),
    chapters: Optional(Type.Array(Type.Integer({ minimum: 1 }), { description: "The default is every chapter." })),
    publish: Optional(Publication),
  },
  { title: "BuildRequest" },
);
export type BuildRequest = Static<typeof BuildRequest>;

export const Failure = Type.Object(
  {
    kind: oneOf("book", "hand-off", "machinery", "usage"),
    message: Type.String(),
  },
  { title: "Failure" },
);
export type Failure = Static<typeof Failure>;

export const StepRecord = Type.Object(
  {
    key: Type.String({ description: "`STEP` or `STEP:BOOK`, which is also the activity's id." }),
    name: Type.String(),
    book: Type.Union([Type.String(), Type.Null()]),
    needs: Type.Array(Type.String(), { description: "The keys of the steps whose output it reads." }),
    status: oneOf("pending", "running", "completed", "failed", "cancelled", "skipped"),
    cached: Type.Boolean(),
    attempts: Type.Integer(),
    seconds: Type.Number(),
    runner: Type.Union([Type.String(), Type.Null()]),
    startedAt: Optional(Time),
    finishedAt: Optional(Time),
    worker: Optional(Type.String()),
    workSeconds: Optional(Type.Number({ description: "The part of `seconds` that was the step's own work." })),
    checkSeconds: Optional(Type.Number({ description: "The part that went into checking the hand-off." })),
    peakMemoryMb: Optional(Type.Number()),
    output: Optional(Digest),
    release: Optional(
      Type.Object(
        { status: oneOf("live", "waiting", "outdated"), id: Optional(Type.String()) },
        { description: "What came of the step publish." },
      ),
    ),
    cacheMiss: Optional(Type.String({ description: "Why the step had to run." })),
    reused: Optional(
      Type.Object(
        {
          count: Type.Integer(),
          of: Type.Integer(),
          kind: Type.String({ description: "What is counted, such as pages." }),
          why: Optional(Type.String({ description: "Why the rest was made anew." })),
        },
        { description: "How much of an earlier result the step reused, although it had to run." },
      ),
    ),
    memory: Optional(Digest),
    errors: Optional(Type.Integer()),
    warnings: Optional(Type.Integer()),
    address: Optional(Type.String({ description: "Where the ancillary that the step uploaded can be read." })),
    passedOver: Optional(
      Type.Integer({ description: "How many of the warnings would have been errors without `keepGoing`." }),
    ),
    failure: Optional(Failure),
  },
  { title: "Step" },
);
export type StepRecord = Static<typeof StepRecord>;

export const Attempt = Type.Object({
  startedAt: Time,
  worker: Type.String(),
  memoryMb: Type.Number(),
  seconds: Optional(Type.Number({ description: "Missing while it runs, and if its worker was lost." })),
  failure: Optional(Type.String()),
  outOfMemory: Optional(Type.Boolean()),
});
export type Attempt = Static<typeof Attempt>;

const Fetched = Type.Object({
  commit: Optional(Type.String()),
  version: Type.String(),
  date: Time,
  branch: Optional(Type.String({ description: "The default branch, where no ref was named." })),
});

/** What is too large for a build's record or for Temporal's history. */
export const StepDetail = Type.Object(
  {
    step: StepRecord,
    attempts: Type.Array(Attempt),
    diagnostics: Type.Array(Diagnostic),
    inputs: Type.Record(Type.String(), Type.Object({ digest: Digest, files: Type.Integer(), bytes: Type.Integer() })),
    handOff: Optional(Type.Object({ passed: Type.Boolean(), rules: Type.Array(Type.String()) })),
    commit: Optional(Fetched),
  },
  { title: "StepDetail" },
);
export type StepDetail = Static<typeof StepDetail>;

export const Forge = oneOf("github", "gitlab", "gitea");
export type Forge = Static<typeof Forge>;

/** Who hears of a build. It holds no secret: a callback's address may carry one, so it is kept apart in the store. */
export const Audience = Type.Object({
  link: Type.String({ description: "The service's address." }),
  status: Optional(Type.Object({ forge: Forge, apiUrl: Type.String(), repository: Type.String() })),
  pull: Optional(Type.Integer({ description: "The number of the pull or merge request that is built." })),
  callback: Optional(Type.Object({ host: Type.String(), givenWith: Type.String({ description: "A build's id." }) })),
});
export type Audience = Static<typeof Audience>;

export const BuildRecord = Type.Object(
  {
    formatVersion: Type.Integer(),
    id: Type.String(),
    status: oneOf("running", "completed", "failed", "cancelled"),
    request: BuildRequest,
    trigger: Type.String({ description: "What started the build, such as `command` or `api`." }),
    caller: Optional(Type.String({ description: "The name of the API key that started it." })),
    defaultBranch: Optional(Type.String({ description: "As the forge named it in a push." })),
    nisabaVersion: Optional(
      Type.String({ description: "The version of a service's workers that runs all its steps." }),
    ),
    trace: Optional(
      Type.Object(
        { span: Type.String(), parent: Optional(Type.String()) },
        { description: "The build's OpenTelemetry span and that of its request, each as a W3C `traceparent`." },
      ),
    ),
    retryOf: Optional(Type.String()),
    supersededBy: Optional(
      Type.String({ description: "The build of a newer push, for which this one was cancelled." }),
    ),
    audience: Optional(Audience),
    job: Optional(
      Type.Object(
        { type: Type.String(), notes: Type.Array(Type.String()) },
        { description: "From the older job API." },
      ),
    ),
    createdAt: Time,
    finishedAt: Optional(Time),
    commit: Optional(Fetched),
    books: Optional(Type.Array(Type.String(), { description: "All the books of the repository." })),
    steps: Type.Array(StepRecord),
    failure: Optional(Failure),
    command: Optional(
      Type.Object(
        { process: Type.String(), out: Optional(Type.String()), keepSteps: Type.Boolean() },
        { description: "Set for a build that lives and dies with a `nisaba build`." },
      ),
    ),
  },
  { title: "Build" },
);
export type BuildRecord = Static<typeof BuildRecord>;
