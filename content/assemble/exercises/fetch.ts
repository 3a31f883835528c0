import type { FetchedExercises } from "../../../schemas/hand-offs/exercises.ts";
import type { Sidecar } from "../../../schemas/hand-offs/sidecar.ts";
import type { Report } from "../../diagnostics/index.ts";
import type { Repository } from "../../source/repository/index.ts";
import { describeResource } from "../../source/resources/sidecar.ts";
import { type Position, positionOf } from "../../xml/index.ts";
import { mediaOf } from "./html.ts";
import { missingExercisePicture } from "./problems.ts";
import type { ExerciseService } from "./service.ts";

/** A book has thousands of exercises, and the service has other users. */
const REQUESTS_AT_ONCE = 4;

interface FetchOptions {
  service: ExerciseService;
  /** Takes each picture as it arrives. */
  keep(name: string, bytes: Uint8Array): void;
  report: Report;
}

/** Asks the service once for each exercise that a book embeds, and fetches each of their pictures once. */
export async function fetchExercises(
  repository: Repository,
  options: FetchOptions,
): Promise<{ exercises: FetchedExercises; sidecars: Map<string, Sidecar> }> {
  const { service, report } = options;
  const found = await fewAtATime([...queriesOf(repository)], async ([query, place]) => {
    const reply = await service.search(query);
    return { query, place, reply, addresses: reply.items.slice(0, 1).flatMap(mediaOf) };
  });
  const addresses = [...new Set(found.flatMap((each) => each.addresses))];
  const pictures = new Map(await fewAtATime(addresses, async (each) => [each, await picture(each, options)] as const));

  const exercises: FetchedExercises = {};
  const sidecars = new Map<string, Sidecar>();
  for (const { query, place, reply, addresses } of found) {
    const names = addresses.flatMap((address) => {
      const result = pictures.get(address) ?? { reason: "" };
      if ("sha1" in result) return [[address, sidecars.set(result.sha1, result) && result.sha1]];
      report(missingExercisePicture(place, { name: query, address: address.slice(0, 200), reason: result.reason }));
      return [];
    });
    exercises[query] = { url: service.urlOf(query), reply, pictures: Object.fromEntries(names) };
  }
  return { exercises, sidecars };
}

/** Each query, with the first link that asks for it. */
function queriesOf(repository: Repository): Map<string, Position | undefined> {
  const queries = new Map<string, Position | undefined>();
  for (const id of repository.booksByPage().keys()) {
    for (const { element, target } of repository.readPage(id).links) {
      const query = target.kind === "exercise" && `${target.by}:${target.name}`;
      if (query && !queries.has(query)) queries.set(query, positionOf(element));
    }
  }
  return queries;
}

async function picture(address: string, { service, keep }: FetchOptions): Promise<Sidecar | { reason: string }> {
  const file = await service.download(address);
  if ("reason" in file) return file;
  const sidecar = describeResource(file.name, file.bytes);
  // Its name may end in ".png" although the server has sent a page that says "not found".
  const usable = sidecar.width > 0 || /^(?:audio|video)\/|svg/.test(sidecar.mime_type);
  if (!usable) return { reason: "what its server sends is not a picture." };
  keep(sidecar.sha1, file.bytes);
  return sidecar;
}

/** The results are in the order of the items. After a failure no further item is started. */
async function fewAtATime<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    try {
      for (let index = next++; index < items.length; index = next++) results[index] = await work(items[index] as Item);
    } finally {
      next = items.length;
    }
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, worker));
  return results;
}
