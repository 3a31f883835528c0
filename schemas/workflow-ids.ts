export function workflowId(build: string): string {
  return `build-${build}`;
}

export function notifyWorkflowId(build: string): string {
  return `notify-${build}`;
}

/** The places' workflows have a queue of their own, so that a command can serve them too. */
export function placeQueueOf(taskQueue: string): string {
  return `${taskQueue}.places`;
}

export function serviceQueueOf(placeQueue: string): string {
  return placeQueue.replace(/\.places$/, "");
}

/** The options with which a pull request's workflow is started, or told that there is news. */
export function reviewStart(taskQueue: string, pull: string) {
  return { workflowId: `review-${taskQueue}-${pull.slice(0, 32)}`, taskQueue, args: [pull], signal: "refresh" };
}
