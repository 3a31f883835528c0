import { condition, continueAsNew, defineQuery, defineSignal, setHandler, workflowInfo } from "@temporalio/workflow";
import { isOlder, type Revision } from "../schemas/revisions.ts";

/** A push, and the id of its build. Ids sort by the time of arrival. */
export interface RankedPush {
  id: string;
  push: Revision;
}

export interface Rank {
  supersedes: string[];
  supersededBy?: string;
}

const pushSignal = defineSignal<[RankedPush]>("push");
const rankQuery = defineQuery<Rank, [id: string]>("rank");

const PUSHES_REMEMBERED = 50;
/** No build runs for longer. */
const QUIET = "24h";

/** A push supersedes one that arrived before it, unless its commit is the older one, as when deliveries overtake each other. */
export function rank(pushes: readonly RankedPush[], id: string): Rank {
  const own = pushes.find((one) => one.id === id)?.push;
  const others = pushes.toSorted((a, b) => (a.id < b.id ? 1 : -1));
  const newer = own && others.find((other) => other.id > id && !isOlder(other.push, own));
  if (!own || newer) return { supersedes: [], supersededBy: newer?.id };
  return { supersedes: others.filter((other) => other.id < id && !isOlder(own, other.push)).map((other) => other.id) };
}

/** Keeps the recent pushes to one branch or tag, and tells each build where it stands among them. */
export async function ref(pushes: RankedPush[] = []): Promise<void> {
  let arrived = false;
  setHandler(pushSignal, (entry) => {
    arrived = true;
    if (!pushes.some(({ id }) => id === entry.id) && pushes.push(entry) > PUSHES_REMEMBERED) pushes.shift();
  });
  setHandler(rankQuery, (id) => rank(pushes, id));
  while (await condition(() => arrived, QUIET)) {
    arrived = false;
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof ref>(pushes);
  }
}
