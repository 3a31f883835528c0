import { join } from "node:path";
import type Docker from "dockerode";
import { sha256 } from "../../store/disk.ts";
import { assetPath } from "../../support/assets.ts";
import { trustedCertificates } from "../../support/certificates.ts";
import { SharedWork } from "../../support/concurrency.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { proxyEnvironment } from "../../support/proxy.ts";
import { archive, type Entry } from "./archive.ts";
import { type Catalogue, filesBelow } from "./catalogue.ts";
import { credentialsFor } from "./credentials.ts";
import { gitHelpers, inImage, localBase } from "./local-base.ts";

export interface ImageSettings {
  /** Replaces the official Node image. */
  baseImage?: string;
  mayPull: boolean;
  /** The network of the steps that have one. The default is `bridge`, or `host` where the engine has no bridge. */
  network?: string;
}

const OFFICIAL = `node:${process.versions.node}-bookworm-slim`;
const CERTIFICATES = "/tmp/certificates.pem";
const APT = `apt-get -o Acquire::https::CaInfo=${CERTIFICATES}`;
const INSTALL_GIT = `git --version || (${APT} update && ${APT} install -y --no-install-recommends git ca-certificates)`;
/** A registry that says nothing for this long counts as unreachable. */
const PULL_SILENCE_MS = 20_000;

/** The lines of a Dockerfile for a command that downloads, perhaps through a proxy with a certificate of its own. */
function downloading(command: string): string[] {
  return [`COPY certificates.pem ${CERTIFICATES}`, `RUN export NODE_EXTRA_CA_CERTS=${CERTIFICATES}; ${command}`];
}

function statusOf(error: unknown): unknown {
  return error instanceof Error && "statusCode" in error ? error.statusCode : undefined;
}

/** The steps' images: built on first use, and tagged by their content. */
export class Images {
  readonly #work = new SharedWork<string>();

  constructor(
    private readonly docker: Docker,
    private readonly catalogue: Catalogue,
    private readonly settings: ImageSettings,
  ) {}

  tag(step: string): string {
    return `nisaba/${this.catalogue.imageName(step, this.settings.baseImage)}`;
  }

  async inspect(tag: string): Promise<Docker.ImageInspectInfo | undefined> {
    try {
      return await this.docker.getImage(tag).inspect();
    } catch (error) {
      if (statusOf(error) === 404) return undefined;
      throw error;
    }
  }

  ensure(step: string): Promise<string> {
    return this.#unlessThere(this.tag(step), (tag) => this.#buildStep(step, tag));
  }

