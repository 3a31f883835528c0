import { escapeAttribute, type XmlElement } from "../../../xml/index.ts";
import { emu, type OfficePackage } from "../ooxml/package.ts";
import { Template, type TemplateFile } from "../ooxml/template.ts";
import { type Box, CAPTIONED, type Layout, type Placeholder, PRESENTATION, usualTemplate } from "./layouts.ts";

/** A placeholder of a layout. */
export interface Place {
  /** The `p:ph` by which a slide's shape takes its look from it. */
  xml: string;
  box: Box;
  /** Of its text, in points. */
  size: number;
}

export interface SlideLayout {
  part: string;
  places: Partial<Record<Placeholder | "picture", Place>>;
}

interface Master {
  id: number;
  part: string;
}

const EMU = emu(1);

/** The masters and layouts of a book's decks, and where they have room for what. */
export class SlideDesign {
  readonly size: { width: number; height: number };
  /** Where text, figures and tables go. */
  readonly content: Box;
  readonly layouts: Record<Layout, SlideLayout>;
  readonly #template: Template;
  readonly #masters: Master[];

  constructor(source: TemplateFile = usualTemplate()) {
    const template = new Template(source, "PowerPoint");
    this.#template = template;
    const root = template.xml(template.main);
    const [width, height] = ["cx", "cy"].map((name) => Number(root.child("sldSz")?.attr(name)) / EMU);
    this.size = width && height ? { width, height } : template.refuse("it has no slide size");
    const listed = (list: string): Master[] =>
      (root.child(list)?.elements() ?? []).flatMap((entry) => {
        const link = entry.attributes().find(([name]) => name.endsWith("}id"))?.[1];
        const part = template.related(template.main).find(({ id }) => id === link)?.part;
        return part ? { id: Number(entry.attr("id")) || 2 ** 31, part } : [];
      });
    const masters = listed("sldMasterIdLst");
    // LibreOffice gives the title slide a master of its own. So the template's slides say which master is for what.
    const masterOf = (slide: { part: string } | undefined): Master => {
      const layout = slide && template.related(slide.part, "slideLayout")[0];
      const used = layout && template.related(layout.part, "slideMaster")[0]?.part;
      return masters.find(({ part }) => part === used) ?? masters[0] ?? template.refuse("it has no slide master");
    };
    const [firstSlide, secondSlide = firstSlide] = listed("sldIdLst");
    const [front, usual] = [masterOf(firstSlide), masterOf(secondSlide)];
    this.#masters = [...new Set([usual, front])];
    const layoutsOf = ({ part }: Master) =>
      template.related(part, "slideLayout").map(({ part: layout }) => {
        const xml = template.xml(layout);
        const name = xml.child("cSld")?.attr("name");
        return { part: layout, type: xml.attr("type"), name, places: placesOf(xml, template.xml(part)) };
      });
    const all = layoutsOf(usual);
    const titled = all.filter(({ places }) => places.title);
    const withText = titled.filter(({ places }) => places.body);
    const text =
      withText.find(({ type }) => type === "obj" || type === "tx") ??
      withText[0] ??
      template.refuse("it has no layout with a title and a text");
    const bare = titled.find(({ type }) => type === "titleOnly") ?? text;
    const captioned = withText.find(({ name }) => name === CAPTIONED);
    const openings = layoutsOf(front).filter(({ places }) => places.deckTitle ?? places.title);
    const opening =
      openings.find(({ type, places }) => places.deckTitle ?? type === "title") ??
      (front === usual ? text : (openings.find(({ places }) => places.subtitle ?? places.body) ?? text));
    const { deckTitle, title, subtitle, body, picture } = opening.places;
    this.content = (text.places.body as Place).box;
    this.layouts = {
      opening: {
        ...opening,
        places: { deckTitle: deckTitle ?? title, subtitle: subtitle ?? body, credit: subtitle && body, picture },
      },
      text,
      bare,
      captioned: captioned ? { ...captioned, places: { ...captioned.places, caption: captioned.places.body } } : bare,
    };
  }

  /** Copies the masters with their layouts, themes and pictures, and returns the presentation's list of masters. */
  addTo(file: OfficePackage): string {
    const links = file.from(PRESENTATION);
    const entries = this.#masters.map(
      ({ id, part }) =>
        `<p:sldMasterId id="${id}" r:id="${links.to("slideMaster", this.#template.copy(part, file))}"/>`,
    );
    for (const { part } of this.#template.related(this.#masters[0]?.part ?? "", "theme")) links.to("theme", part);
    return `<p:sldMasterIdLst>${entries.join("")}</p:sldMasterIdLst>`;
  }
}

/** For each type of placeholder: what we put there, and the type in the master whose place and size it inherits. */
const TYPES = new Map<string, [kind: Placeholder | "picture", inherits: string]>(
  Object.entries({
    ctrTitle: ["deckTitle", "title"],
    subTitle: ["subtitle", "body"],
    title: ["title", "title"],
    body: ["body", "body"],
    obj: ["body", "body"],
    pic: ["picture", "body"],
    ftr: ["footer", "ftr"],
    sldNum: ["number", "sldNum"],
  }),
);

function placesOf(layout: XmlElement, master: XmlElement): SlideLayout["places"] {
  const named = (wanted: string, root: XmlElement | undefined) => root?.find(({ name }) => name === wanted);
  const shapesOf = (root: XmlElement): XmlElement[] =>
    root.findAll((shape) => shape.name === "sp" && !!named("ph", shape));
  const typeOf = (shape: XmlElement): string => named("ph", shape)?.attr("type") ?? "obj";
  const places: SlideLayout["places"] = {};
  for (const shape of shapesOf(layout)) {
    const [kind, inherits] = TYPES.get(typeOf(shape)) ?? [];
    const above = shapesOf(master).find((other) => typeOf(other) === inherits);
    const frame = named("xfrm", shape) ?? named("xfrm", above);
    const length = (child: string, name: string): number => Number(frame?.child(child)?.attr(name)) / EMU || 0;
    const box = {
      x: length("off", "x"),
      y: length("off", "y"),
      width: length("ext", "cx"),
      height: length("ext", "cy"),
    };
    if (!kind || box.width <= 0 || box.height <= 0) continue;
    const sizes = [shape, above, named(`${inherits}Style`, master)].map((owner) => named("defRPr", owner)?.attr("sz"));
    const attributes =
      named("ph", shape)
        ?.attributes()
        .filter(([name]) => /^(type|sz|idx)$/.test(name)) ?? [];
    const xml = `<p:ph${attributes.map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`).join("")}/>`;
    places[kind] ??= { xml, box, size: Math.round(Number(sizes.find(Boolean)) / 100) || 18 };
  }
  return places;
}
