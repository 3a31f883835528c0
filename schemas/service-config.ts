import { type Static, Type } from "@sinclair/typebox";
import { ALERT_EVENTS } from "./alert.ts";
import { ArchiveLayout, Forge, oneOf } from "./build.ts";
import { Count, Name, section, Text, Texts, WebAddress } from "./config-parts.ts";

const { Optional } = Type;
const Variable = Type.String({ pattern: "^[A-Za-z_][A-Za-z0-9_]*$" });

export const Role = oneOf("read-only", "operator");
export type Role = Static<typeof Role>;

export const OidcConfig = section({
  issuer: WebAddress,
  clientId: Text,
  clientSecretVariable: Optional(Variable),
  name: Optional(Text),
  scopes: Optional(Texts),
  groupsClaim: Optional(Text),
  roles: section({ operator: Optional(Texts), "read-only": Optional(Texts) }),
});
export type OidcConfig = Static<typeof OidcConfig>;

export const PlaceConfig = section({
  to: Text,
  url: Optional(WebAddress),
  approval: Optional(Type.Boolean()),
  archive: Optional(ArchiveLayout),
});
export type PlaceConfig = Static<typeof PlaceConfig>;

export const RepositoryConfig = section({
  url: Text,
  secret: Optional(Text),
  secretVariable: Optional(Variable),
  refs: Optional(Texts),
  books: Optional(Texts),
  formats: Optional(Texts),
  publish: Optional(Text),
  archive: Optional(ArchiveLayout),
  preview: Optional(Text),
  publishRefs: Optional(Texts),
  pullRequests: Optional(Type.Boolean()),
  forks: Optional(Type.Boolean()),
  tokenVariable: Optional(Variable),
  name: Optional(Text),
  forge: Optional(Forge),
  apiUrl: Optional(WebAddress),
  webUrl: Optional(WebAddress),
});
export type RepositoryConfig = Static<typeof RepositoryConfig>;

export const SmtpConfig = section({
  host: Type.String({ pattern: "^([\\w.-]+|[0-9a-fA-F:]+:[0-9a-fA-F]*)$" }),
  port: Optional(Type.Integer({ minimum: 1, maximum: 65535 })),
  security: Optional(oneOf("starttls", "tls", "none")),
  user: Optional(Text),
  passwordVariable: Optional(Variable),
  from: Text,
});
export type SmtpConfig = Static<typeof SmtpConfig>;

const NoticeConfig = section({
  webhook: Optional(WebAddress),
  webhookVariable: Optional(Variable),
  mail: Optional(Texts),
  events: Optional(Type.Array(oneOf(...ALERT_EVENTS))),
  repositories: Optional(Texts),
});

const APPROVED_ENTRY = {
  repository: Text,
  commit: Type.String({ pattern: "^[0-9a-fA-F]{7,64}$" }),
  books: Type.Array(Text, { minItems: 1 }),
};
export const ApprovedEntry = section(APPROVED_ENTRY);
/** With `wholeRepository`, every book of the commit is built, as enki does, and `books` are those that must be there. */
export type ApprovedEntry = Static<typeof ApprovedEntry> & { wholeRepository?: boolean };

/** What `approved.url` serves. Its entries may say more than Nisaba reads. */
export const ApprovedList = Type.Array(Type.Object(APPROVED_ENTRY));

/** The same list as CORGI, OpenStax's job service, serves it: an item for each book and commit. */
export const CorgiList = Type.Array(
  Type.Object({
    repository_name: Text,
    commit_sha: APPROVED_ENTRY.commit,
    slug: Text,
    code_version: Optional(Type.String()),
  }),
);
export type CorgiList = Static<typeof CorgiList>;

/** The keys of the config file that only `serve` and `worker` read. docs/service.md explains each. */
export const SERVICE_KEYS = {
  server: Optional(
    section({
      host: Optional(Text),
      port: Optional(Type.Integer({ minimum: 0, maximum: 65535 })),
      publicUrl: Optional(WebAddress),
      temporalUiUrl: Optional(WebAddress),
      oidc: Optional(OidcConfig),
      anonymous: Optional(oneOf("none", "read-only", "operator")),
      limits: Optional(
        section({
          requestsPerMinute: Optional(Count),
          uploadMb: Optional(Count),
          unpackedMb: Optional(Count),
          files: Optional(Count),
        }),
      ),
    }),
  ),
  keys: Optional(Type.Array(section({ name: Text, role: Role, key: Optional(Text), keyVariable: Optional(Variable) }))),
  places: Optional(Type.Record(Name, PlaceConfig, { additionalProperties: false })),
  repositories: Optional(Type.Array(RepositoryConfig)),
  notices: Optional(Type.Array(NoticeConfig)),
  smtp: Optional(SmtpConfig),
  callbacks: Optional(section({ secret: Optional(Text), secretVariable: Optional(Variable) })),
  approved: Optional(
    section({
      publish: Text,
      archive: Optional(ArchiveLayout),
      owner: Optional(Text),
      list: Optional(Type.Array(ApprovedEntry)),
      url: Optional(WebAddress),
      formats: Optional(Texts),
      everySeconds: Optional(Count),
      atOnce: Optional(Count),
    }),
  ),
};
