import type { Publication } from "../schemas/build.ts";
import type { PlaceConfig, RepositoryConfig } from "../schemas/service-config.ts";
import { UsageError } from "../support/errors.ts";
import { matchesRef, nameOf, placeFor, shortRef } from "./repositories.ts";
import { DEFAULT_FORMATS } from "./requests.ts";

/** A place of the config. `to` is a whole path or an `s3://` address, which may hold `{ref}`. */
export interface Place extends PlaceConfig {
  /** Its key under `places`, or else how the config wrote it. */
  name: string;
  preview?: boolean;
}

const USUAL_BRANCHES = ["main", "master"];

/** Whether a ref goes to the repository's `publish` place. `ref` is a whole name. */
export function isLiveRef(
  { publish, publishRefs, refs }: RepositoryConfig,
  ref: string,
  defaultBranch: string | undefined,
): boolean {
  if (publishRefs) return matchesRef(publishRefs, ref);
  if (publish?.includes("{ref}")) return true;
  const defaults = (defaultBranch ? [defaultBranch] : USUAL_BRANCHES).map((branch) => `refs/heads/${branch}`);
  if (!refs) return defaults.includes(ref);
  // Where the default branch is built among others, a draft must not replace the book.
  const yieldsToDefault = !ref.startsWith("refs/tags/") && defaults.some((branch) => matchesRef(refs, branch));
  return yieldsToDefault ? defaults.includes(ref) : matchesRef(refs, ref);
}

/** The places that the config publishes to. */
export class Places {
  constructor(readonly all: readonly Place[]) {}

  /** The place of the config that an address belongs to, with the ref that it is for. */
  at(location: string): (Place & { ref?: string }) | undefined {
    for (const place of this.all) {
      const pattern = place.to
        .split("{ref}")
        .map((part) => part.replace(/[^\w]/g, "\\$&"))
        .join("([^/]+)");
      const found = new RegExp(`^${pattern}$`).exec(location);
      if (found) return { ...place, ref: found[1] };
    }
    return undefined;
  }

  nameOf(location: string): string {
    const { name = location, to = "", ref } = this.at(location) ?? {};
    return ref && !name.includes("{ref}") && to ? `${name}:${ref}` : name.replaceAll("{ref}", () => ref ?? "");
  }

  /** Where readers find a book's site there, if the config says. */
  siteUrl(location: string, book: string): string | undefined {
    const { url, ref = "" } = this.at(location) ?? {};
    return (
      url &&
      `${url.replaceAll("{ref}", encodeURIComponent(ref)).replace(/\/+$/, "")}/site/${encodeURIComponent(book)}/index.html`
    );
  }

  /** The address that a person means by a name, by `NAME:REF`, or by an address. `known` are places that hold releases. */
  resolve(given: string, known: readonly string[]): string {
    const locations = [...this.all.map(({ to }) => to).filter((to) => !to.includes("{ref}")), ...known];
    const found = locations.find((location) =>
      [location, this.nameOf(location)].includes(given.replace(/(?<=.)\/+$/, "")),
    );
    if (found) return found;
    const names = [...new Set(locations.map((location) => this.nameOf(location)))];
    throw new UsageError(`There is no place "${given}". The places are: ${names.join(", ") || "none"}.`);
  }

  /** How a build of a ref is published to one of a repository's places. */
  publication(
    repository: RepositoryConfig,
    kind: "publish" | "preview",
    ref: string | undefined,
  ): Publication | undefined {
    const template = repository[kind];
    if (!template) return undefined;
    const { approval, archive = repository.archive } = this.all.find(({ to }) => to === template) ?? {};
    const preview = kind === "preview" || undefined;
    const keepFormats = repository.formats ?? DEFAULT_FORMATS;
    return {
      to: placeFor(template, ref),
      archive,
      approval: preview ? undefined : approval,
      preview,
      keepFormats,
      askedAt: new Date().toISOString(),
    };
  }
}

/** Says where a config lets several branches share one place, and what then happens. */
export function sharedPlaceWarning(repository: RepositoryConfig): string | undefined {
  const { publish, publishRefs, refs } = repository;
  const branches = (publishRefs ?? refs ?? []).filter((pattern) => !pattern.startsWith("refs/tags/"));
  if (!publish || publish.includes("{ref}") || (branches.length < 2 && !/[*?{]/.test(branches.join())))
    return undefined;
  const only = !publishRefs && USUAL_BRANCHES.some((branch) => matchesRef(branches, `refs/heads/${branch}`));
  const result = only
    ? "Only the default branch is published there"
    : "The newest commit of any of them replaces the book";
  const way = "Name one branch in publishRefs, put {ref} into the place, or add a preview place";
  return `The branches ${branches.map(shortRef).join(", ")} of ${nameOf(repository)} share one place. ${result}. ${way}.`;
}
