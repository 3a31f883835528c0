import { UsageError } from "../../support/errors.ts";

const choice = (id: string, name: string, description: string) => ({ id, name, description });

/** The reply to `GET /`. The first of each list stands for "any". */
export const JOB_TYPES = {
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
  format: [
    choice("pdf", "PDF", "A tagged PDF of each book."),
    choice("epub", "EPUB", "An EPUB 3 of each book."),
    choice("completezip", "Complete zip", "The source, with the web archive, the site, the PDF and the EPUB."),
    choice("web", "Web archive", "Each page as JSON and XHTML."),
    choice("site", "Site", "A static web site."),
    choice("docx", "Word", "Word files."),
    choice("pptx", "PowerPoint", "Slides."),
  ],
};

export interface JobType {
  format: string;
  /** The formats of the build. */
  formats: string[];
  /** What differs from what was asked for. */
  notes: string[];
}

/** `pdfImage` is the user's own image for the step pdf, if the config names one. */
export function readJobType(given: string | undefined, pdfImage: string | undefined): JobType {
  const parts = given?.split(".") ?? [];
  if (parts.length !== 4)
    throw new UsageError("job-type must be context.platform.engine.format. An empty part means any.");
  const [, platform, engine, format = ""] = Object.entries(JOB_TYPES).map(([part, choices], at) => {
    const ids = choices.map(({ id }) => id);
    const id = parts[at]?.toLowerCase() || ids[0] || "";
    if (ids.includes(id)) return id;
    throw new UsageError(`job-type has the ${part} "${id.slice(0, 100)}". The choices are: ${ids.join(", ")}.`);
  });
  const formats = format === "completezip" ? ["web", "site", "pdf", "epub"] : [format];
  const pdf = pdfImage ? `the image ${pdfImage}` : "Typst";
  const runs = formats.map((one) => (one === "pdf" ? `${pdf} for pdf` : `Nisaba's own writer for ${one}`)).join(", ");
  const notes = [`The engine that runs is ${runs}${engine === "nisaba" ? "" : `, in place of ${engine}`}.`];
  if (platform === "screenreader") notes.push("The output is the same as for desktop: it is not turned to grey scale.");
  return { format, formats, notes };
}
