import { EventEmitter, once } from "node:events";
import type { WorkerTuner } from "@temporalio/worker";
import type { Health } from "./health.ts";

/** Temporal asks for a slot before it asks the server for a step, so a worker without slots is given none. */
export function slotsWhileWell(slots: number, health: Health): WorkerTuner {
  const releases = new EventEmitter().setMaxListeners(0);
  let free = slots;
  const take = (): object | null => (health.problem || free === 0 ? null : { slot: free-- });
  const unused = { type: "fixed-size", numSlots: 2 } as const;
  return {
    workflowTaskSlotSupplier: unused,
    localActivityTaskSlotSupplier: unused,
    nexusTaskSlotSupplier: unused,
    activityTaskSlotSupplier: {
      type: "custom",
      async reserveSlot(_context, signal) {
        for (;;) {
          const permit = take();
          if (permit) return permit;
          await (health.problem ? health.untilWell(signal) : once(releases, "release", { signal }));
        }
      },
      tryReserveSlot: take,
      markSlotUsed() {},
      releaseSlot() {
        free++;
        releases.emit("release");
      },
    },
  };
}
