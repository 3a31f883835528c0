import type { TestContext } from "vitest";
import { Installation } from "../support/installation.ts";
import { call } from "../support/service.ts";
import { dockerAt } from "../support/services/docker.ts";
import { line, type S3Rule, s3Proxy } from "./proxies.ts";

const portOf = (address: string) => Number(address.split(":").at(-1));

/** A machine with a `nisaba worker`: its own home and blob cache, and its own lines to Temporal and S3. */
export async function openHost(context: TestContext, env: Record<string, string>) {
  const s3 = await s3Proxy(context, env.AWS_ENDPOINT_URL);
  const lines = [await line(context, portOf(env.TEMPORAL_ADDRESS)), await line(context, portOf(s3.origin))];
  const own = { TEMPORAL_ADDRESS: lines[0].address, AWS_ENDPOINT_URL: `http://${lines[1].address}` };
  const nisaba = new Installation(context, { docker: true, env: { ...env, ...own } });
  let worker: ReturnType<Installation["start"]> | undefined;
  const docker = dockerAt(env.DOCKER_HOST);
  return {
    nisaba,
    s3,
    start() {
      worker = nisaba.start(["worker", "--port", "0"]);
      return this;
    },
    isRunning: () => worker?.child.exitCode === null && worker.child.signalCode === null,
    isUp: () => /worker.*(ready|started)/i.test(`${worker?.output.stdout}${worker?.output.stderr}`),
    readiness: () => call(`${/"url":"([^"]+)"/.exec(worker?.output.stdout ?? "")?.[1]}/readyz`),
    /** Its name in a step's record. */
    isNamed: (name: string | undefined) => name?.endsWith(`:${worker?.child.pid}`),
    async stop(signal: NodeJS.Signals) {
      worker?.child.kill(signal);
      return worker?.done;
    },
    cutOff: () => lines.map(({ cut }) => cut()),
    reconnect: () => lines.map(({ restore }) => restore()),
    /** Does something at the first request to S3 that matches, which waits meanwhile. */
    at(method: string, path: RegExp, act: (match: string) => unknown) {
      return new Promise<void>((resolve, reject) => {
        const rule: S3Rule = async (seenMethod, seenPath) => {
          if (seenMethod !== method || !path.test(seenPath)) return undefined;
          s3.rule = () => undefined;
          await Promise.resolve()
            .then(() => act(path.exec(seenPath)?.[1] ?? ""))
            .then(() => resolve(), reject);
          return undefined;
        };
        s3.rule = rule;
      });
    },
    /** Does something when a step says that it runs. The step cannot end before that is done. */
    inStep(step: string, act: (step: string) => unknown) {
      return this.at("PUT", new RegExp(`/runs/[^/]+/(${step})(\\..+)?\\.json$`), act);
    },
    /** Sends a signal to the running containers of a step, or of all steps, and says how many got it. */
    async signalContainers(signal: string, step = "") {
      const running = (await nisaba.containers()).filter(
        ({ State, Labels }) => State === "running" && Labels["nisaba.step"].startsWith(step),
      );
      const sent = await Promise.allSettled(running.map(({ Id }) => docker.getContainer(Id).kill({ signal })));
      return sent.filter(({ status }) => status === "fulfilled").length;
    },
  };
}

export type Host = Awaited<ReturnType<typeof openHost>>;
