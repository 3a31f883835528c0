import { digestOf } from "../../support/digest.ts";
import type { Reuse } from "../../support/reuse.ts";
import type { LinkTarget } from "../source/repository/index.ts";
import { type FileReference, LINKS_AND_REFERENCES } from "../source/repository/references.ts";
import { pageWithMetadata, type Surroundings } from "../source/resources/sources.ts";

/** What the rest of the repository needs to know of a page. */
export interface PreparedPage {
  uuid: string;
  targets: LinkTarget[];
  /** The names of the resources that it uses. */
  uses: string[];
}

interface Questions {
  targets: LinkTarget[];
  files: Pick<FileReference, "written" | "role">[];
}

/** Writes a page as assembling reads it. That is done again only if it, or something that it names, has changed. */
export function preparePage(
  id: string,
  surroundings: Surroundings,
  { write, reuse }: { write(file: string, text: string): void; reuse: Reuse },
): PreparedPage {
  const { repository, resources, canonicalBook, judge } = surroundings;
  const file = repository.pageFile(id);
  const answersTo = ({ targets, files }: Questions): { uses: string[]; all: string } => {
    const found = files.map(({ written, role }) => {
      const { kind, path, suffix } = repository.findFile(file, written);
      const name = kind !== "file" ? undefined : role === "iframe" ? resources.addIframe(path) : resources.add(path);
      return { kind, path, suffix, name };
    });
    const all = digestOf(JSON.stringify([found, targets.map((target) => judge(target, id))]));
    return { uses: found.flatMap(({ name }) => name ?? []), all };
  };
  const key = [file, canonicalBook, repository.hasPage(id) && digestOf(repository.files.bytes(file))];
  const holds = (earlier: Questions & { answers: string }): boolean => answersTo(earlier).all === earlier.answers;
  return reuse<PreparedPage & Questions & { answers: string }>({ kind: "pages", name: id, key, holds }, () => {
    const page = repository.readPage(id, LINKS_AND_REFERENCES);
    write(file, pageWithMetadata(page, surroundings));
    const targets = page.links.map(({ target }) => target);
    const files = page.references.map(({ written, role }) => ({ written, role }));
    const { uses, all: answers } = answersTo({ targets, files });
    return { uuid: page.uuid, targets, files, uses, answers };
  });
}
