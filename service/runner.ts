import type { Catalogue } from "../activities/images/catalogue.ts";
import type { DockerRunner } from "../activities/runners/docker.ts";
import { ProcessRunner } from "../activities/runners/process.ts";
import type { Runner } from "../activities/runners/runner.ts";
import { messageOf } from "../support/errors.ts";
import type { Settings } from "./settings.ts";

export async function connectDocker(
  catalogue: Catalogue,
  settings: Settings,
): Promise<{ runner: DockerRunner; description: string }> {
  const { DockerRunner } = await import("../activities/runners/docker.ts");
  try {
    const runner = new DockerRunner(catalogue, settings.docker);
    return { runner, description: await runner.connect() };
  } catch (error) {
    const advice = "Start one, set DOCKER_HOST, or use --runner process, which does not isolate the steps.";
    throw new Error(`No Docker engine answers (${messageOf(error)}). ${advice}`, { cause: error });
  }
}

/** The runner that the settings ask for. With none it is Docker, or, where `mayFallBack`, processes if no engine answers. */
export async function chooseRunner(
  catalogue: Catalogue,
  settings: Settings,
  { mayFallBack }: { mayFallBack: boolean },
): Promise<{ runner: Runner; description: string }> {
  if (settings.runner === "process") return { runner: new ProcessRunner(catalogue), description: "the process runner" };
  try {
    const { runner, description } = await connectDocker(catalogue, settings);
    return { runner, description: `the docker runner (${description})` };
  } catch (error) {
    if (settings.runner || !mayFallBack) throw error;
    return { runner: new ProcessRunner(catalogue), description: "the process runner, as no Docker engine answers" };
  }
}
