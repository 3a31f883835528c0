import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import { ZipFile } from "yazl";
import type { Artifacts } from "../../store/artifacts.ts";
import { contentType } from "../../store/content-types.ts";
import type { Tree } from "../../store/tree.ts";
import { HttpError } from "./errors.ts";

const COMPRESSIBLE = /\.(x?html|xml|cnxml|json|css|js|svg|txt|map)$/;
/** The earliest time that a zip file can state, so that the same files give the same archive. */
const ZIP_EPOCH = new Date(1980, 0, 1);

/** A name of a book's choosing, which must not end the header or add to it. */
export function asAttachment(reply: FastifyReply, name: string): FastifyReply {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return reply.header(
    "content-disposition",
    `attachment; filename="${name.replace(/[^\w.@-]/g, "_")}"; filename*=UTF-8''${encoded}`,
  );
}

export async function sendFile(
  reply: FastifyReply,
  artifacts: Artifacts,
  tree: Tree,
  path: string,
): Promise<FastifyReply> {
  const blob = tree.get(path);
  if (!blob) throw new HttpError(404, `There is no file ${path}.`);
  const [file, type] = await Promise.all([artifacts.local(blob.hash), contentType(artifacts, tree, path)]);
  return reply.type(type).header("content-length", blob.size).send(createReadStream(file));
}

/** Each file is fetched and opened only when its turn comes. */
export function sendZip(reply: FastifyReply, artifacts: Artifacts, tree: Tree): FastifyReply {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  let open: Readable | undefined;
  zip.on("error", (error) => output.destroy(error));
  output.on("close", () => open?.destroy());
  for (const [path, { hash, size }] of tree) {
    zip.addReadStreamLazy(path, { size, mtime: ZIP_EPOCH, compress: COMPRESSIBLE.test(path) }, (give) => {
      artifacts.local(hash).then(
        (file) => {
          if (output.destroyed) return;
          open = createReadStream(file).on("error", (error) => output.destroy(error));
          give(null, open);
        },
        (error) => output.destroy(error),
      );
    });
  }
  zip.end();
  return reply.type("application/zip").send(output);
}
