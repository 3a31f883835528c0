export const RUNNERS = ["docker", "kubernetes", "process"] as const;
export type RunnerName = (typeof RUNNERS)[number];
