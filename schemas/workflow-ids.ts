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
