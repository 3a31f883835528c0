import { existsSync } from "node:fs";
import { type AddressInfo, isIPv6 } from "node:net";
import { join } from "node:path";
import type { Command } from "commander";
import { BookError, type Diagnostic, isError } from "../../content/diagnostics/index.ts";
import { inspectRepository } from "../../content/source/checks/index.ts";
import { CONTAINER_FILE } from "../../content/source/repository/index.ts";
import { Workspace } from "../../content/tools/authoring/workspace.ts";
import { loadSettings } from "../../service/settings.ts";
import { codeOf, messageOf, UsageError } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-status.ts";
import { requireFolder } from "../book-folder.ts";
import { formatDiagnostic, printDiagnostics } from "../diagnostics.ts";
import { editionFileOf } from "../edition/file.ts";
import { listen, toPort } from "../preview/listening.ts";
import { type PreviewListener, PreviewServer } from "../preview/server.ts";
import { count, paint, printable } from "../terminal.ts";

const USUAL_PORT = 4400;

export function define(command: Command): void {
  command
    .argument("[dir]", "the folder that holds META-INF, or the YAML file of an edition", ".")
    .option("--port <n>", `the port (default: ${USUAL_PORT}, or any free one if that is taken)`, toPort)
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .action(preview);
}

async function preview(given: string, { port, host }: { port?: number; host: string }): Promise<void> {
  const [listener, edition] = [terminalListener(), editionFileOf(given)];
  const folder = edition ? await followed(edition, listener) : given;
  if (!existsSync(join(requireFolder(folder), CONTAINER_FILE))) {
    throw new BookError((await inspectRepository(folder)).diagnostics);
  }
  const { pageUrl } = (await loadSettings({})).params;
  const { http } = new PreviewServer(new Workspace(folder), host, listener, { pageUrl });
  await listen(http, port ?? USUAL_PORT, host)
    .catch((error) =>
      port === undefined && codeOf(error) === "EADDRINUSE" ? listen(http, 0, host) : Promise.reject(error),
    )
    .catch((error) => Promise.reject(new UsageError(`${messageOf(error)}. Choose another --port or --host.`)));
  const url = `http://${isIPv6(host) ? `[${host}]` : host}:${(http.address() as AddressInfo).port}/`;
  console.log(`The preview is at ${paint("bold", url, process.stdout)} and follows every save. Ctrl-C stops it.`);
}

/** The folder in which an edition is kept composed until the command ends. */
async function followed(file: string, { failed }: PreviewListener): Promise<string> {
  const edition = await (await import("../edition/local.ts")).LocalEdition.open(file);
  process.on("exit", () => edition.close());
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(EXIT.interrupted));
  await edition.composeOrThrow();
  (await import("../edition/follow.ts")).followEdition(edition, failed);
  return edition.repository;
}

/** Says each thing once: errors when they appear or change, new warnings, and each build. */
function terminalListener(): PreviewListener {
  let said = "[]";
  let warned = new Set<string>();
  return {
    looked(slug, { diagnostics, news, rebuilt }, seconds) {
      const errors = diagnostics.filter(isError);
      const state = JSON.stringify(errors);
      if (state !== said) printDiagnostics(errors);
      if (state !== said && errors.length === 0) console.log("The errors are mended.");
      said = state;
      const keyOf = ({ file, message }: Diagnostic): string => `${file} ${message}`;
      for (const one of news) if (!warned.has(keyOf(one))) console.error(`${formatDiagnostic(one)}\n`);
      warned = new Set(news.map(keyOf));
      const warnings = diagnostics.length - errors.length;
      if (rebuilt)
        console.log(
          `Built ${printable(slug)} in ${seconds.toFixed(1)} s${warnings > 0 ? `, with ${count(warnings, "warning")}` : ""}.`,
        );
    },
    failed: (error) =>
      console.error(process.env.VERBOSE ? error : `${paint(["bold", "red"], "error")}: ${printable(messageOf(error))}`),
  };
}
