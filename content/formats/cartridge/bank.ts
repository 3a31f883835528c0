import {
  type Attributes,
  type Content,
  createElement,
  NS,
  serialize,
  type XmlElement,
  type XmlNode,
} from "../../xml/index.ts";
import type { HtmlWriter } from "./html.ts";
import { identifier } from "./manifest.ts";
import type { Question } from "./questions.ts";

const QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2";
const q = (name: string, attributes: Attributes, ...content: Content[]): XmlElement =>
  createElement(QTI, name, attributes, ...content);

/**
 * A question bank in QTI 1.2, as Common Cartridge profiles it. A true-or-false question is written as a choice of two,
 * because Moodle's importer takes the right answer of that profile for "True", whichever it is.
 */
export function questionBank(book: string, questions: Question[], writer: HtmlWriter): string {
  const material = (nodes: XmlNode[]): XmlElement =>
    q(
      "material",
      {},
      q("mattext", { texttype: "text/html" }, serialize(writer.write(nodes).children, { context: NS.xhtml }).trim()),
    );
  const metadata = (fields: Record<string, string>): XmlElement =>
    q(
      "qtimetadata",
      {},
      Object.entries(fields).map(([label, entry]) =>
        q("qtimetadatafield", {}, q("fieldlabel", {}, label), q("fieldentry", {}, entry)),
      ),
    );
  const feedback = (ident: string, nodes: XmlNode[]): Content =>
    nodes.length > 0 && q("itemfeedback", { ident }, q("flow_mat", {}, material(nodes)));
  const show = (linkrefid: string): XmlElement => q("displayfeedback", { feedbacktype: "Response", linkrefid });
  const condition = (goesOn: boolean, test: Content, ...effects: Content[]): XmlElement =>
    q("respcondition", { continue: goesOn ? "Yes" : "No" }, q("conditionvar", {}, test), effects);
  const fullMarks = (): XmlElement => q("setvar", { action: "Set", varname: "SCORE" }, "100");

  const item = ({ id, title, stem, choices, explanation }: Question): XmlElement => {
    const several = choices.filter(({ isRight }) => isRight).length > 1;
    const ident = identifier("question", book, id);
    const named = choices.map((choice, index) => ({ ...choice, ident: `${ident}_${index + 1}` }));
    const isChosen = (choice: string): XmlElement =>
      q("varequal", { respident: "response", case: several && "Yes" }, choice);
    // Moodle shows every feedback of a condition that goes on, whatever was chosen.
    const outcomes = several
      ? condition(
          false,
          q(
            "and",
            {},
            named.map((one) => (one.isRight ? isChosen(one.ident) : q("not", {}, isChosen(one.ident)))),
          ),
          fullMarks(),
        )
      : named.map(
          (one) =>
            (one.isRight || one.feedback.length > 0) &&
            condition(
              false,
              isChosen(one.ident),
              one.isRight && fullMarks(),
              one.feedback.length > 0 && show(`${one.ident}_fb`),
            ),
        );
    const labels = named.map((one) => q("response_label", { ident: one.ident }, material(one.content)));
    return q(
      "item",
      { ident, title },
      q(
        "itemmetadata",
        {},
        metadata({ cc_profile: several ? "cc.multiple_response.v0p1" : "cc.multiple_choice.v0p1" }),
      ),
      q(
        "presentation",
        {},
        material(stem),
        q(
          "response_lid",
          { ident: "response", rcardinality: several ? "Multiple" : "Single" },
          q("render_choice", {}, labels),
        ),
      ),
      q(
        "resprocessing",
        {},
        q("outcomes", {}, q("decvar", { maxvalue: 100, minvalue: 0, varname: "SCORE", vartype: "Decimal" })),
        explanation.length > 0 && condition(true, q("other", {}), show("general_fb")),
        outcomes,
      ),
      feedback("general_fb", explanation),
      !several && named.map((one) => feedback(`${one.ident}_fb`, one.feedback)),
    );
  };
  return serialize(q("questestinterop", {}, q("objectbank", { ident: identifier("bank", book) }, questions.map(item))));
}
