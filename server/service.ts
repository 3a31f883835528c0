import type { BuildContext } from "../builds/context.ts";
import type { OidcConfig, Role } from "../schemas/service-config.ts";
import type { Metrics } from "./metrics.ts";

export interface ApiKey {
  name: string;
  role: Role;
  key: string;
}

export interface Limits {
  requestsPerMinute: number;
  uploadMb: number;
  unpackedMb: number;
  files: number;
}

export type OidcSettings = OidcConfig & { clientSecret: string | undefined };

export interface ServerSettings {
  host: string;
  port: number;
  /** Without a slash at its end. */
  publicUrl: string | undefined;
  temporalUiUrl: string | undefined;
  anonymous: Role | "none" | undefined;
  keys: ApiKey[];
  oidc?: OidcSettings;
  /** The hook's secret of each repository that has one, by its URL. */
  hookSecrets: Map<string, string>;
  allowPrivateHosts: readonly string[];
  limits: Limits;
  /** Whether the config names anybody who hears of failures. */
  sendsNotices?: boolean;
}

/** What the routes work with. */
export interface Service extends BuildContext {
  settings: ServerSettings;
  /** The files of a repository whose one book holds only this page. It throws a `UsageError` for what is no page. */
  bookAround(page: Buffer): Map<string, string | Buffer>;
  metrics: Metrics;
}
