import picomatch from "picomatch";
import type { Audience, BuildRecord, Forge, GitSource } from "../schemas/build.ts";
import type { Diagnostic } from "../schemas/diagnostic.ts";
import type { RepositoryConfig } from "../schemas/service-config.ts";
import { UsageError } from "../support/errors.ts";
import { checkGitUrl, expandRepository, locate, withoutCredentials } from "../support/sources.ts";

const API_PATHS = { github: "/api/v3", gitlab: "/api/v4", gitea: "/api/v1" };
const FILE_PATHS = { github: "blob", gitlab: "-/blob", gitea: "src/commit" };

/** `owner/name`, as its forge knows a repository. */
export function nameOf({ url, name }: Pick<RepositoryConfig, "url" | "name">): string {
  const { host, path } = locate(url);
  return name ?? (host ? path : path.split("/").slice(-2).join("/"));
}

export function shortRef(ref: string): string {
  return ref.replace(/^refs\/(heads|tags)\//, "");
}

/** The branch or tag of a build, also where it was asked for as the default branch. */
export function refOf({ request, commit }: BuildRecord): string {
  return shortRef(request.source.ref ?? commit?.branch ?? "");
}

/** A pattern is a glob over the short name or the whole one. `*` alone also matches names with a slash. */
export function matchesRef(patterns: readonly string[], ref: string): boolean {
  const globs = patterns.map((pattern) => pattern.replace(/^(refs\/\w+\/)?\*$/, "$1**"));
  return [ref, shortRef(ref)].some((name) => globs.includes(name) || picomatch.isMatch(name, globs, { dot: true }));
}

/** The place in the config, with `{ref}` filled in as one folder's name. */
export function placeFor(publish: string, ref: string | undefined): string {
  if (!publish.includes("{ref}")) return publish;
  if (!ref) throw new UsageError("The place to publish to depends on the ref, so name a ref.");
  return publish.replaceAll("{ref}", () => shortRef(ref).replaceAll("/", "~"));
}

/** The repositories of the config. Only they are trusted: they may be folders or private hosts, and get a token. */
export class Repositories {
  constructor(
    readonly all: readonly RepositoryConfig[],
    private readonly githubUrl: string,
  ) {}

  find(given: string): RepositoryConfig | undefined {
    const bare = (url: string): string => url.replace(/(\.git)?\/*$/, "");
    return this.all.find(({ url }) => bare(url) === bare(given)) ?? this.all.find((one) => nameOf(one) === given);
  }

  sourceOf({ url, tokenVariable }: RepositoryConfig, ref?: string): GitSource {
    return { kind: "git", url, ref, trusted: true, tokenVariable };
  }

  /** The source for what a caller named. */
  source(given: string, ref?: string): GitSource {
    const configured = this.find(given);
    if (configured) return this.sourceOf(configured, ref);
    const url = expandRepository(given, this.githubUrl);
    checkGitUrl(url, false);
    const { username, password, search } = new URL(url);
    if (username || password || search)
      throw new UsageError(
        "A git URL must not hold credentials or a query. List the repository in the config, with a tokenVariable.",
      );
    return { kind: "git", url: withoutCredentials(url), ref };
  }

  /** Where the commit status goes. Nothing of it comes from a delivery, since the token is sent there. */
  statusTarget(repository: RepositoryConfig, forge: Forge): Audience["status"] {
    const { host, origin } = locate(repository.url);
    const usual = host === "github.com" ? "https://api.github.com" : origin && origin + API_PATHS[forge];
    const apiUrl = repository.apiUrl?.replace(/\/$/, "") ?? usual;
    return repository.tokenVariable && apiUrl ? { forge, apiUrl, repository: nameOf(repository) } : undefined;
  }

  /** A short name for what a build is of. */
  label({ request: { source } }: BuildRecord): string {
    if (source.kind === "tree") return source.name.split("/").at(-1) || source.name;
    return nameOf(this.find(source.url) ?? source) || source.url;
  }

  /** The address of a build's commit at its forge, or of a line in it. */
  linkTo(record: BuildRecord, place?: Pick<Diagnostic, "file" | "line">): string | undefined {
    const { source } = record.request;
    const commit = record.commit?.commit ?? source.commit;
    if (source.kind !== "git" || !commit) return undefined;
    const configured = this.find(source.url);
    const { host, origin, path } = locate(source.url);
    const base = configured?.webUrl?.replace(/\/$/, "") ?? (origin && `${origin}/${path}`);
    if (!base) return undefined;
    const forge =
      configured?.forge ??
      forgeNamedIn(record.trigger) ??
      record.audience?.status?.forge ??
      forgeNamedIn(host) ??
      "github";
    if (!place?.file) return `${base}/${forge === "gitlab" ? "-/" : ""}commit/${commit}`;
    const file = place.file.split("/").map(encodeURIComponent).join("/");
    return `${base}/${FILE_PATHS[forge]}/${commit}/${file}${place.line ? `#L${place.line}` : ""}`;
  }
}

function forgeNamedIn(text: string): Forge | undefined {
  if (/gitea|forgejo|codeberg/.test(text)) return "gitea";
  return (["gitlab", "github"] as const).find((forge) => text.includes(forge));
}
