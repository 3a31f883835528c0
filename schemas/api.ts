import { type Static, Type } from "@sinclair/typebox";
import { BuildRecord, oneOf } from "./build.ts";
import { Diagnostic } from "./diagnostic.ts";

const { Optional } = Type;
const text = (description: string, maxLength = 2000) => Type.String({ description, minLength: 1, maxLength });
const names = (description: string) => Type.Array(Type.String({ maxLength: 255 }), { description, maxItems: 1000 });

export const BuildChoices = Type.Object(
  {
    books: Optional(names("Slugs. The default is the config's, else every book.")),
    formats: Optional(names("The default is the config's, else `web` and `site`.")),
    startAt: Optional(text("This step and all after it run even if they are cached.", 100)),
    stopAt: Optional(text("The last step.", 100)),
    noCache: Optional(Type.Boolean({ description: "Runs every step." })),
    offline: Optional(Type.Boolean({ description: "Puts a placeholder for each exercise from the exercise service." })),
    keepGoing: Optional(
      Type.Boolean({
        description:
          "Marks dead links and missing pictures, and builds the book in spite of them. The default is the config's.",
      }),
    ),
    draftAncillaries: Optional(
      Type.Boolean({ description: "Uploads the ancillaries as drafts. The default is the config's." }),
    ),
    callbackUrl: Optional(text("Gets a signed POST when the build has ended.")),
  },
  { additionalProperties: false },
);
export type BuildChoices = Static<typeof BuildChoices>;

export const NewBuild = Type.Object(
  {
    source: text("A repository of the config, by its URL or name; a git URL with http(s); or `owner/name` on GitHub."),
    ref: Optional(text("A branch, a tag or a commit. The default is the default branch.", 255)),
    publish: Optional(Type.Boolean({ description: "Publishes to the place that the config gives the repository." })),
    ...BuildChoices.properties,
  },
  { title: "NewBuild", additionalProperties: false },
);
export type NewBuild = Static<typeof NewBuild>;

export const Retry = Type.Object(
  { from: Optional(text("The step to run again from. The default is each step that did not complete.", 400)) },
  { title: "Retry", additionalProperties: false },
);
export type Retry = Static<typeof Retry>;

export const Accepted = Type.Object(
  { id: Type.String(), url: text("The build in the API."), dashboardUrl: text("The build in the dashboard.") },
  { title: "Accepted" },
);
export type Accepted = Static<typeof Accepted>;

export const BuildFilter = Type.Object(
  {
    status: Optional(oneOf("running", "completed", "failed", "cancelled")),
    repository: Optional(text("A part of the repository's URL.")),
    source: Optional(text("Exactly one repository, by its URL or by its name in the config.")),
    ref: Optional(text("A branch or a tag.")),
    commit: Optional(text("The beginning of a commit's hash.")),
    book: Optional(text("A slug.")),
    trigger: Optional(
      text("`github`, `gitlab`, `gitea`, `api`, `job`, `dashboard`, `schedule`, `rebuild` or `command`."),
    ),
    q: Optional(text("Words, each a part of the id, repository, ref, commit or a book.")),
    before: Optional(text("Only builds that are older than the one with this id.")),
    limit: Optional(Type.Integer({ minimum: 1, maximum: 500, description: "The default is 50." })),
  },
  { additionalProperties: false },
);
export type BuildFilter = Static<typeof BuildFilter>;

export const BuildPage = Type.Object(
  {
    builds: Type.Array(BuildRecord),
    next: Optional(text("The value of `before` for the next page, if there is one.")),
  },
  { title: "BuildPage" },
);
export type BuildPage = Static<typeof BuildPage>;

export const BuildReport = Type.Object(
  { ...BuildRecord.properties, diagnostics: Type.Array(Diagnostic) },
  { title: "BuildReport" },
);
export type BuildReport = Static<typeof BuildReport>;

export const HistoryEvent = Type.Object(
  { time: Type.String(), text: Type.String(), step: Optional(text("The key of the step that it is about.")) },
  { title: "HistoryEvent" },
);
export type HistoryEvent = Static<typeof HistoryEvent>;

export const History = Type.Object({ events: Type.Array(HistoryEvent) }, { title: "History" });

export const LogQuery = Type.Object(
  {
    step: Optional(text("`STEP` or `STEP:BOOK`. The default is every step.")),
    follow: Optional(Type.Boolean({ description: "Keeps the reply open until the build or the step has ended." })),
  },
  { additionalProperties: false },
);
export type LogQuery = Static<typeof LogQuery>;

export const Artifact = Type.Object(
  {
    name: Type.String(),
    format: Type.String(),
    book: Type.Union([Type.String(), Type.Null()]),
    files: Type.Integer(),
    bytes: Type.Integer({ description: "Before compression." }),
    url: Type.String(),
    previewUrl: Optional(text("For a site. It needs no key.")),
  },
  { title: "Artifact" },
);
export type Artifact = Static<typeof Artifact>;

export const ArtifactList = Type.Object({ artifacts: Type.Array(Artifact) }, { title: "ArtifactList" });

export const FileList = Type.Object(
  { files: Type.Array(Type.Object({ path: Type.String(), bytes: Type.Integer(), sha256: Type.String() })) },
  { title: "FileList" },
);

export const Refusal = Type.Object({ error: text("What is wrong, and what to do.") }, { title: "Refusal" });
