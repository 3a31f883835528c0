import type { V1ContainerStatus, V1Pod } from "@kubernetes/client-node";
import { StepFailure } from "../../step/failure.ts";
import { STEP } from "./pod.ts";

/** The kubelet passes on the registry's answer only as text. */
const PULL_REFUSED = /not found|unknown|unauthori[sz]ed|authori[sz]ation failed|denied|forbidden|no basic auth/i;
const PULL_ADVICE = "Check kubernetes.pullSecrets, and that `nisaba images push` has been run with this version.";

function containersOf({ status }: V1Pod): V1ContainerStatus[] {
  return [...(status?.initContainerStatuses ?? []), ...(status?.containerStatuses ?? [])];
}

export function stateOf(pod: V1Pod, container: string): NonNullable<V1ContainerStatus["state"]> {
  return containersOf(pod).find(({ name }) => name === container)?.state ?? {};
}

/** The scheduler's reason, for as long as it finds no node for the pod. */
export function whyUnscheduled({ status }: V1Pod): string | undefined {
  const refused = status?.conditions?.find(({ type, status }) => type === "PodScheduled" && status === "False");
  return refused && (refused.message ?? refused.reason ?? "No node fits.");
}

/** Why the pod will never finish its step. How the step's own container ended is for the step to say. */
export function faultOf(pod: V1Pod): StepFailure | undefined {
  const { metadata, status } = pod;
  const machinery = (what: string): StepFailure =>
    new StepFailure("Machinery", `The step's pod ${metadata?.name} ${what}`.trim());
  const disruption = status?.conditions?.find(({ type, status }) => type === "DisruptionTarget" && status === "True");
  if (disruption || status?.reason === "Evicted")
    return machinery(`was evicted. ${disruption?.message ?? status?.message ?? ""}`);
  if (metadata?.deletionTimestamp) return machinery("was deleted.");
  if (status?.reason === "DeadlineExceeded") return machinery("passed its deadline.");
  if (status?.phase === "Failed" && status.reason) return machinery(`was stopped by its node. ${status.message ?? ""}`);
  for (const { name, image, state: { waiting, terminated } = {} } of containersOf(pod)) {
    const { reason = "", message = "" } = waiting ?? terminated ?? {};
    if (waiting && /Image/.test(reason)) {
      const hopeless = /^(InvalidImageName|ErrImageNeverPull)$/.test(reason) || PULL_REFUSED.test(message);
      const text = `The image ${image} cannot be pulled: ${message || reason}`;
      return hopeless ? new StepFailure("Refused", `${text}. ${PULL_ADVICE}`) : new StepFailure("Machinery", text);
    }
    if (/^(Create\w+Error|RunContainerError|StartError)$/.test(reason))
      return machinery(`could not start its container "${name}": ${message}`);
    if (name === STEP || !terminated?.exitCode) continue;
    const cause = reason === "OOMKilled" ? "It ran out of memory." : message.trim().slice(-500);
    return machinery(`lost the container that moves its files, with status ${terminated.exitCode}. ${cause}`);
  }
  return undefined;
}
