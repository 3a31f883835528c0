import type { Catalogue } from "../activities/images/catalogue.ts";
import type { DockerLauncher } from "../activities/runners/docker.ts";
import { LocalRunner } from "../activities/runners/local.ts";
import { ProcessLauncher } from "../activities/runners/process.ts";
import type { Runner } from "../activities/runners/runner.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import type { Settings } from "./settings.ts";

export async function connectDocker(
  catalogue: Catalogue,
  settings: Settings,
): Promise<{ launcher: DockerLauncher; description: string }> {
  const { DockerLauncher } = await import("../activities/runners/docker.ts");
  try {
    const launcher = new DockerLauncher(catalogue, settings.docker);
    return { launcher, description: await launcher.connect() };
  } catch (error) {
    const advice = "Start one, set DOCKER_HOST, or use --runner process, which does not isolate the steps.";
    throw new Error(`No Docker engine answers (${messageOf(error)}). ${advice}`, { cause: error });
  }
}

async function connectKubernetes(
  catalogue: Catalogue,
  { kubernetes, docker, store }: Settings,
): Promise<{ runner: Runner; description: string }> {
  const { registry } = kubernetes;
  if (!registry)
    throw new UsageError(
      "The kubernetes runner needs kubernetes.registry or NISABA_REGISTRY: the place that `nisaba images push` was given.",
    );
  if (!store.startsWith("s3://"))
    throw new UsageError(`The kubernetes runner needs a store on S3, since a pod cannot read the folder ${store}.`);
  const { KubernetesRunner } = await import("../activities/runners/kubernetes/runner.ts");
  const runner = new KubernetesRunner(catalogue, { ...kubernetes, registry, store, baseImage: docker.baseImage });
  return { runner, description: `the kubernetes runner (${await runner.connect()})` };
}

export function processRunner(catalogue: Catalogue, { home }: Settings): Runner {
  return new LocalRunner(new ProcessLauncher(catalogue), home);
}

/** The runner that the settings ask for. With none it is Docker, or, where `mayFallBack`, processes if no engine answers. */
export async function chooseRunner(
  catalogue: Catalogue,
  settings: Settings,
  { mayFallBack }: { mayFallBack: boolean },
): Promise<{ runner: Runner; description: string }> {
  if (settings.runner === "process")
    return { runner: processRunner(catalogue, settings), description: "the process runner" };
  if (settings.runner === "kubernetes") return connectKubernetes(catalogue, settings);
  try {
    const { launcher, description } = await connectDocker(catalogue, settings);
    return { runner: new LocalRunner(launcher, settings.home), description: `the docker runner (${description})` };
  } catch (error) {
    if (settings.runner || !mayFallBack) throw error;
    return {
      runner: processRunner(catalogue, settings),
      description: "the process runner, as no Docker engine answers",
    };
  }
}
