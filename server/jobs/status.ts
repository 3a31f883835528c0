import type { BuildRecord } from "../../schemas/build.ts";

export interface Message {
  timestamp: string;
  message: string;
  type: "Waiting" | "Building" | "Done" | "Failed";
}

export interface JobStatus {
  "tasks-completed": number;
  "tasks-total": number;
  messages: Message[];
  "last-modified": string;
}

function stepMessages({ steps }: BuildRecord): Message[] {
  const messages = steps.flatMap(({ key, status, startedAt, finishedAt }): Message[] => [
    ...(startedAt ? [{ timestamp: startedAt, message: `${key} began.`, type: "Building" as const }] : []),
    ...(finishedAt ? [{ timestamp: finishedAt, message: `${key}: ${status}.`, type: "Building" as const }] : []),
  ]);
  return messages.sort((a, b) => a.timestamp.localeCompare(b.timestamp));
}

export function errorOf({ failure, status }: BuildRecord): string {
  return status === "cancelled" ? "The job was cancelled." : (failure?.message ?? "");
}

/** A build as the older service told of a job. `results` are the addresses of what it made. */
export function jobStatus(record: BuildRecord, results: string[] = []): JobStatus {
  const { status, steps, createdAt, finishedAt, job } = record;
  const waiting = [...(job?.notes ?? []), "The job is queued."];
  const messages = [
    ...waiting.map((message): Message => ({ timestamp: createdAt, message, type: "Waiting" })),
    ...stepMessages(record),
  ];
  if (finishedAt && status === "completed")
    messages.push({ timestamp: finishedAt, message: ["The job is done.", ...results].join(" "), type: "Done" });
  else if (finishedAt) messages.push({ timestamp: finishedAt, message: errorOf(record), type: "Failed" });
  return {
    "tasks-completed": steps.filter((step) => step.status === "completed").length,
    "tasks-total": steps.length,
    messages,
    "last-modified": messages.at(-1)?.timestamp ?? createdAt,
  };
}
