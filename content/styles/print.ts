import type { PrintDesign } from "../../schemas/print-design.ts";
import { houseConfig } from "./config/house.ts";

/** How a house style looks on paper. A style that has no config has no wishes. */
export function housePrintDesign(name: string): PrintDesign {
  return houseConfig(name)?.print ?? {};
}
