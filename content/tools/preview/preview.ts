import { PUBLICATION_FILE } from "../../../schemas/publication.ts";
import { messageOf } from "../../../support/errors.ts";
import { STYLES_FOLDER } from "../../bake/loading/style.ts";
import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/index.ts";
import { type LineupSurvey, linkedBooks, originOf, surveyLineup } from "../../source/checks/facts.ts";
import { withFrames } from "../../source/checks/frames.ts";
import { type LinkJudge, linkJudge } from "../../source/lineup/dead-ends.ts";
import { type Book, CONTAINER_FILE } from "../../source/repository/index.ts";
import { type Snapshot, Workspace } from "../authoring/workspace.ts";
import { ancillarySite } from "./ancillary-site.ts";
import { type BakedBook, type BuildOptions, bakeInMemory } from "./bake.ts";
import { BookSite, type PreviewSite } from "./book-site.ts";
import { hollowed, pagesOfDraft } from "./draft.ts";
import { Findings } from "./findings.ts";
import { ConvertedPages, type KeptPage, versionOfPage } from "./pages.ts";
import { previewFailed } from "./problems.ts";

export interface BookPreview {
  /** While the book cannot be built, the last site that could. */
  site: PreviewSite | undefined;
  /** The repository's problems, and those of building this book. */
  diagnostics: Diagnostic[];
  /** Those of the warnings that the author has caused since the preview began. */
  news: Diagnostic[];
  /** Whether `site` is from before the latest changes. */
  stale: boolean;
  /** Whether this call did the building. */
  rebuilt: boolean;
}

type Survey = LineupSurvey & { judge: LinkJudge };

interface Result {
  warnings: Diagnostic[];
  failed: boolean;
}

/** A baked book, and the version of each thing that went into it. */
interface Batch {
  baked: BakedBook;
  setting: string;
  pages: Map<string, string>;
  /** What was made of it, and from which metadata of other books. */
  served?: { site: PreviewSite; linked: string };
}

/** Builds the sites of a folder in memory: only a book that is asked for, and only if something in it has changed. */
export class Preview {
  readonly #workspace: Workspace;
  readonly #pages = new ConvertedPages();
  readonly #batches = new Map<string, Batch>();
  readonly #sites = new Map<string, PreviewSite>();
  readonly #results = new Map<string, Result>();
  readonly #buildErrors = new Map<string, Diagnostic[]>();
  readonly #findings: Findings;
  readonly #drafts = new Map<string, BookPreview | undefined>();
  readonly #pageVersions = new Map<string, string>();
  #snapshot: Snapshot;
  #checks: Promise<Diagnostic[]> | undefined;
  #survey: Promise<Survey> | undefined;

  constructor(
    root: string | Workspace,
    private readonly options: BuildOptions = {},
  ) {
    this.#workspace = typeof root === "string" ? new Workspace(root) : root;
    this.#snapshot = this.#workspace.check();
    this.#findings = new Findings(this.#snapshot, (file) => this.versionOf(file));
  }

  get snapshot(): Snapshot {
    return this.#snapshot;
  }

  /** Looks at the files again. Only one of `refresh`, `draft` and `book` may be at work at a time. */
  refresh(): void {
    this.#snapshot = this.#workspace.check();
    this.#survey = undefined;
    this.#checks = undefined;
    this.#pageVersions.clear();
    this.#results.clear();
    this.#drafts.clear();
  }

  /** The books as a build would have them, with each ancillary as a book of its own. */
  async survey(): Promise<Survey | undefined> {
    const { survey, repository } = this.#snapshot;
    const idsOf = (id: string) => (survey?.pages.get(id)?.source ? survey.pages.get(id)?.ids : undefined);
    this.#survey ??=
      survey && surveyLineup(survey).then((own) => ({ ...own, judge: linkJudge(repository, own.lineup, idsOf) }));
    return this.#survey;
  }

  versionOf(file: string): string {
    return this.#workspace.versionOf(file);
  }

