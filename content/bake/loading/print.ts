import type { PrintDesign } from "../../../schemas/print-design.ts";
import { houseConfig } from "../styles/config/house.ts";
import { loadConfig } from "../styles/config/load.ts";
import type { StyleFiles } from "./files.ts";
import { configArguments, isConfig, ownFile, styleFiles } from "./own-style.ts";

/** How a house style looks on paper. A style that Nisaba does not know looks like `default`. */
export function housePrintDesign(name: string): PrintDesign {
  return (houseConfig(name) ?? houseConfig("default"))?.print ?? {};
}

/** The same for the style that `books.xml` names. `read` is asked for files under the repository's `styles/`. */
export async function printDesignOf(style: string, read: StyleFiles["read"]): Promise<PrintDesign> {
  const files = styleFiles(read);
  const file = ownFile(style, files);
  if (!file) return housePrintDesign(style);
  if (!isConfig(file)) return {};
  const [data, , resolve, locate] = configArguments(file, files);
  return (await loadConfig(data, locate, resolve)).print ?? {};
}
