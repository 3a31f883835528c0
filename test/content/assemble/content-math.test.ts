import { expect, test } from "vitest";
import { formulaText } from "../../../content/book/math/index.ts";
import { NS } from "../../../content/xml/index.ts";
import { page, repositoryFiles } from "../../support/books.ts";
import { assemble } from "./assemble.ts";

async function shown(markup) {
  const content = `<para id="p"><math xmlns="${NS.mathml}"><apply>${markup.replace(/\[(\w)\]/g, "<ci>$1</ci>")}</apply></math></para>`;
  const { html, diagnostics } = await assemble(
    repositoryFiles([{ slug: "demo", entries: ["m1"] }], { m1: page("m1", content) }),
  );
  return { text: formulaText(html.find(({ name }) => name === "math")), diagnostics };
}

const symbol = (name, element = "csymbol") =>
  `<${element} definitionURL="http://www.cnx.example/misspelt.ocd#${name}"/>`;
const OVER = "<bvar>[x]</bvar>";

test.each([
  [`${symbol("expectedvalue")}${OVER}<condition>[c]</condition>[u]`, "E_x[u|c]"],
  [`${symbol("norm")}<domainofapplication><cn>2</cn></domainofapplication>[u]`, "‖u‖₂"],
  [`${symbol("convolve")}[u][v]`, "u∗v"],
  [`${symbol("estimate")}[u]`, "u\u0302"],
  [`${symbol("adjoint")}[u]`, "u^H"],
  [`${symbol("evaluateat")}${OVER}<lowlimit>[a]</lowlimit><uplimit>[b]</uplimit>[u]`, "u|_(x=a)^b"],
  [`${symbol("argmax")}${OVER}[u]`, "arg max_x u"],
  [`${symbol("mutualinformation")}[u][v]`, "I(u;v)"],
  [`${symbol("vectorderivative", "diff")}${OVER}[u]`, "∇_x u"],
  ['<csymbol definitionURL="http://www.openmath.org/cd/combinat1.ocd"/>[n][k]', "(n; k)"],
  ['<csymbol cd="arith1">plus</csymbol>[u][v]', "u+v"],
  [`<union/>${OVER}<domainofapplication>[S]</domainofapplication>[u]`, "⋃_(x∈S) u"],
  ['<tendsto type="above"/>[u][v]', "u↘v"],
])("%s", async (markup, text) => expect(await shown(markup)).toEqual({ text, diagnostics: [] }));

test("a symbol without a known sign shows its name, and the author is told where", async () => {
  const { text, diagnostics } = await shown(`${symbol("wobble")}[u]`);
  expect(text).toBe("wobble(u)");
  expect(diagnostics).toMatchObject([{ code: "unknown-math-symbol", file: "modules/m1/index.cnxml", line: 9 }]);
});
