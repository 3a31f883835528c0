import { basename } from "node:path";
import { prepareRepository } from "../../content/assemble/prepare-resources.ts";
import { Repository } from "../../content/source/repository/index.ts";
import type { Sidecar } from "../../schemas/hand-offs/sidecar.ts";
import type { Step } from "../runtime/step.ts";
import { placeSheets } from "./sheets.ts";

const fetchMetadata: Step = async (context) => {
  const { input, output, params, report } = context;
  const [fetched, exercises] = [input("fetch"), input("fetch-exercises")];
  const repository = new Repository(fetched.path("repository"));
  const { resources, covers, h5p, uuids, unread, books, ancillaries } = await prepareRepository(repository, {
    write: (file, text) => output.write(file, text),
    privateAnswers: params.privateAnswers === true,
    keepGoing: params.keepGoing,
    chapters: params.chapters,
    report,
  });

  const sidecars = new Map(resources.sidecars);
  for (const [name, path] of resources.paths) output.passOn(`resources/${name}`, fetched, `repository/${path}`);
  for (const file of exercises.list("resources")) {
    const name = basename(file);
    if (name.endsWith(".json") || sidecars.has(name)) continue;
    output.passOn(file, exercises);
    sidecars.set(name, exercises.json<Sidecar>(`${file}.json`));
  }
  for (const [name, sidecar] of sidecars) output.json(`resources/${name}.json`, sidecar);
  output.json("web-sheets.json", placeSheets(books, repository.files, context));
  output.json("ancillaries.json", ancillaries);
  output.json("resources.json", Object.fromEntries([...sidecars].sort(([a], [b]) => (a < b ? -1 : 1))));
  output.json("covers.json", covers);
  output.json("h5p.json", h5p);
  output.json("page-uuids.json", uuids);
  output.json("unread-pages.json", unread);
};

export default fetchMetadata;
