// Writes the JSON Schema of an edition's file, for editors: `npm run schema:edition`.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { EditionEntry, EditionFile } from "../schemas/edition.ts";
import { assetPath } from "../support/assets.ts";

/** Editors follow a pointer within the file more surely than an `$id`. */
export function editionSchema(): object {
  const entry = { $ref: "#/definitions/entry" };
  const { $id, ...definition } = EditionEntry;
  const whole = {
    $schema: "http://json-schema.org/draft-07/schema#",
    ...EditionFile,
    definitions: { entry: definition },
  };
  return JSON.parse(JSON.stringify(whole, (_, value) => (value?.$id === $id || value?.$ref === $id ? entry : value)));
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  writeFileSync(assetPath("schemas/edition.schema.json"), `${JSON.stringify(editionSchema(), null, 2)}\n`);
}
