import {
  condition,
  continueAsNew,
  defineSignal,
  getExternalWorkflowHandle,
  setHandler,
  workflowInfo,
} from "@temporalio/workflow";
import { isOlder, type Revision } from "../schemas/revisions.ts";
import { workflowId } from "../schemas/workflow-ids.ts";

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
export const rankSignal = defineSignal<[Rank]>("rank");

const PUSHES_REMEMBERED = 50;
/** No build runs for longer. */
const QUIET = "24h";

/** A push supersedes one that arrived before it, unless its commit is the older one, as when deliveries overtake each other. */
export function rank(others: readonly RankedPush[], { id, push }: RankedPush): Rank {
  const newer = others.find((other) => other.id > id && !isOlder(other.push, push));
  if (newer) return { supersedes: [], supersededBy: newer.id };
  return { supersedes: others.filter((other) => other.id < id && !isOlder(push, other.push)).map((other) => other.id) };
}

/** Keeps the pushes to one branch or tag that nothing has superseded, and tells each new build where it stands among them. */
export async function ref(standing: RankedPush[] = []): Promise<void> {
  const arrived: RankedPush[] = [];
  setHandler(pushSignal, (entry) => void arrived.push(entry));
  let pushes = standing;
  // The timer can end in the same moment as a push arrives.
  while ((await condition(() => arrived.length > 0, QUIET)) || arrived.length > 0) {
    const answers = arrived.splice(0).map((entry) => {
      const verdict = rank(pushes, entry);
      const others = pushes.filter(({ id }) => id !== entry.id && !verdict.supersedes.includes(id));
      if (!verdict.supersededBy) pushes = [...others, entry].slice(-PUSHES_REMEMBERED);
      return getExternalWorkflowHandle(workflowId(entry.id)).signal(rankSignal, verdict);
    });
    // A build may have ended in the meantime.
    await Promise.allSettled(answers);
    if (arrived.length === 0 && workflowInfo().continueAsNewSuggested) await continueAsNew<typeof ref>(pushes);
  }
}
