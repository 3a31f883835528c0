export function workflowId(build: string): string {
  return `build-${build}`;
}

export function notifyWorkflowId(build: string): string {
  return `notify-${build}`;
}
