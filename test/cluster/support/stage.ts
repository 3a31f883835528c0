import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { Catalogue } from "../../../activities/images/catalogue.ts";
import { Images } from "../../../activities/images/images.ts";
import { FAIR_QUEUES } from "../../../service/temporal/dev-server.ts";
import { nisaba } from "../../support/cli.ts";
import { tempFolder } from "../../support/folders.ts";
import { dockerAt } from "../../support/services/docker.ts";
import { s3Environment, startS3, untilWarm } from "../../support/services/s3.ts";
import { startTemporal } from "../../support/services/temporal.ts";
import { kubectl, Namespace } from "./kubectl.ts";
import { forwarder, showToEngine, startRegistry } from "./registry.ts";

export const PULL_SECRET = "registry";

/** What stands around the cluster: Temporal, S3, and a registry that has the steps' images. */
export interface Stage {
  /** This machine's address, as pods reach it. */
  host: string;
  registry: string;
  logins: string;
  /** An image in the engine that has Node and git. */
  nodeImage: string;
  /** With which a command or a pod reaches Temporal and S3. */
  env: Record<string, string>;
}

/** The registry is on loopback, so the cluster's node must be this machine. */
async function nodeAddress(): Promise<string> {
  const path = '{.items[*].status.addresses[?(@.type=="InternalIP")].address}';
  const nodes = (await kubectl(["get", "nodes", "--output", `jsonpath=${path}`])).split(" ");
  const own = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  const found = nodes.find((node) => own.some(({ address }) => address === node));
  if (!found) throw new Error(`The cluster's node must be this machine, but it is at ${nodes.join(", ")}.`);
  return found;
}

/** Offers a server on loopback at the node's address too, and returns that `HOST:PORT`. */
export async function showToPods(host: string, address: string): Promise<string> {
  const port = Number(address.split(":").at(-1));
  await once(forwarder({ host: "127.0.0.1", port, noDelay: true }).listen(port, host).unref(), "listening");
  return `${host}:${port}`;
}

export async function openStage(): Promise<{ stage: Stage; close(): Promise<void> }> {
  const host = await nodeAddress();
  const closers: (() => Promise<unknown>)[] = [];
  const close = async (): Promise<void> => void (await Promise.all(closers.map((one) => one())));
  const kept = <Service extends { daemon: { stop(): Promise<void> } }>(service: Service): Service => {
    closers.push(() => service.daemon.stop());
    return service;
  };
  try {
    const temporal = kept(await startTemporal(FAIR_QUEUES));
    const TEMPORAL_ADDRESS = await showToPods(host, temporal.address);
    const s3 = kept(await startS3(host));
    const { address, port, logins, dockerConfig } = kept(await startRegistry());
    const docker = dockerAt(process.env.DOCKER_HOST ?? "");
    const nodeImage = await new Images(docker, new Catalogue(), { mayPull: false }).ensure("fetch");
    closers.push(await showToEngine(docker, nodeImage, port));
    const registry = `${address}/nisaba`;
    const env = { DOCKER_CONFIG: dockerConfig, NISABA_DOWNLOADS: "mirrors" };
    const pushed = await nisaba(["images", "push", registry], { cwd: tempFolder(), env });
    if (pushed.status !== 0) throw new Error(pushed.stderr);
    await untilWarm(s3.endpoint);
    const reach = { ...s3Environment(s3.endpoint), AWS_EC2_METADATA_DISABLED: "true", TEMPORAL_ADDRESS };
    return { stage: { host, registry, logins, nodeImage, env: reach }, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** A namespace that has the registry's login as the Secret `PULL_SECRET`. */
export async function openNamespace({ logins }: Stage, enforced = "restricted"): Promise<Namespace> {
  const namespace = new Namespace();
  const labels = { "pod-security.kubernetes.io/enforce": enforced };
  await namespace.apply({ apiVersion: "v1", kind: "Namespace", metadata: { name: namespace.name, labels } });
  await namespace.secret(PULL_SECRET, { ".dockerconfigjson": logins }, "kubernetes.io/dockerconfigjson");
  await namespace.kubectl("wait", "--for=create", "serviceaccount/default");
  return namespace;
}
