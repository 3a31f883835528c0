import { fileURLToPath } from "node:url";
import { Value } from "@sinclair/typebox/value";
import { type Connection, ErrorCodes, LSPErrorCodes, ResponseError } from "vscode-languageserver/node.js";
import { addPictures } from "../../content/tools/authoring/add-pictures.ts";
import { messageOf } from "../../support/errors.ts";
import type { Projects } from "./projects.ts";
import { PicturesParams, type PicturesResult } from "./protocol.ts";

export function servePictureRequests(connection: Connection, projects: Projects): void {
  connection.onRequest("nisaba/addPictures", (params: unknown): PicturesResult | ResponseError => {
    if (!Value.Check(PicturesParams, params)) {
      return new ResponseError(ErrorCodes.InvalidParams, "Give uri and pictures, as URIs.");
    }
    try {
      const { project, file } = projects.locate(params.uri) ?? {};
      if (!project || !file?.endsWith(".cnxml")) throw new Error("Open the page that the pictures are for.");
      project.invalidate();
      const pictures = params.pictures.map((uri) => fileURLToPath(uri));
      const markup = addPictures(project.root, project.snapshot.repository, file, pictures);
      project.invalidate();
      return { markup };
    } catch (error) {
      return new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
    }
  });
}
