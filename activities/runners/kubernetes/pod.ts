import type { V1Container, V1Pod } from "@kubernetes/client-node";
import type { KubernetesConfig, StepConfig } from "../../../schemas/config.ts";
import { processName } from "../../../support/processes.ts";
import { networkVariables, stepEnvironment } from "../launcher.ts";
import type { ProcessSpec } from "../runner.ts";
import { STEP_FOLDER, WORK } from "./files/orders.ts";

export interface KubernetesSettings extends KubernetesConfig {
  registry: string;
  store: string;
  baseImage?: string;
  /** For the steps that the config gives a node selector or tolerations of their own. */
  steps?: Record<string, Pick<StepConfig, "nodeSelector" | "tolerations">>;
  /** The worker's own pod, with which the cluster then deletes the steps' pods. */
  workerPod?: { name: string; uid: string; namespace?: string };
}

export const STEP_PODS = "app.kubernetes.io/name=nisaba-step";
export const WORKER_ANNOTATION = "nisaba/worker";
/** The step's own container, the one that moves its files, and that one's forerunner for an image of the user's. */
export const [STEP, FILES, STAGE] = ["step", "files", "stage"] as const;

/** What a pod may spend beside its step: pulling images, waiting for its turn, and moving files. */
export const SPARE_SECONDS = 900;
const NOBODY = 65534;

/** A name or a label takes few characters, and a book's slug may have any. */
function plain(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 50)
    .replace(/^-|-$/g, "");
}

function container(name: string, image: string, own: Partial<V1Container>): V1Container {
  return {
    name,
    image,
    // The worker holds each container's input open. When it dies, the input ends, and the container with it.
    stdin: true,
    stdinOnce: true,
    terminationMessagePolicy: "FallbackToLogsOnError",
    securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ["ALL"] } },
    ...own,
  };
}

function stepContainer(spec: ProcessSpec, image: string, { cpu = 0.5 }: KubernetesSettings): V1Container {
  const memory = `${spec.memoryMb}Mi`;
  const env = { HOME: "/tmp", NISABA_STEP_DIR: "/step", ...stepEnvironment(spec), ...networkVariables(spec, "/step") };
  // Kubernetes would read $(NAME) as a variable.
  const literal = (text: string): string => text.replaceAll("$", () => "$$");
  return container(STEP, image, {
    args: spec.custom?.command?.map(literal),
    env: Object.entries(env).map(([name, value]) => ({ name, value: literal(value) })),
    resources: { requests: { memory, cpu: `${Math.ceil(cpu * 1000)}m` }, limits: { memory } },
    volumeMounts: [
      { name: "work", subPath: `${STEP_FOLDER}/in`, mountPath: "/step/in", readOnly: true },
      { name: "work", subPath: `${STEP_FOLDER}/out`, mountPath: "/step/out" },
      { name: "tmp", mountPath: "/tmp" },
    ],
  });
}

function filesContainer(name: string, image: string, { storeSecret }: KubernetesSettings): V1Container {
  return container(name, image, {
    envFrom: storeSecret ? [{ secretRef: { name: storeSecret } }] : undefined,
    resources: { requests: { memory: "128Mi", cpu: "50m" }, limits: { memory: "1Gi" } },
    volumeMounts: [{ name: "work", mountPath: WORK }],
  });
}

/** A step's pod. It passes the Pod Security Standard `restricted`, and holds no secret. */
export function stepPod(
  spec: ProcessSpec,
  images: { step: string; files: string },
  settings: KubernetesSettings & { namespace: string },
): V1Pod {
  const { workerPod, namespace } = settings;
  const own = settings.steps?.[spec.name];
  const [label = "", value = ""] = STEP_PODS.split("=");
  return {
    metadata: {
      generateName: `nisaba-${plain(spec.key)}-`,
      labels: {
        [label]: value,
        "nisaba/network": spec.network ? "open" : "closed",
        "nisaba/build": plain(spec.build),
        "nisaba/step": plain(spec.name),
      },
      annotations: { [WORKER_ANNOTATION]: processName(), "nisaba/step": spec.key },
      // An owner in another namespace would count as gone.
      ownerReferences:
        workerPod?.namespace === namespace
          ? [{ apiVersion: "v1", kind: "Pod", name: workerPod.name, uid: workerPod.uid }]
          : undefined,
    },
    spec: {
      restartPolicy: "Never",
      activeDeadlineSeconds: (spec.timeoutSeconds ?? 0) + SPARE_SECONDS,
      terminationGracePeriodSeconds: 1,
      automountServiceAccountToken: false,
      enableServiceLinks: false,
      imagePullSecrets: settings.pullSecrets?.map((name) => ({ name })),
      nodeSelector: { ...settings.nodeSelector, ...own?.nodeSelector },
      tolerations: [...(settings.tolerations ?? []), ...(own?.tolerations ?? [])],
      securityContext: {
        runAsNonRoot: true,
        runAsUser: NOBODY,
        runAsGroup: NOBODY,
        seccompProfile: { type: "RuntimeDefault" },
      },
      // Another image knows nothing of the word to begin, so it starts only when its inputs are there.
      initContainers: spec.custom?.image ? [filesContainer(STAGE, images.files, settings)] : undefined,
      containers: [filesContainer(FILES, images.files, settings), stepContainer(spec, images.step, settings)],
      volumes: ["work", "tmp"].map((name) => ({ name, emptyDir: {} })),
    },
  };
}