  /** The problems of the whole repository: those that the checks find, and the errors that building a book has met. */
  async problems(): Promise<{ diagnostics: Diagnostic[]; news: Diagnostic[] }> {
    const checked = await this.#checked();
    for (const slug of [...this.#buildErrors.keys()]) await this.#built(slug);
    const diagnostics = [...checked, ...[...this.#buildErrors.values()].flat()];
    return { diagnostics, news: checked.filter((one) => this.#findings.isNews(one)) };
  }

  /** Tells the preview that an editor has asked to see a file. */
  opened(file: string): void {
    this.#findings.opened(file);
    this.#checks = undefined;
  }

  /** A book with errors is built as far as it can be, so that one broken link does not hide the rest of the work. */
  async book(slug: string): Promise<BookPreview> {
    const before = this.#sites.get(slug);
    const { warnings, failed } = await this.#built(slug);
    const site = this.#sites.get(slug);
    return {
      site,
      ...(await this.#problemsWith(warnings)),
      stale: failed,
      rebuilt: site !== undefined && site !== before,
    };
  }

  /** What building a book says beyond the checks, and its site unless that is from before an error. */
  async built(slug: string): Promise<{ site: PreviewSite | undefined; said: Diagnostic[] }> {
    const { warnings, failed } = await this.#built(slug);
    return {
      site: failed ? undefined : this.#sites.get(slug),
      said: [...(this.#buildErrors.get(slug) ?? []), ...warnings],
    };
  }

  /** Frees the memory of a book that will not be asked for again. */
  forget(slug: string): void {
    for (const kept of [this.#sites, this.#batches, this.#results]) kept.delete(slug);
    this.#pages.clear();
  }

  async #problemsWith(warnings: readonly Diagnostic[]): Promise<Pick<BookPreview, "diagnostics" | "news">> {
    const { diagnostics, news } = await this.problems();
    return { diagnostics: [...diagnostics, ...warnings], news };
  }

  #checked(): Promise<Diagnostic[]> {
    const { files } = this.#snapshot.repository;
    this.#checks ??= this.#findings.of(this.#snapshot).then((found) => withFrames(found, files));
    return this.#checks;
  }

  async #built(slug: string): Promise<Result> {
    const known = this.#results.get(slug);
    if (known) return known;
    const [checked, survey] = [await this.#checked(), await this.survey()];
    const book = survey?.repository.book(slug);
    let [more, failed]: [Diagnostic[], boolean] = [[], !survey];
    try {
      const site = survey && book && (await this.#siteOf(survey, book));
      if (site) this.#sites.set(slug, site);
      else if (survey) this.#sites.delete(slug);
      more = site?.diagnostics ?? [];
    } catch (error) {
      more = diagnosticsOf(error) ?? (checked.some(isError) ? [] : [previewFailed(undefined, messageOf(error))]);
      failed = true;
    }
    // What follows from an error of the checks would only say it again.
    const isEcho = (one: Diagnostic): boolean =>
      one.code === "unreadable-file" || checked.some((old) => samePlace(old, one));
    const framed = withFrames(more, this.#snapshot.repository.files);
    const own = checked.some(isError) ? framed.filter((one) => !isEcho(one)) : framed;
    if (own.some(isError)) this.#buildErrors.set(slug, own.filter(isError));
    else this.#buildErrors.delete(slug);
    const result = { warnings: own.filter((one) => !isError(one)), failed };
    this.#results.set(slug, result);
    return result;
  }

  /**
   * A quick stand-in for `book` after some pages have changed: only their chapters are new, and a number that counts
   * through the whole book may be off. Nothing if the whole book is ready, or the change is not of that kind.
   */
  async draft(slug: string): Promise<BookPreview | undefined> {
    if (this.#results.has(slug) || this.#buildErrors.has(slug)) return undefined;
    if (this.#drafts.has(slug)) return this.#drafts.get(slug);
    // Whatever goes wrong here, the whole build meets too, and reports.
    const site = await this.#draftSite(slug).catch(() => undefined);
    const warnings = withFrames(site?.diagnostics ?? [], this.#snapshot.repository.files);
    const result = site && { site, ...(await this.#problemsWith(warnings)), stale: false, rebuilt: false };
    this.#drafts.set(slug, result);
    if (site) this.#sites.set(slug, site);
    return result;
  }

  async #draftSite(slug: string): Promise<BookSite | undefined> {
    const survey = await this.survey();
    const [book, batch] = [survey?.repository.book(slug), this.#batches.get(slug)];
    if (!survey || !book || batch?.setting !== this.#settingOf(survey)) return undefined;
    const site = batch.served?.site;
    if (!(site instanceof BookSite)) return undefined;
    const changed = this.#changedSince(batch, survey);
    if (changed.some((id) => !survey.pages.get(id)?.source)) return undefined;
    const wanted = changed.length > 0 && pagesOfDraft(survey, book, changed);
    if (!wanted) return undefined;
    const baked = await bakeInMemory(
      survey,
      book,
      (id, language) => {
        const page = this.#page(survey, id, language);
        return wanted.has(id) || !survey.holders.get(id)?.includes(book) ? page : hollowed(page);
      },
      this.options,
    );
    return site.withDraft(
      baked,
      changed.flatMap((id) => survey.pages.get(id) ?? []),
    );
  }

  #changedSince({ pages }: Batch, survey: Survey): string[] {
    return [...pages].flatMap(([id, version]) => (this.#versionOfPage(survey, id) === version ? [] : id));
  }

  async #siteOf(survey: Survey, book: Book): Promise<PreviewSite> {
    let batch = await this.#batchOf(survey, book);
    const others = [];
    for (const other of batch.baked.linksOut ? linkedBooks(book, survey) : []) {
      others.push((await this.#batchOf(survey, other)).baked.forLinks);
    }
    const linked = JSON.stringify(others);
    if (batch.served?.linked === linked) return batch.served.site;
    if (batch.served) batch = await this.#bake(survey, book);
    // If taking it apart fails, the tree is of no use to a later try.
    this.#batches.delete(book.slug);
    batch.served = { site: await (originOf(book, survey) ? ancillarySite : BookSite.of)(batch.baked, others), linked };
    this.#batches.set(book.slug, batch);
    return batch.served.site;
  }

  async #batchOf(survey: Survey, book: Book): Promise<Batch> {
    const batch = this.#batches.get(book.slug);
    if (batch?.setting === this.#settingOf(survey) && this.#changedSince(batch, survey).length === 0) return batch;
    return this.#bake(survey, book);
  }

  async #bake(survey: Survey, book: Book): Promise<Batch> {
    const setting = this.#settingOf(survey);
    const pages = new Map<string, string>();
    const baked = await bakeInMemory(
      survey,
      book,
      (id, language) => {
        pages.set(id, this.#versionOfPage(survey, id));
        return this.#page(survey, id, language);
      },
      this.options,
    );
    const batch = { baked, setting, pages };
    this.#batches.set(book.slug, batch);
    return batch;
  }

  #page(survey: Survey, id: string, language: string): KeptPage {
    const [version, readable] = [this.#versionOfPage(survey, id), survey.pages.get(id)?.source !== undefined];
    return this.#pages.get(survey.repository, survey.judge, {
      id,
      language,
      version,
      readable: readable || !survey.pages.has(id),
    });
  }

  #versionOfPage({ pages, repository, judge }: Survey, id: string): string {
    const [page, known] = [pages.get(id), this.#pageVersions.get(id)];
    if (known !== undefined || !page) return known ?? "";
    // An edit of another page can break one of this page's links, or mend it.
    const deadEnds = page.links.map(({ target }) => judge(target, id));
    const version = versionOfPage(page, repository, (file) => this.versionOf(file)) + JSON.stringify(deadEnds);
    this.#pageVersions.set(id, version);
    return version;
  }

  /** The version of all that a book is made from besides pages and their files. */
  #settingOf({ repository: { files, books, roots }, lineup }: Survey): string {
    const folders = [STYLES_FOLDER, "cover", "fonts", roots.public].filter(
      (folder) => files.find(folder).kind === "folder",
    );
    const others = folders.flatMap((folder) => files.walk(folder)).filter(({ kind }) => kind === "file");
    const paths = [
      CONTAINER_FILE,
      PUBLICATION_FILE,
      ...books.map(({ file }) => file),
      ...others.map(({ path }) => path),
    ];
    const ancillaries = lineup.ancillaries.map(({ collection }) => collection);
    return [...paths.map((path) => `${path} ${this.versionOf(path)}`), ...ancillaries].join("\n");
  }
}

function samePlace(a: Diagnostic, b: Diagnostic): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}
