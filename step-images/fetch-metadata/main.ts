import { basename } from "node:path";
import { prepareRepository } from "../../content/assemble/prepare-resources.ts";
import { Repository } from "../../content/source/repository/index.ts";
import type { Sidecar } from "../../schemas/hand-offs/sidecar.ts";
import type { Step } from "../runtime/step.ts";
import { writeListings } from "./listings.ts";
import { placeSheets } from "./sheets.ts";

const fetchMetadata: Step = async (context) => {
  const { input, output, params, report, memory } = context;
  const [fetched, exercises] = [input("fetch"), input("fetch-exercises")];
  const repository = new Repository(fetched.path("repository"));
  const prepared = await prepareRepository(repository, {
    write: (file, text) => output.write(file, text),
    privateAnswers: params.privateAnswers === true,
    keepGoing: params.keepGoing,
    chapters: params.chapters,
    report,
    reuse: memory.reuse,
    digestOf: (path) => fetched.digests().get(`repository/${path}`),
  });
  const { resources, h5p, uuids, unread, unused, books, ancillaries } = prepared;

  const sidecars = new Map(resources.sidecars);
  for (const [name, path] of resources.paths) output.passOn(`resources/${name}`, fetched, `repository/${path}`);
  for (const file of exercises.list("resources")) {
    const name = basename(file);
    for (const names of unused.values()) names.delete(name);
    if (name.endsWith(".json") || sidecars.has(name)) continue;
    output.passOn(file, exercises);
    sidecars.set(name, exercises.json<Sidecar>(`${file}.json`));
  }
  for (const [name, sidecar] of sidecars)
    memory.reuse({ kind: "sidecars", name, key: sidecar }, () => output.json(`resources/${name}.json`, sidecar));
  output.json("web-sheets.json", placeSheets(books, repository.files, context));
  output.json("ancillaries.json", ancillaries);
  writeListings(output, sidecars, prepared);
  output.json("h5p.json", h5p);
  output.json("page-uuids.json", uuids);
  output.json("unread-pages.json", unread);
};

export default fetchMetadata;