  /** The id of a user's image, which is pulled if the engine lacks it. */
  async idOf(image: string): Promise<string> {
    await this.#unlessThere(image, async () => {
      if (!this.settings.mayPull) throw new UsageError(`The engine has no image ${image}, and pulling is turned off.`);
      await this.#pull(image);
    });
    return (await this.docker.getImage(image).inspect()).Id;
  }

  /** Builds a step's image if need be, publishes it below `registry`, and returns its name there. */
  async push(step: string, registry: string): Promise<string> {
    const name = `${registry}/${this.catalogue.imageName(step, this.settings.baseImage)}`;
    const [repo, tag] = [name.slice(0, name.lastIndexOf(":")), name.slice(name.lastIndexOf(":") + 1)];
    await this.docker.getImage(await this.ensure(step)).tag({ repo, tag });
    const image = this.docker.getImage(name);
    try {
      // The engine refuses a push without this header, even where the registry asks for no login.
      const authconfig = (await credentialsFor(name)) ?? { serveraddress: registry };
      await this.#follow(`Pushing ${name}`, await image.push({ authconfig }));
    } finally {
      // This only takes the second name away, which would keep `prune` from freeing the image.
      if (name !== this.tag(step)) await image.remove().catch(() => undefined);
    }
    return name;
  }

  /** For whatever has to download: the fetch steps, and the build of an image. */
  async network(): Promise<string> {
    if (this.settings.network) return this.settings.network;
    try {
      await this.docker.getNetwork("bridge").inspect();
      return "bridge";
    } catch (error) {
      if (statusOf(error) === 404) return "host";
      throw error;
    }
  }

  /** Removes a step's images from other versions of Nisaba, except those in use, and returns their tags. */
  async prune(step: string): Promise<string[]> {
    const found = await this.docker.listImages({ filters: { reference: [`nisaba/${step}`] } });
    const removed: string[] = [];
    for (const tag of found.flatMap(({ RepoTags }) => RepoTags ?? [])) {
      if (!tag.startsWith(`nisaba/${step}:`) || tag === this.tag(step)) continue;
      if (
        await this.docker
          .getImage(tag)
          .remove()
          .catch(() => undefined)
      )
        removed.push(tag);
    }
    return removed;
  }

  #unlessThere(tag: string, make: (tag: string) => Promise<void>): Promise<string> {
    return this.#work.run(tag, async () => {
      if (!(await this.inspect(tag))) await make(tag);
      return tag;
    });
  }

  async #buildStep(step: string, tag: string): Promise<void> {
    const { catalogue } = this;
    const { git = false, packages: wanted = [] } = catalogue.declaration(step).image ?? {};
    const own = [catalogue.entryPoint(step), ...catalogue.assets(step)];
    const files: Entry[] = own.map((path) => ({ name: `app/${path}`, file: assetPath(path) }));
    files.push({ name: "app/package.json", text: '{ "name": "nisaba", "type": "module" }' });
    const lines = [`FROM ${await this.#base(git)}`, "COPY app /app"];
    const packages = catalogue.packages(step);
    if (process.platform === "linux") {
      for (const { folder, place } of packages) {
        for (const path of filesBelow(folder, "."))
          files.push({ name: join("app", place, path), file: join(folder, path) });
      }
    } else if (packages.length > 0) {
      // This machine's native code would not run in a Linux container.
      const versions = packages
        .filter(({ name }) => wanted.includes(name))
        .map(({ name, version }) => `${name}@${version}`);
      lines.push(...downloading(`cd /app && npm install --ignore-scripts ${versions.join(" ")}`));
    }
    await this.#build(
      tag,
      [
        ...lines,
        `ENTRYPOINT ${JSON.stringify(["node", ...catalogue.nodeFlags(step), `/app/${catalogue.entryPoint(step)}`])}`,
      ],
      files,
    );
  }

  async #base(git: boolean): Promise<string> {
    const name = `nisaba/base${git ? "-git" : ""}`;
    const local = `${name}:${process.versions.node}-host`;
    const official = this.settings.baseImage ?? OFFICIAL;
    if (this.settings.baseImage) await this.idOf(official);
    else if (!(await this.inspect(official))) {
      const pulled = !(await this.inspect(local)) && (await this.idOf(official).catch(() => undefined));
      if (!pulled) return this.#unlessThere(local, (tag) => this.#importLocalBase(tag, git));
    }
    if (!git) return official;
    const lines = [`FROM ${official}`, ...downloading(INSTALL_GIT)];
    return this.#unlessThere(`${name}:${sha256(lines.join()).slice(0, 16)}`, (tag) => this.#build(tag, lines, []));
  }

  async #build(tag: string, lines: string[], files: Entry[]): Promise<void> {
    const certificates = { name: "certificates.pem", text: trustedCertificates() };
    const context = archive([{ name: "Dockerfile", text: lines.join("\n") }, certificates, ...files]);
    const network = await this.network();
    // The engine keeps the proxy settings out of the image and its history.
    const options = { t: tag, forcerm: true, buildargs: proxyEnvironment() };
    const downloads = lines.some((line) => line.startsWith("RUN ")) && network !== "bridge";
    const progress = await this.docker.buildImage(context, { ...options, ...(downloads && { networkmode: network }) });
    await this.#follow(`Building ${tag}`, progress);
  }

  async #importLocalBase(name: string, git: boolean): Promise<void> {
    const [repo, tag] = name.split(":");
    const files = archive(localBase(git));
    const forGit = git
      ? ` GIT_SSL_CAINFO=/etc/ssl/certs/ca-certificates.crt GIT_EXEC_PATH=${JSON.stringify(inImage(gitHelpers()))}`
      : "";
    const changes = `ENV PATH=/usr/local/bin:/bin${forGit}`;
    await this.#follow(`Making ${name}`, await this.docker.importImage(files, { repo, tag, changes }));
  }

  async #pull(image: string): Promise<void> {
    const authconfig = await credentialsFor(image);
    const abort = new AbortController();
    const silence = setTimeout(() => abort.abort(), PULL_SILENCE_MS);
    try {
      const progress = await this.docker.pull(image, { authconfig, abortSignal: abort.signal });
      await this.#follow(`Pulling ${image}`, progress, () => silence.refresh());
    } finally {
      clearTimeout(silence);
    }
  }

  /** The engine answers 200 at once, and reports a failure inside the stream. */
  #follow(what: string, progress: NodeJS.ReadableStream, onProgress?: () => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const finished = (
        error: Error | null,
        events: { error?: string; errorDetail?: { message?: string } }[],
      ): void => {
        const failure = error ?? events.map((event) => event.errorDetail?.message ?? event.error).find(Boolean);
        if (failure) reject(new Error(`${what} failed: ${messageOf(failure)}`));
        else resolve();
      };
      this.docker.modem.followProgress(progress, finished, onProgress);
    });
  }
}
