import { type LinkTarget, type Repository, withScheme } from "../repository/index.ts";
import { faultOfUrl } from "../repository/urls.ts";
import type { Lineup } from "./index.ts";

/** Why a link or a file leads nowhere, and what a reader is shown of it. */
export interface DeadEnd {
  /** `absent` is no fault: the page exists, but is not in the lineup, so only the link's words stay. */
  kind: "link" | "picture" | "file" | "absent";
  name: string;
}

/** Tells of a link in the page `from` whether it leads nowhere. */
export type LinkJudge = (target: LinkTarget, from: string) => DeadEnd | undefined;

/**
 * Without `idsOf`, only links to pages that were left out are found: the authors' checks have refused any other.
 * With it, all are found that those checks call an error. It gives nothing for a page that cannot be read.
 */
export function linkJudge(
  source: Repository,
  { repository, leftOut }: Lineup,
  idsOf?: (page: string) => ReadonlyMap<string, unknown> | undefined,
): LinkJudge {
  let held: Map<string, unknown> | undefined;
  return (target, from) => {
    if (target.kind === "url") {
      return idsOf && faultOfUrl(withScheme(target.url)) ? { kind: "link", name: target.url } : undefined;
    }
    if (target.kind !== "page") return undefined;
    const { document = from, id } = target;
    if (document !== from && leftOut.has(document)) {
      return { kind: "absent", name: source.hasPage(document) ? source.readPage(document).title : document };
    }
    if (!idsOf) return undefined;
    held ??= repository.booksByPage();
    const isDead = held.has(document)
      ? id !== undefined && idsOf(document)?.has(id) === false
      : source.hasPage(document);
    return isDead ? { kind: "link", name: [target.document, id].filter(Boolean).join("#") } : undefined;
  };
}
