import type { Client } from "@temporalio/client";
import type { NativeConnectionOptions } from "@temporalio/worker";
import type { Settings } from "../settings.ts";
import { useDevServer } from "./dev-server.ts";

export interface Temporal {
  connection: Pick<NativeConnectionOptions, "address" | "tls" | "apiKey" | "metadata">;
  namespace: string;
  /** Whether it is the development server under the home folder. */
  embedded: boolean;
  uiUrl: string | undefined;
  release(): Promise<void>;
}

/** The cluster that Temporal's own settings select, or else the development server. `lasting` is for a service. */
export async function useTemporal(settings: Settings, { lasting = false } = {}): Promise<Temporal> {
  if (process.env.TEMPORAL_ADDRESS || process.env.TEMPORAL_PROFILE) {
    const { loadClientConnectConfig } = await import("@temporalio/envconfig");
    const { connectionOptions: connection, namespace = "default" } = loadClientConnectConfig();
    return { connection, namespace, embedded: false, uiUrl: undefined, release: async () => undefined };
  }
  const { address, uiUrl, release } = await useDevServer(settings, lasting);
  return { connection: { address }, namespace: "default", embedded: true, uiUrl, release };
}

/** A client that connects on first use, and again after Temporal has been away. Close its `connection`. */
export async function lazyClient({ connection, namespace }: Temporal): Promise<Client> {
  const { Client, Connection } = await import("@temporalio/client");
  return new Client({ connection: Connection.lazy(connection), namespace });
}
