import { Ajv } from "ajv";
import type { Config } from "../schemas/config.ts";
import { type ApprovedEntry, ApprovedList, CorgiList } from "../schemas/service-config.ts";
import { guardedRequest } from "../support/network.ts";

type Approved = NonNullable<Config["approved"]>;

/** The approved books: those of the config, and those that its URL serves, in Nisaba's form or in CORGI's. */
export async function readList(approved: Approved): Promise<ApprovedEntry[]> {
  const { list = [], url } = approved;
  if (!url) return list;
  const where = `The approved list at ${new URL(url).host}`;
  // The address is the operator's own choice. The repositories in the list are not.
  const { status, body } = await guardedRequest(url, { allowPrivateHosts: ["*"], maxBytes: 20_000_000 });
  if (status !== 200) throw new Error(`${where} answered ${status}.`);
  let fetched: unknown;
  try {
    fetched = JSON.parse(new TextDecoder().decode(body));
  } catch {
    throw new Error(`${where} is not JSON.`);
  }
  const ajv = new Ajv();
  if (Array.isArray(fetched) && fetched.some((item) => item?.repository_name !== undefined)) {
    if (ajv.validate<CorgiList>(CorgiList, fetched)) return [...list, ...fromCorgi(fetched, approved)];
  } else if (ajv.validate<ApprovedEntry[]>(ApprovedList, fetched)) {
    return [...list, ...fetched.map(({ repository, commit, books }) => ({ repository, commit, books }))];
  }
  throw new Error(`${where} is wrong: ${ajv.errorsText(ajv.errors, { dataVar: "list" })}.`);
}

/** An entry for each repository and commit. A book that needs a later code version waits for it. */
function fromCorgi(items: CorgiList, { owner = "openstax", archive }: Approved): ApprovedEntry[] {
  const entries = new Map<string, ApprovedEntry>();
  for (const { repository_name: name, commit_sha: commit, slug, code_version: needed = "" } of items) {
    if (archive && needed > archive.codeVersion) continue;
    const repository = name.includes("/") ? name : `${owner}/${name}`;
    const books = [...new Set([...(entries.get(`${repository} ${commit}`)?.books ?? []), slug])].sort();
    entries.set(`${repository} ${commit}`, { repository, commit, books, wholeRepository: true });
  }
  return [...entries.values()];
}
