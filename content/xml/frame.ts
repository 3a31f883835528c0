const WIDTH = 100;

/** The lines round a place, numbered, with a marker under the column. Long lines are cut to the part that matters. */
export function codeFrame(text: string, line: number, column = 1): string | undefined {
  const lines = text.split(/\r\n?|\n/, line + 1);
  if (line < 1 || line > lines.length) return undefined;
  const start = column > WIDTH - 30 ? column - 30 : 0;
  const digits = String(line + 1).length;
  const rows: string[] = [];
  for (let number = Math.max(1, line - 1); number <= lines.length; number++) {
    rows.push(`${number === line ? ">" : " "} ${String(number).padStart(digits)} | ${cut(lines[number - 1], start)}`);
    if (number === line) rows.push(`  ${" ".repeat(digits)} | ${" ".repeat(column - 1 - start)}^`);
  }
  return rows.map((row) => row.trimEnd()).join("\n");
}

function cut(line: string | undefined = "", start: number): string {
  const part = line.slice(start, start + WIDTH).replace(/\p{Cc}/gu, " ");
  const head = start > 0 && part ? `…${part.slice(1)}` : part;
  return line.length > start + WIDTH ? `${head}…` : head;
}
