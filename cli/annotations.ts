import { join, relative, sep } from "node:path";
import type { Diagnostic } from "../schemas/diagnostic.ts";

/** A workflow command, which GitHub Actions shows beside the line in a pull request. */
export function githubAnnotation(diagnostic: Diagnostic, folder: string): string {
  const { severity, code, message, hint, file, line, column } = diagnostic;
  const path =
    file &&
    relative(process.env.GITHUB_WORKSPACE ?? ".", join(folder, file))
      .split(sep)
      .join("/");
  const properties = Object.entries({ file: path?.startsWith("../") ? file : path, line, col: column, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  const text = (hint ? `${message}\n${hint}` : message).replace(/[%\r\n]/g, encodeURIComponent);
  return `::${severity} ${properties.join(",")}::${text}`;
}
