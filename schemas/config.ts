import { type Static, Type } from "@sinclair/typebox";
import { oneOf } from "./build.ts";
import { Count, Megabytes, Name, section, Text, Texts, WebAddress } from "./config-parts.ts";
import { RUNNERS } from "./runners.ts";
import { SERVICE_KEYS } from "./service-config.ts";

const { Optional } = Type;

const Labels = Type.Record(Type.String(), Type.String());
const Tolerations = Type.Array(
  section({
    key: Optional(Type.String()),
    operator: Optional(oneOf("Equal", "Exists")),
    value: Optional(Type.String()),
    effect: Optional(oneOf("NoSchedule", "PreferNoSchedule", "NoExecute")),
    tolerationSeconds: Optional(Type.Integer()),
  }),
);

/** A change to one of Nisaba's steps, or a new step. */
export const StepConfig = section({
  image: Optional(Type.String()),
  command: Optional(Texts),
  params: Optional(Type.Record(Type.String(), Type.Unknown())),
  secrets: Optional(Texts),
  memoryMb: Optional(Megabytes),
  timeoutSeconds: Optional(Count),
  network: Optional(Type.Boolean()),
  nodeSelector: Optional(Labels),
  tolerations: Optional(Tolerations),
  cache: Optional(Type.Boolean()),
  description: Optional(Type.String()),
  scope: Optional(oneOf("repository", "book")),
  inputs: Optional(
    Type.Record(
      Name,
      section({
        from: Type.String(),
        files: Optional(Texts),
        books: Optional(oneOf("own", "linked", "all")),
        optional: Optional(Type.Boolean()),
      }),
      { additionalProperties: false },
    ),
  ),
  outputs: Optional(
    Type.Array(section({ files: Type.String(), rules: Optional(Texts), optional: Optional(Type.Boolean()) })),
  ),
});
export type StepConfig = Static<typeof StepConfig>;

/** Where and how the steps' pods run. */
export const KubernetesConfig = section({
  registry: Optional(Text),
  namespace: Optional(Text),
  pullSecrets: Optional(Texts),
  storeSecret: Optional(Text),
  nodeSelector: Optional(Labels),
  tolerations: Optional(Tolerations),
  cpu: Optional(Type.Number({ exclusiveMinimum: 0 })),
  scheduleSeconds: Optional(Count),
});
export type KubernetesConfig = Static<typeof KubernetesConfig>;

/** `nisaba.yaml`. docs/settings.md explains each key. */
export const Config = section({
  version: Optional(Count),
  store: Optional(Type.String({ minLength: 1 })),
  runner: Optional(oneOf(...RUNNERS)),
  githubUrl: Optional(WebAddress),
  exercisesUrl: Optional(WebAddress),
  pageUrl: Optional(WebAddress),
  webStyles: Optional(Type.String({ minLength: 1 })),
  keepGoing: Optional(Type.Boolean()),
  publishBroken: Optional(Type.Boolean()),
  ancillaries: Optional(
    section({
      url: Optional(WebAddress),
      type: Optional(Text),
      htmlFormatLabel: Optional(Text),
      drafts: Optional(Type.Boolean()),
    }),
  ),
  allowPrivateHosts: Optional(Texts),
  temporal: Optional(
    section({
      cli: Optional(Type.String()),
      taskQueue: Optional(Type.String({ minLength: 1 })),
      versioning: Optional(Type.Boolean()),
    }),
  ),
  docker: Optional(
    section({
      network: Optional(Type.String()),
      baseImage: Optional(Type.String()),
      engineHome: Optional(Type.String()),
    }),
  ),
  kubernetes: Optional(KubernetesConfig),
  worker: Optional(
    section({
      steps: Optional(Count),
      memoryMb: Optional(Megabytes),
      stepMemoryCapMb: Optional(Megabytes),
      stepOutputMb: Optional(Count),
      heartbeatMs: Optional(Count),
      readyMinutes: Optional(Type.Integer({ minimum: 0, maximum: 10_000 })),
      drainSeconds: Optional(Type.Integer({ minimum: 0 })),
    }),
  ),
  retry: Optional(section({ attempts: Optional(Count), heartbeatSeconds: Optional(Type.Integer({ minimum: 2 })) })),
  steps: Optional(Type.Record(Name, StepConfig, { additionalProperties: false })),
  ...SERVICE_KEYS,
});
export type Config = Static<typeof Config>;
