import { type Static, type TObject, type TProperties, Type } from "@sinclair/typebox";
import { oneOf } from "./build.ts";

const { Optional } = Type;

/** An object that takes no other keys, so that a misspelt one is an error. */
export function section<Properties extends TProperties>(properties: Properties): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false });
}

const Name = Type.String({ pattern: "^[a-z][a-z0-9-]*$" });
const Texts = Type.Array(Type.String());
const WebAddress = Type.String({ pattern: "^https?://" });
const Count = Type.Integer({ minimum: 1 });
const Megabytes = Type.Integer({ minimum: 16 });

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
    section({ steps: Optional(Count), memoryMb: Optional(Megabytes), stepMemoryCapMb: Optional(Megabytes) }),
  ),
  retry: Optional(section({ attempts: Optional(Count), heartbeatSeconds: Optional(Type.Integer({ minimum: 2 })) })),
  steps: Optional(Type.Record(Name, StepConfig, { additionalProperties: false })),
});
export type Config = Static<typeof Config>;
