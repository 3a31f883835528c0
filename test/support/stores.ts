import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { type TestContext, vi } from "vitest";
import { snapshot } from "../../cli/build/snapshot.ts";
import { newPinOwner, type PinOwner } from "../../store/artifacts.ts";
import { openStore, type Store } from "../../store/index.ts";
import { tempFolder } from "./folders.ts";
import { need } from "./needs.ts";
import { BUCKET, s3Environment } from "./services/s3.ts";

export const STORE_KINDS = ["folder", "S3"] as const;

/** Sets variables of this process for the length of a test. */
export function useEnvironment(context: TestContext, env: Record<string, string | undefined>) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  context.onTestFinished(() => void vi.unstubAllEnvs());
}

/** An empty store. Each call of the result opens it as another machine would, with a blob cache of its own. */
export function newStore(
  context: TestContext,
  kind: (typeof STORE_KINDS)[number],
  endpoint = process.env.NISABA_TEST_S3,
) {
  if (kind === "S3") useEnvironment(context, s3Environment(need(context, "S3", endpoint)));
  const store = kind === "S3" ? `s3://${BUCKET}/${randomUUID()}` : tempFolder();
  return () => openStore({ store, home: tempFolder() }, "writing");
}

export async function saveFiles({ artifacts }: Store, files: Record<string, string>, pinOwner?: PinOwner) {
  const folder = tempFolder(files);
  const places = new Map(Object.keys(files).map((file) => [file, join(folder, file)]));
  return artifacts.save(await snapshot(artifacts.cache, places), pinOwner);
}

export async function keysIn({ objects }: Store, folder: string) {
  const keys: string[] = [];
  for await (const { key } of objects.list(folder)) keys.push(key);
  return keys.sort();
}

export async function addBuild(
  store: Store,
  id: string,
  finishedAt: string | undefined,
  files: Record<string, string>,
) {
  const output = await saveFiles(store, files, newPinOwner(id));
  const step = { key: "fetch", name: "fetch", book: null, needs: [], status: "completed", output };
  const request = { source: { kind: "git", url: "https://forge.example/a.git" }, formats: ["web"] };
  // A running build's record does not know its outputs yet.
  const state = finishedAt ? { status: "completed", finishedAt, steps: [step] } : { status: "running", steps: [] };
  await store.builds.save({
    formatVersion: 1,
    id,
    trigger: "api",
    createdAt: "2024-01-01T00:00:00Z",
    request,
    ...state,
  });
  await store.builds.saveLog(id, "fetch", "a line");
  return output;
}
