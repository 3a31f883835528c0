import { escapeText } from "../../../xml/index.ts";
import type { OfficePackage } from "../ooxml/package.ts";
import { themeXml } from "../ooxml/theme.ts";
import { type Box, COLOUR_MAP, NAMESPACES, PRESENTATION, rectangleXml, shapeTree } from "./layouts.ts";
import type { Slide } from "./slide.ts";

const MASTER = "ppt/notesMasters/notesMaster1.xml";
/** On a notes page of 540 by 720 points. */
const SLIDE: Box = { x: 54, y: 72, width: 432, height: 243 };
const TEXT: Box = { x: 54, y: 340, width: 432, height: 320 };

/** Adds the speaker's notes of the slides that have any, and returns the presentation's list of notes masters. */
export function addNotes(file: OfficePackage, slides: readonly Slide[], language: string): string {
  const noted = slides.filter(({ notes }) => notes.length > 0);
  if (noted.length === 0) return "";
  for (const [index, slide] of noted.entries()) {
    const paragraphs = slide.notes.map(
      (text) => `<a:p><a:r><a:rPr lang="${language}"/><a:t>${escapeText(text)}</a:t></a:r></a:p>`,
    );
    const xml = `<p:notes ${NAMESPACES}>${pageXml(paragraphs.join(""))}</p:notes>`;
    const part = file.add(`ppt/notesSlides/notesSlide${index + 1}.xml`, "presentationml.notesSlide", xml);
    file.from(part).to("notesMaster", MASTER);
    file.from(part).to("slide", slide.part);
    file.from(slide.part).to("notesSlide", part);
  }
  file.add(
    MASTER,
    "presentationml.notesMaster",
    `<p:notesMaster ${NAMESPACES}>${pageXml("<a:p/>")}${COLOUR_MAP}</p:notesMaster>`,
  );
  // PowerPoint wants a theme for each master.
  file.from(MASTER).to("theme", file.add("ppt/theme/notesTheme.xml", "theme", themeXml()));
  const id = file.from(PRESENTATION).to("notesMaster", MASTER);
  return `<p:notesMasterIdLst><p:notesMasterId r:id="${id}"/></p:notesMasterIdLst>`;
}

function pageXml(paragraphs: string): string {
  const shape = (id: number, name: string, placeholder: string, box: Box, text = ""): string =>
    `<p:sp><p:nvSpPr><p:cNvPr id="${id}" name="${name}"/><p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr><p:ph ${placeholder}/></p:nvPr></p:nvSpPr><p:spPr>${rectangleXml(box)}</p:spPr>${text}</p:sp>`;
  const text = `<p:txBody><a:bodyPr/><a:lstStyle/>${paragraphs}</p:txBody>`;
  return `<p:cSld>${shapeTree(shape(2, "Slide", 'type="sldImg"', SLIDE) + shape(3, "Notes", 'type="body" idx="1"', TEXT, text))}</p:cSld>`;
}
