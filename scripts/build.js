// Compiles the command and the library, a bundle for each step, and the workflows. `--types` adds the declarations.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = { bundle: true, platform: "node", target: "node20.19", format: "esm", logLevel: "error" };
// Bundled CommonJS packages still call `require` for Node's own modules.
const REQUIRE =
  'import { createRequire as __require_ } from "node:module"; const require = __require_(import.meta.url);';

/** Importing one of Node's modules, unlike requiring it, loads all that it would load lazily: 40 ms for a process. */
const requireBuiltins = {
  name: "require-builtins",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === "import-statement" ? { path: path.slice(5), namespace: "builtin" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = require("node:${path}");`,
    }));
  },
};
const runnable = { ...common, banner: { js: REQUIRE }, plugins: [requireBuiltins] };

const sha256 = (data) => createHash("sha256").update(data).digest("hex");

async function buildCommand() {
  // A file named `*.thread.ts` is the entry point of a worker thread, found with `assetPath("dist/…/*.thread.js")`.
  const threads = ["content", "service", "store"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith(".thread.ts"))
      .map((file) => join(folder, file)),
  );
  // These are made of many small files, and loading those one by one is most of the time that a command takes to start.
  const bundled = [
    "@sinclair/typebox",
    "ajv",
    "commander",
    "css-select",
    "css-what",
    "picomatch",
    "proper-lockfile",
    "yaml",
  ];
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const external = Object.keys(dependencies).filter((name) => !bundled.includes(name));
  const entryPoints = ["cli/main.ts", "content/index.ts", ...threads];
  const options = {
    outdir: "dist",
    outbase: ".",
    chunkNames: "chunks/[name]-[hash]",
    external,
  };
  await build({ ...runnable, ...options, entryPoints, splitting: true });
}

async function buildStep(name) {
  const source = await build({ ...common, entryPoints: [`step-images/${name}/declaration.ts`], write: false });
  const { declaration } = await import(`data:text/javascript,${encodeURIComponent(source.outputFiles[0].text)}`);
  const outfile = `dist/steps/${name}.mjs`;
  const contents = `import step from "./${name}/main.ts"; import { start } from "./runtime/start.ts"; await start(step);`;
  await build({
    ...runnable,
    stdin: { contents, resolveDir: "step-images" },
    outfile,
    external: declaration.image?.packages ?? [],
    // Without the paths that esbuild leaves in comments, a bundle is the same wherever it was built.
    minifyWhitespace: true,
    lineLimit: 160,
  });
  return { declaration, bundle: sha256(readFileSync(outfile)) };
}

/** The program beside a step in its pod, which moves the files. Its image is made like a step's. */
async function buildPodHelper() {
  const outfile = "dist/steps/pod-files.mjs";
  const entryPoints = ["activities/runners/kubernetes/files/main.ts"];
  await build({ ...runnable, entryPoints, outfile, minifyWhitespace: true, mainFields: ["module", "main"] });
  return { declaration: { name: "pod-files" }, bundle: sha256(readFileSync(outfile)) };
}

async function buildSteps() {
  const names = readdirSync("step-images").filter((name) => existsSync(`step-images/${name}/main.ts`));
  const [podHelper, ...steps] = await Promise.all([buildPodHelper(), ...names.sort().map(buildStep)]);
  const namesIn = (folder) => readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
  const rules = [
    ...namesIn("activities/hand-off/rules"),
    ...namesIn("schemas/hand-offs").map((name) => `schema:${name}`),
  ];
  writeFileSync(
    "dist/steps/index.json",
    JSON.stringify({ steps, podHelper, rules, checks: await checksHash() }, null, 2),
  );
}

/** A result that older checks passed must not come from the cache. */
async function checksHash() {
  const options = {
    entryPoints: ["service/checks.thread.ts"],
    packages: "external",
    minifyWhitespace: true,
    write: false,
  };
  const grammars = readdirSync("schemas/grammars", { recursive: true }).filter((file) => file.endsWith(".rng"));
  const texts = grammars.sort().map((file) => readFileSync(join("schemas/grammars", file), "utf8"));
  return sha256((await build({ ...common, ...options })).outputFiles[0].text + texts.join());
}

/** Temporal's bundler takes seconds, so it runs only when the workflows have changed. */
async function buildWorkflows() {
  const sources = await build({ ...common, entryPoints: ["workflows/index.ts"], packages: "external", write: false });
  const mark = `${sha256(sources.outputFiles[0].text + readFileSync("node_modules/@temporalio/workflow/package.json"))}\n`;
  const outfile = "dist/workflows.cjs";
  if (existsSync(`${outfile}.hash`) && readFileSync(`${outfile}.hash`, "utf8") === mark) return;
  const { bundleWorkflowCode, DefaultLogger } = await import("@temporalio/worker");
  const { code } = await bundleWorkflowCode({
    workflowsPath: resolve("workflows/index.ts"),
    logger: new DefaultLogger("ERROR"),
  });
  // A worker parses the source map at each start. Without its mappings, a stack trace still names the functions.
  const map = btoa(JSON.stringify({ version: 3, file: "workflows.cjs", sources: [], names: [], mappings: "" }));
  writeFileSync(outfile, code.replace(/(\/\/# sourceMappingURL=data:[^,]*,)[\w+/=]+\s*$/, `$1${map}`));
  writeFileSync(`${outfile}.hash`, mark);
}

for (const folder of ["dist/chunks", "dist/steps"]) rmSync(folder, { recursive: true, force: true });
await Promise.all([buildCommand(), buildSteps()]);
await buildWorkflows();
if (process.argv.includes("--types")) {
  const tsc = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"];
  execFileSync(process.execPath, tsc, { stdio: "inherit" });
  writeFileSync("dist/types/built", "");
}
