import { type Static, Type } from "@sinclair/typebox";
import { oneOf } from "./build.ts";
import { Count, Megabytes, Name, section, Text, Texts, WebAddress } from "./config-parts.ts";
import { SERVICE_KEYS } from "./service-config.ts";

const { Optional } = Type;

/** A change to one of Nisaba's steps, or a new step. */
export const StepConfig = section({
  image: Optional(Type.String()),
  command: Optional(Texts),
  params: Optional(Type.Record(Type.String(), Type.Unknown())),
  secrets: Optional(Texts),
  memoryMb: Optional(Megabytes),
  timeoutSeconds: Optional(Count),
  network: Optional(Type.Boolean()),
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

/** `nisaba.yaml`. docs/settings.md explains each key. */
export const Config = section({
  version: Optional(Count),
  store: Optional(Type.String({ minLength: 1 })),
  runner: Optional(oneOf("docker", "process")),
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
  temporal: Optional(section({ cli: Optional(Type.String()), taskQueue: Optional(Type.String({ minLength: 1 })) })),
  docker: Optional(
    section({
      network: Optional(Type.String()),
      baseImage: Optional(Type.String()),
      engineHome: Optional(Type.String()),
    }),
  ),
  worker: Optional(
    section({
      steps: Optional(Count),
      memoryMb: Optional(Megabytes),
      stepMemoryCapMb: Optional(Megabytes),
      stepOutputMb: Optional(Count),
      heartbeatMs: Optional(Count),
      drainSeconds: Optional(Type.Integer({ minimum: 0 })),
    }),
  ),
  retry: Optional(section({ attempts: Optional(Count), heartbeatSeconds: Optional(Type.Integer({ minimum: 2 })) })),
  steps: Optional(Type.Record(Name, StepConfig, { additionalProperties: false })),
  ...SERVICE_KEYS,
});
export type Config = Static<typeof Config>;
