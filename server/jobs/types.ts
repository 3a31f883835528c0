import type { StepDeclaration } from "../../schemas/step.ts";
import { UsageError } from "../../support/errors.ts";

const choice = (id: string, name: string, description: string) => ({ id, name, description });

const DEFAULT_FORMAT = "pdf";

const CHOICES = {
  context: [
    choice("cnx", "Connexions", "The look comes from the book's style."),
    choice("openstax", "OpenStax", "The look comes from the book's style."),
  ],
  platform: [
    choice("desktop", "Desktop", "In colour."),
    choice("screenreader", "Screen reader", "The same accessible files as for desktop, in colour."),
  ],
  engine: [
    choice("nisaba", "Nisaba", "Nisaba's own writers, and Typst for PDF."),
    choice("princexml", "PrinceXML", "Accepted for older clients. Nisaba's own engine runs."),
    choice("latex", "LaTeX", "Accepted for older clients. Nisaba's own engine runs."),
  ],
};

/** The reply to `GET /`. The first of each list stands for "any". */
export function jobTypes(steps: readonly StepDeclaration[]) {
  const formats = steps.flatMap(({ delivers, description }) =>
    delivers?.title ? [choice(delivers.format, delivers.title, description)] : [],
  );
  const format = [
    ...formats.filter(({ id }) => id === DEFAULT_FORMAT),
    ...formats.filter(({ id }) => id !== DEFAULT_FORMAT),
    choice("completezip", "Complete zip", "The source, with the web archive, the site, the PDF and the EPUB."),
  ];
  return { ...CHOICES, format };
}

export interface JobType {
  format: string;
  /** The formats of the build. */
  formats: string[];
  /** What differs from what was asked for. */
  notes: string[];
}

export function readJobType(given: string | undefined, steps: readonly StepDeclaration[]): JobType {
  const parts = given?.split(".") ?? [];
  if (parts.length !== 4)
    throw new UsageError("job-type must be context.platform.engine.format. An empty part means any.");
  const [, platform, engine, format = ""] = Object.entries(jobTypes(steps)).map(([part, choices], at) => {
    const ids = choices.map(({ id }) => id);
    const id = parts[at]?.toLowerCase() || ids[0] || "";
    if (ids.includes(id)) return id;
    throw new UsageError(`job-type has the ${part} "${id.slice(0, 100)}". The choices are: ${ids.join(", ")}.`);
  });
  const formats = format === "completezip" ? ["web", "site", "pdf", "epub"] : [format];
  const pdfImage = steps.find(({ name }) => name === "pdf")?.custom?.image;
  const pdf = pdfImage ? `the image ${pdfImage}` : "Typst";
  const runs = formats.map((one) => (one === "pdf" ? `${pdf} for pdf` : `Nisaba's own writer for ${one}`)).join(", ");
  const notes = [`The engine that runs is ${runs}${engine === "nisaba" ? "" : `, in place of ${engine}`}.`];
  if (platform === "screenreader") notes.push("The output is the same as for desktop: it is not turned to grey scale.");
  return { format, formats, notes };
}
