import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { promisify } from "node:util";
import type { V1Pod } from "@kubernetes/client-node";

export async function kubectl(args: string[], input?: string): Promise<string> {
  const running = promisify(execFile)("kubectl", args, { maxBuffer: 1e8 });
  running.child.stdin?.end(input);
  return (await running).stdout;
}

/** A namespace of one test's own. */
export class Namespace {
  readonly name = `nisaba-test-${randomBytes(3).toString("hex")}`;

  kubectl(...args: string[]): Promise<string> {
    return kubectl(["--namespace", this.name, ...args]);
  }

  apply(...objects: object[]): Promise<string> {
    const list = { apiVersion: "v1", kind: "List", items: objects };
    return kubectl(["--namespace", this.name, "apply", "--filename", "-"], JSON.stringify(list));
  }

  secret(name: string, stringData: Record<string, string>, type = "Opaque"): Promise<string> {
    return this.apply({ apiVersion: "v1", kind: "Secret", metadata: { name }, type, stringData });
  }

  async pods(selector = "app.kubernetes.io/name=nisaba-step"): Promise<V1Pod[]> {
    return JSON.parse(await this.kubectl("get", "pods", "--selector", selector, "--output", "json")).items;
  }

  async remove(): Promise<void> {
    await this.kubectl("delete", "deployments", "--all", "--wait=false");
    await this.kubectl("delete", "pods", "--all", "--force", "--grace-period=0");
    await kubectl(["delete", "namespace", this.name, "--wait=false"]);
  }
}
