import { once } from "node:events";
import { connect, createServer, type NetConnectOpts, type Server } from "node:net";
import { join } from "node:path";
import type Docker from "dockerode";
import { tempFolder } from "../../support/folders.ts";
import { findProgram } from "../../support/needs.ts";
import { Daemon, freePort } from "../../support/services/daemon.ts";

const LOGIN = "tester:pull-password";
/** The same login, as bcrypt has it. */
const PASSWORDS = "tester:$2y$05$abcdefghijklmnopqrstuuzN6p/Ww7Qzo8QXBQ7XjnndrNLHWr8.6\n";

/** Debian's `docker-registry` on loopback. It asks for a login, which `logins` holds as Docker's config does. */
export async function startRegistry() {
  const program = findProgram("docker-registry", "registry");
  if (!program) throw new Error("docker-registry is not installed.");
  const port = await freePort();
  const address = `127.0.0.1:${port}`;
  const config = {
    version: 0.1,
    log: { level: "error", accesslog: { disabled: true } },
    storage: { filesystem: { rootdirectory: process.env.NISABA_TEST_REGISTRY_DATA ?? tempFolder() } },
    http: { addr: address },
    auth: { htpasswd: { realm: "test", path: "passwords" } },
  };
  const logins = JSON.stringify({ auths: { [address]: { auth: btoa(LOGIN) } } });
  const folder = tempFolder({ "config.yaml": JSON.stringify(config), passwords: PASSWORDS, "config.json": logins });
  const isUp = () => fetch(`http://${address}/v2/`);
  const daemon = await new Daemon({ program, args: ["serve", "config.yaml"], folder, isUp }).start();
  return { address, port, logins, dockerConfig: folder, daemon };
}

/** A server that passes each connection on. */
export function forwarder(to: NetConnectOpts): Server {
  return createServer({ noDelay: true }, (near) => {
    const far = connect(to).on("error", () => near.destroy());
    near
      .on("error", () => far.destroy())
      .pipe(far)
      .pipe(near);
  });
}

const RELAY = `const net = require("net");
net.createServer((near) => {
  const far = net.connect("/relay/socket").on("error", () => near.destroy());
  near.on("error", () => far.destroy()).pipe(far).pipe(near);
}).on("error", () => console.log("shared")).listen(process.argv[1], "127.0.0.1", () => console.log("relaying"));`;

/** The engine may have another network namespace than the cluster. This gives it the same port on its own loopback. */
export async function showToEngine(docker: Docker, nodeImage: string, port: number): Promise<() => Promise<void>> {
  const folder = tempFolder();
  const server = forwarder({ host: "127.0.0.1", port }).listen(join(folder, "socket"));
  await once(server, "listening");
  const relay = await docker.createContainer({
    Image: nodeImage,
    Entrypoint: ["node", "-e", RELAY, String(port)],
    Tty: true,
    HostConfig: { NetworkMode: "host", Binds: [`${folder}:/relay`] },
  });
  await relay.start();
  await once(await relay.logs({ stdout: true, follow: true }), "data");
  return async () => {
    await relay.remove({ force: true });
    server.close();
  };
}
