/** One thing that a style treats in its own way, as a small piece of CNXML. */
export interface Feature {
  group: string;
  title: string;
  about: string;
  /** The content of a page of this kind. The default is a chapter's section. */
  content: string;
  on?: "section" | "introduction" | "appendix";
  /** Goes into the page's metadata, or after its content. */
  abstract?: string;
  after?: string;
  /** Shows the whole book with its titles and its contents, and not only the page's content. */
  whole?: boolean;
}

export const PICTURE = "sample.svg";

const picture = (id: string) =>
  `<media id="${id}" alt="A hill and the sun"><image mime-type="image/svg+xml" src="${PICTURE}"/></media>`;

const figure = (id: string, className = "") =>
  `<figure id="${id}"${className && ` class="${className}"`}>${picture(`${id}-media`)}<caption>Morning over the hill.</caption></figure>`;

export const exercise = (id: string, weeks = 3): string =>
  `<exercise id="${id}"><problem id="${id}-problem"><para id="${id}-q">How many days are in ${weeks} weeks?</para></problem><solution id="${id}-answer"><para id="${id}-a">${7 * weeks} days</para></solution></exercise>`;

const row = (...cells: string[]) => `<row>${cells.map((cell) => `<entry>${cell}</entry>`).join("")}</row>`;

export function table(className = ""): string {
  const title = className.includes("top-titled") ? row("Rainfall by month") : "";
  return `<table id="table"${className && ` class="${className}"`} summary="Rainfall in two months"><tgroup cols="2"><thead>${title}${row("Month", "Rain (mm)")}</thead><tbody>${row("April", "62")}${row("May", "48")}</tbody></tgroup><caption>Rain at the weather station.</caption></table>`;
}

const OBJECTIVES = `<para id="aims">By the end of this section, you will be able to:</para><list id="aims-list"><item>Read a rain gauge</item><item>Name three kinds of cloud</item></list>`;

export const QUESTION_NAME = "clouds";
export const QUESTION = `<para id="embed"><link class="os-embed" url="#exercise/${QUESTION_NAME}"/></para>`;

const STRUCTURE: Omit<Feature, "group">[] = [
  {
    title: "Titles and contents",
    about: "A preface, a unit with a chapter, and an appendix.",
    content: '<para id="text">Weather is what the air does today.</para>',
    whole: true,
  },
  {
    title: "Chapter introduction",
    about: "A chapter's page of the class introduction, with its splash picture.",
    on: "introduction",
    content: `${figure("splash", "splash")}<para id="text">Every day starts with a look at the sky.</para>`,
  },
  {
    title: "Learning objectives",
    about: "Books write them as the page's abstract, or as a section of the class learning-objectives.",
    abstract: OBJECTIVES,
    content: `<section id="objectives" class="learning-objectives"><title>Learning Objectives</title>${OBJECTIVES.replaceAll("aims", "goals")}</section>`,
  },
  {
    title: "Appendix",
    about: "Figures and tables in a page of the class appendix.",
    on: "appendix",
    content: figure("figure") + table(),
  },
];

const CONTENT: Omit<Feature, "group">[] = [
  {
    title: "Figure",
    about: "A figure, and a link to it that has no text of its own.",
    content: `<para id="text">See <link target-id="figure"/>.</para>${figure("figure")}`,
  },
  { title: "Unnumbered figure", about: "A figure of the class unnumbered.", content: figure("figure", "unnumbered") },
  {
    title: "Table",
    about: "A table, and a link to it.",
    content: `<para id="text">See <link target-id="table"/>.</para>${table()}`,
  },
  { title: "Table with a title on top", about: "Its first row is its title.", content: table("top-titled") },
  {
    title: "Example",
    about: "A worked example with its solution.",
    content: `<example id="example"><title>Counting days</title>${exercise("worked")}</example>`,
  },
  {
    title: "Equation",
    about: "A displayed formula.",
    content:
      '<equation id="speed"><m:math><m:mi>v</m:mi><m:mo>=</m:mo><m:mfrac><m:mi>d</m:mi><m:mi>t</m:mi></m:mfrac></m:math></equation>',
  },
  { title: "Exercise in the text", about: "An exercise in no special place.", content: exercise("exercise") },
  {
    title: "Plain note",
    about: "A note without a class.",
    content: '<note id="note"><title>Take care</title><para id="text">Stay indoors in a storm.</para></note>',
  },
  {
    title: "Steps",
    about: "A list of the class stepwise.",
    content:
      '<list id="steps" list-type="enumerated" class="stepwise"><item>Empty the gauge.</item><item>Wait a day.</item></list>',
  },
  {
    title: "Footnote and web address",
    about: "A footnote, and an address in the text.",
    content:
      '<para id="text">Fog is a low cloud.<footnote id="footnote">See https://example.org/fog.</footnote></para>',
  },
  {
    title: "Terms, glossary and index",
    about: "Terms in the text, and a definition in the page's glossary.",
    content: '<para id="text">A <term>barometer</term> measures the pressure of the <term>air</term>.</para>',
    after:
      '<glossary><definition id="definition"><term>barometer</term><meaning id="meaning">an instrument that measures pressure</meaning></definition></glossary>',
  },
];

/** What every style has an answer to. */
export const COMMON_FEATURES: Feature[] = [
  ...STRUCTURE.map((feature) => ({ group: "Structure", ...feature })),
  ...CONTENT.map((feature) => ({ group: "Content", ...feature })),
];
