import { Command, CommanderError } from "commander";
import { diagnosticsOf } from "../content/diagnostics/index.ts";
import manifest from "../package.json" with { type: "json" };
import { codeOf, messageOf, UsageError } from "../support/errors.ts";
import { EXIT } from "../support/exit-status.ts";
import { printDiagnostics } from "./diagnostics.ts";
import { paint, printable } from "./terminal.ts";

/** Each is a file in `commands/` that exports `define(command)`. Only the one that runs is loaded. */
const COMMANDS: Record<string, Record<string, string>> = {
  "Building:": {
    build: "Build the books of a repository",
    builds: "List recent builds",
    show: "Show a build's steps and problems",
    logs: "Print the logs of a build or of one step",
    retry: "Run a build again from the step that failed",
    cancel: "Cancel a running build",
    "rex-preview": "Serve a built web archive to REX, OpenStax's reader",
    redirects: "List the pages whose addresses have changed, as REX's redirects",
    debug: "Open a shell in a step's image, with its inputs",
  },
  "Running the service:": {
    serve: "Serve web hooks, the API and the dashboard",
    worker: "Take steps from a shared Temporal server",
    release: "See what is live; approve, promote, roll back or withdraw a book",
    rebuild: "Build and publish every live book again, as after an upgrade",
    gc: "Remove old builds, and what only they used",
    images: "Build, list and publish the steps' images",
    doctor: "Try Temporal, a step and the store, as a build would",
  },
  "Writing books:": {
    init: "Write a small book to start from",
    import: "Turn Word and Markdown files into pages of a book",
    validate: "Check a book repository",
    preview: "Show the site, and rebuild it on every save",
    diff: "Show what changes for a reader between two folders, refs or builds",
    update: "Renew the lock of an edition, and show what the edition gains",
    links: "Check the links to the web",
    orphans: "List the files that nothing uses",
    shrink: "Cut a repository down to some of its pages",
    push: "Check the book, commit its changes, and push them",
    "generate-readme": "Write a README.md from the books' titles and licences",
    lsp: "Run the language server on standard input and output",
  },
  "Writing styles:": {
    bake: "Run a style or a recipe on one file",
    styleguide: "Write a page that shows what a style does",
  },
};

async function run(args: string[]): Promise<void> {
  const program = new Command("nisaba").description(manifest.description).version(manifest.version).exitOverride();
  program.showHelpAfterError("(add --help for the usage)");
  for (const [group, commands] of Object.entries(COMMANDS)) {
    for (const [name, summary] of Object.entries(commands)) {
      const command = program.command(name).description(summary).helpGroup(group);
      if (!args.includes(name)) continue;
      (await import(`./commands/${name}.ts`)).define(command);
      command.option("--verbose", "add stack traces to errors");
    }
  }
  await program.parseAsync(args, { from: "user" });
}

function explain(error: unknown, verbose: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage;
  const diagnostics = diagnosticsOf(error);
  if (diagnostics) printDiagnostics(diagnostics);
  else console.error(`${paint(["bold", "red"], "error")}: ${printable(messageOf(error))}`);
  if (verbose) console.error(error);
  if (diagnostics) return EXIT.bookHasErrors;
  return error instanceof UsageError ? EXIT.wrongUsage : EXIT.machineryFailed;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
});

const args = process.argv.slice(2);
// enki has no commands, only flags.
if (args[0]?.startsWith("--") && args.some((arg) => /^--(command|repo|sideload-book)\b/.test(arg)))
  args.unshift("build");
if (args.includes("--verbose")) process.env.VERBOSE = "1";
try {
  await run(args);
} catch (error) {
  process.exitCode = explain(error, !["", "0", "false"].includes(process.env.VERBOSE ?? ""));
  // What failed halfway, such as a worker's start, can leave handles that would keep the process alive for ever.
  process.stdout.write("", () => process.stderr.write("", () => setTimeout(() => process.exit(), 2000).unref()));
}
