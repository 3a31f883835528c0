import type { NoteRule, Part, StyleConfig } from "../../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { anyOf, matcher, ofType, quote, select, takeTitle, wrapChildren } from "../engine/dom.ts";

const NUMBER = { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}" };
const LABELLED: Part[] = [{ "h3.os-title[title]": [{ "os-title-label": "%{label}" }] }];
const NUMBERED: Part[] = [
  { "h3.os-title": [{ "os-title-label": "%{label}" }, { "os-number": "%{number}" }, { "os-divider": " " }] },
];

const isNote = ofType("note");

/** The style's rules for notes, each in its long form. A key with full stops asks for several classes. */
export function noteRules(style: StyleConfig): [classes: string, rule: NoteRule][] {
  return Object.entries(style.notes ?? {}).map(([classes, rule]) => {
    const isText = typeof rule === "string" || Object.keys(rule).some((key) => /^[a-z]{2,3}(-|$)/.test(key));
    const long = (isText ? { label: rule } : rule) as NoteRule;
    return [classes.replace(/^\./, ""), long.number ? { ...long, number: { ...NUMBER, ...long.number } } : long];
  });
}

/** Gives each note its heading and its body. */
export function titleNotes(baking: Baking): void {
  const rules = noteRules(baking.style).map(([classes, rule]) => ({ classes: classes.split("."), rule }));
  const borrowed = borrowNumbers(baking, rules);
  const others = baking.style.otherNotes;
  for (const note of select(baking.body, isNote)) {
    if (note.closest(ofType("cite"))) continue;
    const rule = rules.find(
      ({ classes, rule: { within } }) =>
        classes.every((name) => note.hasClass(name)) && (!within || note.closest(matcher(within))),
    )?.rule;
    if (rule?.label !== undefined || rule?.title) titleNote(baking, note, rule, borrowed.get(note));
    else if (rule || others === "titled" || (others !== "ignored" && note.classes().length === 0))
      promoteTitle(baking, note);
  }
}

function borrowNumbers(baking: Baking, rules: { classes: string[]; rule: NoteRule }[]): Map<XmlElement, string> {
  const numbers = new Map<XmlElement, string>();
  for (const { classes, rule } of rules) {
    if (!rule.numberOf) continue;
    const lends = matcher(rule.numberOf);
    const borrows = (element: XmlElement) => isNote(element) && classes.every((name) => element.hasClass(name));
    const either = anyOf(lends, isNote);
    for (const page of baking.pages) {
      const latest = new Map<XmlElement | undefined, string | undefined>();
      for (const element of select(page.element, either)) {
        if (borrows(element)) numbers.set(element, latest.get(element.parent) ?? "");
        else if (lends(element))
          latest.set(element.parent, baking.targets.get(element)?.number ?? latest.get(element.parent));
      }
    }
  }
  return numbers;
}

function titleNote(baking: Baking, note: XmlElement, rule: NoteRule, borrowed: string | undefined): void {
  const counts = rule.number && baking.pageOf(note)?.division.number && !baking.isUnnumbered(note);
  const number = borrowed ?? (counts && rule.number ? baking.count(rule.number, note).number : undefined);
  const label = baking.fill(rule.label ?? "");
  const title = takeNoteTitle(note);
  const quoted = title && quote(title.children);
  baking.targets.set(note, { number, title: quoted, label: baking.text(rule.label ?? "") });

  const body = wrapChildren(note, "os-note-body");
  note.prepend(
    baking.render(rule.title ?? (number === undefined ? LABELLED : NUMBERED), { label, number, title: quoted }),
  );
  if (rule.subtitle === "untouched") body.prepend(title);
  else if (title && rule.subtitle !== false) body.prepend(asHeading(title, "h4", "os-subtitle"));
}

/** A note without a label is headed by its own title, if it has one. */
function promoteTitle(baking: Baking, note: XmlElement): void {
  const title = takeNoteTitle(note);
  baking.targets.set(note, { title: title && quote(title.children) });
  wrapChildren(note, "os-note-body");
  if (title) note.prepend(asHeading(title, "h3", "os-title").setAttr("id", undefined));
}

/** Authors also write a note's title as that of its first paragraph. */
function takeNoteTitle(note: XmlElement): XmlElement | undefined {
  const [first] = note.elements();
  return takeTitle(note) ?? (first?.name === "p" ? takeTitle(first) : undefined);
}

function asHeading(title: XmlElement, tag: string, className: string): XmlElement {
  title.rename(tag);
  return title.addClass(className).append(h("span", { class: `${className}-label` }, title.takeChildren()));
}
