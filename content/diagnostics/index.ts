export type { Diagnostic } from "../../schemas/diagnostic.ts";
export { BookError, isError, type Place, type Problem, problem, type Report } from "./catalogue.ts";
export { diagnosticsOf, malformedXml } from "./problems.ts";
