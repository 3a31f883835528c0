import { languageTag } from "../../content/book/book.ts";
import { hasDate } from "../../content/book/imprint.ts";
import { STAND_INS, type Stamp, type Stamper } from "../../content/book/stamps.ts";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import { directionOfLanguage } from "../../content/languages/index.ts";
import type { Commit } from "../../schemas/step.ts";
import { UNSTAMPED } from "../../support/stamp.ts";
import { bookOf } from "../../support/web-names.ts";
import { InputFolder, OutputFolder } from "./folders.ts";
import type { Step, StepContext } from "./step.ts";

interface Note<Places> {
  standIns: Stamp;
  files: [file: string, places: Places][];
  diagnostics: Diagnostic[];
}

const NOTE = "stamps.json";

/** A book without a date shows none, so that needs no stand-in. */
function standInsFor(stamp: Stamp): Stamp {
  return { ...stamp, version: STAND_INS.version, revised: hasDate(stamp) ? STAND_INS.date : stamp.revised };
}

class StandIns extends InputFolder {
  constructor(
    root: string,
    private readonly commit: Commit,
  ) {
    super(root);
  }

  override read(): Buffer {
    return Buffer.from(JSON.stringify(this.commit));
  }
}

/** Passes each file through a function on its way out. */
class Finishing extends OutputFolder {
  constructor(
    private readonly real: OutputFolder,
    private readonly finish: (file: string, data: Uint8Array) => void,
  ) {
    super(real.root);
  }

  override passOn(...file: Parameters<OutputFolder["passOn"]>): void {
    this.real.passOn(...file);
  }

  override write(file: string, data: string | Uint8Array): void {
    this.finish(file, typeof data === "string" ? Buffer.from(data) : data);
  }
}

/**
 * Has a format's step make its files with stand-ins for the commit, and stamps them afterwards. For a later commit of
 * the same book, it only stamps the earlier files again. The step must declare `STAMPED_LAST`.
 */
export function stampedLast<Places>(stamper: Stamper<Places>, step: Step): Step {
  return async (context) => {
    const { book, input, output, memory, report } = context;
    const { version, date } = input("commit").json<Commit>("commit.json");
    const language = languageTag(bookOf(input("metadata").json(`${book.slug}.baked-metadata.json`)).language);
    const stamp: Stamp = { version, revised: date, language };
    const earlier = memory.recall<Note<Places>>(NOTE);
    if (
      earlier?.standIns.revised === standInsFor(stamp).revised &&
      earlier.files.every(([file]) => memory.earlier.has(file))
    ) {
      for (const [file, places] of earlier.files)
        output.write(file, stamper.stamp(memory.earlier.read(file), places, stamp, earlier.standIns));
      for (const diagnostic of earlier.diagnostics) report(diagnostic);
      console.log("Only the commit has changed, so the earlier files were given its version and date.");
      memory.reused = { count: earlier.files.length, of: earlier.files.length, kind: "files" };
      return;
    }
    // An embedded page has the version in its address, and a line that runs leftwards ends where a stamp begins.
    const isBound = input("book").read(`${book.slug}.linked-print.xhtml`).includes(`/${UNSTAMPED.version}/`);
    const note =
      isBound || directionOfLanguage(language) === "rtl" ? undefined : await draft(context, stamper, step, stamp);
    if (!note) return step(context);
    for (const diagnostic of note.diagnostics) report(diagnostic);
    memory.note(NOTE, JSON.stringify(note));
  };
}

/** Gives nothing if a file could not be stamped. The step must then be run with the real commit. */
async function draft<Places>(
  context: StepContext,
  stamper: Stamper<Places>,
  step: Step,
  stamp: Stamp,
): Promise<Note<Places> | undefined> {
  const { input, output } = context;
  const standIns = standInsFor(stamp);
  const note: Note<Places> = { standIns, files: [], diagnostics: [] };
  let isStamped = true;
  const commit = new StandIns(input("commit").root, { version: standIns.version, date: standIns.revised });
  await step({
    ...context,
    input: (name) => (name === "commit" ? commit : input(name)),
    report: (diagnostic) => void note.diagnostics.push(diagnostic),
    output: new Finishing(output, (file, data) => {
      const prepared = stamper.prepare(data, standIns);
      if (!prepared) isStamped = false;
      else {
        output.write(file, stamper.stamp(prepared.file, prepared.places, stamp, standIns));
        note.files.push([file, prepared.places]);
      }
    }),
  });
  return isStamped ? note : undefined;
}
