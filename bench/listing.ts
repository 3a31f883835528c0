// Lists and filters the builds of a store with 100 records, and of one with 100,000: npm run bench:listing [-- s3://BUCKET/PREFIX]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BuildList } from "../builds/list.ts";
import { table } from "../cli/terminal.ts";
import type { BuildFilter } from "../schemas/api.ts";
import { newBuildId, recordKey } from "../store/builds.ts";
import { sha256 } from "../store/disk.ts";
import { openStore } from "../store/index.ts";
import { forEach } from "../support/concurrency.ts";

const FILTERS: Record<string, BuildFilter> = {
  "The first page": {},
  "The failed ones": { status: "failed", limit: 10 },
  "One repository": { source: "https://forge.example/books/book-7.git", limit: 1 },
  "One old commit": { commit: sha256("1").slice(0, 9) },
  "A word that none has": { q: "nothing" },
};

function record(at: number): { id: string } & Record<string, unknown> {
  const time = new Date(Date.UTC(2025, 0, 1) + at * 8640);
  const source = { kind: "git", url: `https://forge.example/books/book-${at % 1000}.git`, ref: "refs/heads/main" };
  const step = { name: "step", status: "completed", attempts: 1, seconds: 1, needs: [], output: sha256("") };
  return {
    formatVersion: 1,
    id: newBuildId(time),
    status: at % 10 === 0 ? "failed" : "completed",
    request: { source: { ...source, commit: sha256(String(at)).slice(0, 40) }, formats: ["web"] },
    trigger: "github",
    createdAt: time.toISOString(),
    books: [`book-${at % 1000}`],
    steps: Array.from({ length: 12 }, (_, key) => ({ ...step, key })),
  };
}

async function medianMs(work: () => Promise<unknown>, runs = 9): Promise<string> {
  const times: number[] = [];
  for (let run = 0; run < runs; run++) {
    const began = performance.now();
    await work();
    times.push(performance.now() - began);
  }
  return (times.sort((a, b) => a - b)[runs >> 1] ?? 0).toFixed(1);
}

const home = mkdtempSync(join(tmpdir(), "nisaba-listing-"));
const rows = ["", "Indexing, once", "The newest 20, in a new process", ...Object.keys(FILTERS)].map((name) => [name]);
for (const count of [100, 100_000]) {
  const place = { store: `${process.argv[2] ?? home}/${count}`, home };
  const { objects, builds } = await openStore(place, "writing");
  // As an older Nisaba wrote them, without marks.
  await forEach(
    Array.from({ length: count }, (_, at) => record(at)),
    16,
    (one) => objects.put(recordKey(one.id), JSON.stringify(one)),
  );
  const cold = async (): Promise<void> => {
    const store = await openStore(place, "reading");
    await new BuildList(store.builds).page({ limit: 20 }).finally(() => store.objects.close());
  };
  const column = [`${count} RECORDS, MS`, await medianMs(() => builds.index.mend(), 1), await medianMs(cold)];
  for (const filter of Object.values(FILTERS)) column.push(await medianMs(() => new BuildList(builds).page(filter)));
  for (const [at, cell] of column.entries()) rows[at]?.push(cell);
  objects.close();
}
console.log(table(rows));
rmSync(home, { recursive: true });
