import type { Diagnostic } from "./diagnostic.ts";

/** The step that every build begins with. It alone gets the build's source, and its hand-off is the authors' checks. */
export const SOURCE_STEP = "fetch";

/** All that the workflow, the runners, the hand-off checks, the docs and the dashboard know about a step. */
export interface StepDeclaration {
  name: string;
  /** One sentence for an operator. */
  description: string;
  /** Whether the step runs once, or once for each book. */
  scope: "repository" | "book";
  /** Each input appears as the read-only folder `in/NAME`. Its files are part of the cache key, so ask for few. */
  inputs: Record<string, StepInput>;
  /** A file that matches none of these fails the hand-off. Two books must not write different files of one name. */
  outputs: StepOutput[];
  /** The build's parameters that the step reads. They are part of its cache key. */
  params?: (keyof StepParams)[];
  /** Parameters that name a folder of the worker's machine. The files in it that match these globs appear as `in/NAME`. */
  folders?: { webStyles?: string[] };
  secrets?: SecretName[];
  memoryMb: number;
  timeoutSeconds: number;
  /** Fewer tries than the settings allow, for a step that retries by itself. */
  attempts?: number;
  network?: boolean;
  /** `false` for a step whose result depends on the world outside its inputs. For fetch that is so only with git. */
  cache?: boolean;
  reuses?: Reusing;
  /** The step runs only if this holds for the repository. Others must take its output as `optional`. */
  onlyIf?: "embedsExercises";
  /** The format that asks for this step, unless it `always` runs, and the folder of `--out` that gets its output. */
  delivers?: Delivery;
  image?: StepImage;
  /** Set for a step that the config file adds or changes. */
  custom?: CustomStep;
}

/**
 * Lets a step do only the work that has changed. It gets an earlier output for the same repository as `in/earlier`, and
 * the notes that that run wrote below `out/.memory/` as `in/memory`. It must give the same bytes without them.
 */
export interface Reusing {
  /** The inputs that may differ from that run's. None may hold code. All else that is in the cache key is the same. */
  across: string[];
  /** Globs for the files of `in/earlier` that the step reads. Of the others it gets only the names. */
  reads?: string[];
  /** Whether the notes go to the store, for every worker. Otherwise they stay on the worker's disk. */
  shared?: boolean;
}

export const MEMORY_FOLDER = ".memory/";

/** How much of an earlier result a step that ran has reused. */
export interface Reused {
  count: number;
  of: number;
  /** What is counted, in the plural. */
  kind: string;
  /** Why the rest was not. */
  why?: string;
}

export interface Delivery {
  format: string;
  folder: string;
  /** What people call the format. One step of each of Nisaba's own formats has it. */
  title?: string;
  /** The site offers the files for download. There is one for each of these, named by its slug. */
  download?: "book" | "chapter" | "page";
  /** Publishing leaves the files of earlier editions in place, as readers may still hold their addresses. */
  keepsEarlier?: boolean;
  always?: boolean;
  /** It holds private answers, so no release has it. */
  private?: boolean;
  /** The step runs for each ancillary. Every other step that delivers something runs for the books proper. */
  ancillaries?: boolean;
}

export interface CustomStep {
  /** An image of the user's, which then replaces the step's own. */
  image?: string;
  command?: string[];
  params?: Record<string, unknown>;
  /** Names of the worker's environment variables whose values the step gets as secrets. */
  secrets?: string[];
}

export interface StepInput {
  from: string;
  /** Globs, in which `{book}` is the slug. The default is every file. */
  files?: string[];
  /** A file of that step's output with, for each book's slug, a list of files to leave out. */
  except?: string;
  /** For an input from a book step: this book's (the default), also those it links to, or all that are built. */
  books?: "own" | "linked" | "all";
  /** The folder is empty when that step is not part of the build, or failed. */
  optional?: boolean;
  /** For files that the step only hands on. It gets their names, in `in/NAME.json`, and an empty folder. */
  namesOnly?: boolean;
  /** Globs for the files of such an input that the step does read, and gets. */
  but?: string[];
  /** Whether the step also gets the SHA-256 of each file by its name, in `in/NAME.digests.json`. */
  digests?: boolean;
}

export interface StepOutput {
  /** A glob, in which `{book}` is the slug. A file is checked by every entry that it matches. */
  files: string;
  /** Names of files in `activities/hand-off/rules/`, or `schema:NAME` for one in `schemas/hand-offs/`. */
  rules?: string[];
  /** Whether it is fine that no file matches. */
  optional?: boolean;
}

export interface StepImage {
  /** Files or folders that the step reads through `assetPath`, from the root of this package. */
  assets?: string[];
  /** Packages that cannot be bundled (native code, WebAssembly, fonts). They are copied with their dependencies. */
  packages?: string[];
  git?: boolean;
}

export interface StepParams {
  /** Whether a format is wanted that is made from the print variant of the baked book. */
  print: boolean;
  offline: boolean;
  /** The exercise service, without a path. */
  exercisesUrl: string;
  /** A page's address on the web, with `{book}` and `{page}` for the slugs. */
  pageUrl: string;
  /** Whether code from the book repository may run. */
  allowRecipes: boolean;
  /** Host names and address ranges that may be reached although they are private. `*` allows all. */
  allowPrivateHosts: string[];
  /** Whether dead links, missing pictures and the like are marked and warned of, and do not stop the build. */
  keepGoing?: boolean;
  /** Whether the build was to be published, and must not be if it passes over an error. */
  withholdBroken?: boolean;
  /** The chapters to build of each book, counted from 1. The default is all. */
  chapters?: number[];
  /** The operator's folder of style sheets for the web archive. */
  webStyles?: string;
  ancillaryService?: AncillaryServiceSettings;
}

export interface AncillaryServiceSettings {
  url: string;
  /** The id of the service's ancillary type, and the label of that type's format for web pages. */
  type: string;
  htmlFormatLabel: string;
  /** Whether a service's build that publishes nothing uploads drafts. */
  drafts?: boolean;
}

export type SecretName = "gitToken" | "exercisesToken" | "ancillariesSecret";

/** `in/task.json`. */
export interface StepTask {
  step: string;
  book?: { slug: string; style: string };
  params: Partial<StepParams> & Record<string, unknown>;
}

/** `out/.report.json`, which is not part of the step's output. */
export interface StepReport {
  diagnostics?: Diagnostic[];
  /** Why the step failed, where the book is not at fault. After a `permanent` failure it is not tried again. */
  failure?: { message: string; permanent?: boolean };
  peakMemoryMb?: number;
  /** The time of the step's own work, without starting Node or the container. */
  workSeconds?: number;
  reused?: Reused;
}

export const PASSED_ON_FILE = ".passed-on.json";

/** `out/.passed-on.json`: the input files that are part of the output too. It does the work of symbolic links. */
export type PassedOn = [file: string, input: string, inputFile: string][];

/** `commit.json` in the output of fetch, beside the tree in `repository/`. */
export interface Commit {
  /** The whole hash, for a clean commit only. */
  commit?: string;
  /** Seven hex digits. */
  version: string;
  /** In UTC, as `2024-05-17T09:30:00+00:00`. */
  date: string;
}

/** What the plan of a build depends on. */
export interface RepositoryFacts {
  /** An ancillary is listed as a book, with the slug of the book that it was taken from. */
  books: { slug: string; style: string; linksTo: string[]; ancillaryOf?: string }[];
  /** Whether a page embeds an exercise from the exercise service. */
  embedsExercises: boolean;
}
