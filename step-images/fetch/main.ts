import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { walkRepository } from "../../git/walk.ts";
import type { GitSource, TreeSource } from "../../schemas/build.ts";
import type { Commit } from "../../schemas/step.ts";
import { formatDate } from "../../support/sources.ts";
import type { Step, StepContext } from "../runtime/step.ts";
import { composeCheckout, isEditionFolder } from "./edition.ts";
import { blameBook, escapingLink } from "./problems.ts";

const fetch: Step = async (context) => {
  // A trial of the runner has no server to fetch from, but should show that git would run.
  if ("trial" in context.params) (await import("../../git/git.ts")).tryGit(context.output.root);
  const source = context.params.source as GitSource | TreeSource;
  const commit = source.kind === "git" ? await fromGit(source, context) : fromTree(source, context);
  console.log(`Version ${commit.version} of ${commit.date}.`);
  context.output.json("commit.json", commit);
};
export default fetch;

function fromTree(
  { tree, commit, date, escapingLinks = [] }: TreeSource,
  { input, output, report }: StepContext,
): Commit {
  const folder = input("source");
  for (const file of folder.list()) output.passOn(`repository/${file}`, folder, file);
  for (const file of escapingLinks) report(escapingLink({ file }));
  return { commit, version: (commit ?? tree).slice(0, 7), date: date ?? formatDate(0) };
}

async function fromGit(source: GitSource, context: StepContext): Promise<Commit> {
  const { params, secrets, output, report } = context;
  const ref = source.commit ?? source.ref;
  console.log(`Fetching ${ref ?? "the default branch"} of ${source.url}.`);
  const { checkout } = await import("../../git/checkout.ts");
  const root = join(output.root, "repository");
  const unchanged = new (await import("./unchanged.ts")).Unchanged(context);
  const { mirrors, leaveOut } = unchanged;
  const remote = { ...source, ref, token: secrets.gitToken, allowPrivateHosts: params.allowPrivateHosts, mirrors };
  const { branch, ...commit } = await checkout(remote, root, output.root, { leaveOut }).catch(blameBook);
  // Apart from the commit, which is part of later steps' cache keys.
  if (branch) output.write("branch.txt", branch);
  if (isEditionFolder(root)) await composeCheckout(root, remote, output.root);
  const { files, links, escapingLinks } = walkRepository(root);
  for (const file of escapingLinks) report(escapingLink({ file }));
  if (escapingLinks.length > 0) return commit;
  unchanged.handOn(root);
  // An artifact holds plain files only, so each link becomes a copy of what it leads to.
  for (const link of links.sort()) rmSync(join(root, link), { force: true });
  for (const [path, real] of files) {
    if (!links.some((link) => path === link || path.startsWith(`${link}/`))) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    copyFileSync(real, join(root, path));
  }
  return commit;
}
