import { expect, type TestContext, test } from "vitest";
import { Rollout } from "../../builds/rollout.ts";
import { page } from "../support/books.ts";
import { listen } from "../support/http.ts";
import { Installation } from "../support/installation.ts";
import { startService, temporalOf } from "../support/service.ts";
import { until } from "../support/wait.ts";

const EMBEDDING = page("m1", '<para id="p"><link class="os-embed" url="#exercise/one"/></para>');

/** A service whose old worker is in the middle of a build, which waits for the exercise service until `goOn`. */
async function inTheMiddle(context: TestContext, versioning: boolean) {
  let goOn = () => {};
  const mayGoOn = new Promise<void>((resolve) => {
    goOn = resolve;
  });
  let isAsked = false;
  const exercisesUrl = await listen(context, (_request, reply) => {
    isAsked = true;
    void mayGoOn.then(() => reply.end(JSON.stringify({ total_count: 0, items: [] })));
  });
  const config = {
    exercisesUrl,
    keepGoing: true,
    allowPrivateHosts: ["*"],
    temporal: { versioning },
    retry: { heartbeatSeconds: 5 },
  };
  const site = new Installation(context, { config });
  const startWorker = async (name: string) => {
    const worker = await startService(site, ["worker"], { env: { NISABA_VERSION_NAME: name } });
    const logged = (text: string) => until(text, () => worker.logs().find(({ msg }) => msg.includes(text)));
    const { version } = await logged(versioning ? "new builds now go" : "worker started");
    return { ...worker, version, logged };
  };
  // The server has a third version, whose declarations no worker may use.
  const [server, old] = await Promise.all([startService(site, ["serve", "--no-worker"]), startWorker("old")]);
  const upload = async (body: string) => (await server.ask("/api/builds/upload?stopAt=assemble", { body })).json.id;
  const id = await upload(EMBEDDING);
  await until("the exercise service to be asked", () => isAsked);
  const ending = async (build: string) => {
    const { status, failure, nisabaVersion, steps } = await server.ended(build);
    return [failure ?? status, nisabaVersion, ...new Set(steps.map(({ worker }) => Number(worker?.split(":").at(-1))))];
  };
  return { site, id, old, next: await startWorker("new"), upload, ending, goOn };
}

const allBy = ({ version, child }) => ["completed", version, child.pid];

test("in a rolling upgrade, the old worker finishes its build, and the new one takes the next", async (context) => {
  const { id, old, next, upload, ending, goOn } = await inTheMiddle(context, true);
  old.child.kill("SIGTERM");
  await old.logged("finishing the builds of this version");
  expect(await ending(await upload(page("m1", '<para id="p">Hello.</para>')))).toEqual(allBy(next));
  goOn();
  expect(await ending(id)).toEqual(allBy(old));
  expect((await old.done).status).toBe(0);
});

test("a build whose version has no worker left is taken over, and begins again", async (context) => {
  const { site, id, old, next, ending, goOn } = await inTheMiddle(context, true);
  const taskQueue = site.env.NISABA_TASK_QUEUE;
  const setup = {
    client: temporalOf(context, site),
    taskQueue,
    stepQueue: `${taskQueue}.steps`,
    version: next.version,
  };
  expect(await new Rollout(setup).look()).toEqual({ tookOver: [] });
  await old.stop("SIGKILL");
  goOn();
  // The worker itself would do this after a minute and a half.
  await until("the take-over", async () => (await new Rollout({ ...setup, goneAfterMs: 0 }).look()).tookOver?.length);
  expect(await ending(id)).toEqual(allBy(next));
});

test("without Temporal's versioning, a build that an upgrade interrupts begins again", async (context) => {
  const { id, old, next, ending, goOn } = await inTheMiddle(context, false);
  old.child.kill("SIGTERM");
  await old.logged("draining");
  goOn();
  expect(await ending(id)).toEqual(allBy(next));
});
