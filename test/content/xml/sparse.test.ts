import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_DEPTH, NS, parseXml, positionOf, serialize, XmlError } from "../../../content/xml/index.ts";
import { parseSparsely, parseWithLazyFormulas, skim } from "../../../content/xml/sparse.ts";
import { isUnread, UnreadRun } from "../../../content/xml/unread.ts";

const book = (body) => `<html xmlns="${NS.xhtml}" xmlns:m="${NS.mathml}">${body}</html>`;
const WANTED = { elements: ["a"], attributes: ["id"] };
const PARSERS = {
  sparse: (text) => parseSparsely(text, "f", WANTED),
  skim: (text) => skim(text, "f", WANTED),
  lazy: (text) => parseWithLazyFormulas(text, "f"),
};
const whole = (text) => parseXml(text, "f");
const written = (root) => [serialize(root), serialize(root, { prefixes: { m: NS.mathml } })];
const wantedIn = (root) =>
  root
    .findAll((element) => element.name === "a" || element.attr("id") !== undefined)
    .map((element) => [element.name, element.ns, element.attributes(), element.parent.name, positionOf(element)]);

function fault(parse, text) {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    if (error instanceof XmlError) return error.message;
    throw error;
  }
}

test("plain content is passed over, and what is wanted in it is not", () => {
  const text = book('<p>a <b class="x">ż &amp; <i>c</i></b></p><ul><li>1</li><li><em id="e">2</em></li></ul>');
  const names = (root) => root.findAll(() => true).map(({ name }) => name);
  expect(names(PARSERS.skim(text))).toEqual(["ul", "li", "em"]);
  expect(names(PARSERS.sparse(text))).toEqual(["ul", "li", "em"]);
  expect(serialize(PARSERS.sparse(text), { prefixes: { m: NS.mathml } })).toBe(text);
});

const piece = fc.constantFrom(
  ...[
    "x",
    " ",
    "\n",
    "é😀",
    "&amp;",
    "&#233;",
    ">",
    "]]",
    '"',
    ' id="no"',
    "<!-- <a> -->",
    "<![CDATA[<a>]]>",
    "<?p i?>",
  ],
  ...["<br/>", "<br></br>", "<span/>", "<m:mspace/>", '<svg xmlns="urn:svg"><g/></svg>'],
);
const attributes = fc
  .subarray([' id="i"', ' class="é &lt;"', " lang='x'", ' title="a\nb"', ' xml:lang="pl"', ' alt="x id="'], {
    maxLength: 2,
  })
  .map((list) => list.join(""));
const { content } = fc.letrec((tie) => ({
  content: fc
    .array(fc.oneof({ maxDepth: 5 }, piece, tie("element"), tie("element")), { maxLength: 3 })
    .map((all) => all.join("")),
  element: fc
    .tuple(
      fc.constantFrom("p", "b", "a", "m:math", "m:mi", "m:mi"),
      fc.oneof(fc.constant(""), attributes),
      tie("content"),
    )
    .map(([name, own, inside]) => `<${name}${own}>${inside || "y"}</${name}>`),
}));

test("each way of parsing finds what a whole parse finds, and writes the same", () => {
  const property = fc.property(content, (body) => {
    const text = book(body);
    fc.pre(fault(whole, text) === undefined);
    expect(written(PARSERS.sparse(text))).toEqual(written(whole(text)));
    expect(written(PARSERS.lazy(text))).toEqual(written(whole(text)));
    for (const parse of [PARSERS.sparse, PARSERS.skim]) expect(wantedIn(parse(text))).toEqual(wantedIn(whole(text)));
    const lazy = PARSERS.lazy(text);
    expect([lazy.text(), ...written(lazy)]).toEqual([whole(text).text(), ...written(whole(text))]);
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test("a damaged document gets the same refusal from each", () => {
  const sound = '<p k="1" l="x&amp;">t]] <b>é<i k="2">u&lt;</i></b></p><m:math><m:mi k="1">x</m:mi><m:no/></m:math>';
  const put = fc.constantFrom("", ..."<>&;\"'/=:]! k1\u0001\uFFFE", ' k="1"', "</b>");
  const edits = fc.array(fc.tuple(fc.nat(sound.length), fc.nat(2), put), { minLength: 1, maxLength: 2 });
  const property = fc.property(edits, (all) => {
    const text = book(
      all.reduce((before, [at, cut, added]) => before.slice(0, at) + added + before.slice(at + cut), sound),
    );
    for (const parse of Object.values(PARSERS)) expect(fault(parse, text), text).toBe(fault(whole, text));
  });
  fc.assert(property, { seed: 4, numRuns: 6000 });
});

test.each(Object.keys(PARSERS))("%s refuses deep nesting, and a file that is cut short", (name) => {
  const nested = (depth) => book(`<m:math>${"<m:mi>".repeat(depth)}${"</m:mi>".repeat(depth)}</m:math>`);
  expect(fault(PARSERS[name], nested(MAX_DEPTH - 2))).toBeUndefined();
  expect(fault(PARSERS[name], nested(MAX_DEPTH - 1))).toContain("deep");
  for (const end of ["<p>text</p>", "<p>text", "<p k=", "<m:math><m:mi>x</m:mi>"]) {
    const text = book(end).replace("</html>", "");
    expect(fault(PARSERS[name], text)).toBe(fault(whole, text));
  }
});

test("an attribute is removed from a run's tags, and not from its text", () => {
  const root = PARSERS.sparse(book('<p data-sm="1" k="2"> data-sm="3" <b data-sm="4">x</b></p>'));
  for (const run of root.children) if (run instanceof UnreadRun) run.removeAttribute("data-sm");
  expect(serialize(root.children[0].parent)).toContain('<p k="2"> data-sm="3" <b>x</b></p>');
});

test("a formula is parsed when it is asked for, and a copy of it is its own", () => {
  const [formula] = PARSERS.lazy(book("<m:math><m:mi>x</m:mi></m:math>")).elements();
  const copy = formula.clone();
  expect([isUnread(formula), isUnread(copy)]).toEqual([true, true]);
  const [token] = copy.elements();
  expect([token.name, token.ns, token.parent === copy]).toEqual(["mi", NS.mathml, true]);
  token.replaceChildren("y");
  expect([serialize(formula), serialize(copy)].map((text) => text.replace(/ xmlns="[^"]*"/, ""))).toEqual([
    "<math><mi>x</mi></math>",
    "<math><mi>y</mi></math>",
  ]);
  expect(formula.replaceChildren("z").text()).toBe("z");
});
