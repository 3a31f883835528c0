import { NS } from "../../../content/xml/index.ts";
import { page, png, repositoryFiles } from "../../support/books.ts";

// A book that uses every element and attribute of CNXML and MathML. No reader should see the word "unseen".

/** `<mi>x</mi>` for `[x]`, and so on for numbers and signs. */
export const math = (markup: string, attributes = "") =>
  `<math xmlns="${NS.mathml}" ${attributes}>${markup.replace(/\[(.[^\]]*)\]/g, (_, text) => {
    const name = /^\d/.test(text) ? "mn" : /^\p{L}/u.test(text) ? "mi" : "mo";
    return `<${name}>${text}</${name}>`;
  })}</math>`;

const image = (alt: string, attributes = 'src="../../media/dot.png"') =>
  `<media id="§" alt="${alt}"><image mime-type="image/png" ${attributes}/></media>`;
const para = (text: string) => `<para id="§">${text}</para>`;
const list = (attributes: string, ...items: string[]) =>
  `<list id="§" ${attributes}>${items.map((item) => `<item>${item}</item>`).join("")}</list>`;

const LISTS = `
${list('list-type="enumerated" number-style="upper-roman" start-value="4"', "anchor", "bilge")}
${list('list-type="enumerated" mark-prefix="Stage " mark-suffix=":"', para("cast"), "drift")}
${list('list-type="enumerated" number-style="lower-alpha" start-value="26"', "eddy", "fathom")}
${list('list-type="enumerated" number-style="upper-alpha" mark-prefix="(" mark-suffix=")"', "galley")}
${list('list-type="enumerated" start-value="-1"', "hatch", "inlet")}
${list('bullet-style="dash" item-sep=","', "jetty", "keel")}
${list('bullet-style="→"', "lagoon")}
${list('list-type="labeled-item"', "<label>Port</label>left", "<label>H<sub>2</sub>O</label>water")}
${list('list-type="labeled-item" mark-suffix=" ="', "<label>Knot</label>speed")}
${list("", "<label>Caution</label>reef")}
${para(`Pick ${list('display="inline" list-type="enumerated" number-style="lower-roman" start-value="2"', "mast", "net")} now.`)}
${list('display="none"', "unseen").replace("<item>", "<title>unseen</title>$&")}`;

const FORMULAS = [
  math(
    `<mstyle displaystyle="true" scriptlevel="0" scriptminsize="8pt" scriptsizemultiplier="0.7" infixlinebreakstyle="before" decimalpoint="." mathcolor="navy" mathbackground="yellow" open="{" close="}"><mfenced separators=";">[701][702]</mfenced></mstyle>`,
    'display="inline" alttext="a set" maxwidth="9em" overflow="scroll" altimg="a.png" altimg-width="1em" altimg-height="1em" altimg-valign="top" cdgroup="g" id="set" class="c" style="" xref="x"',
  ),
  math(
    `<mfrac linethickness="thick" numalign="left" denomalign="right" bevelled="false"><msqrt>[703]</msqrt><mroot>[704][705]</mroot></mfrac><mi mathvariant="bold" mathsize="big">v</mi><mi>ǵ</mi>`,
  ),
  math(
    `<msub subscriptshift="1pt">[a][706]</msub><msup superscriptshift="1pt">[b][707]</msup><msubsup>[c][708][709]</msubsup><mmultiscripts>[C][710]<none/><mprescripts/>[711][712]</mmultiscripts>`,
  ),
  math(
    `<munder accentunder="true" align="center">[713][⏟]</munder><mover accent="true">[x][¯]</mover><munderover><mo largeop="true" movablelimits="false" symmetric="true">∑</mo>[714][715]</munderover>[k]`,
  ),
  math(
    `<mo fence="true" stretchy="true" form="prefix" minsize="1em" maxsize="2em">(</mo>[716]<mo separator="true" lspace="0" rspace="0.2em">,</mo>[717][)]<mo linebreak="newline" linebreakstyle="before" lineleading="1em" linebreakmultchar="×" indentalign="left" indentshift="0" indenttarget="set" indentalignfirst="left" indentshiftfirst="0" indentalignlast="left" indentshiftlast="0">=</mo>[718]`,
  ),
  math(
    `<ms lquote="«" rquote="»">oar</ms><mspace width="1em" height="1em" depth="0"/><mtext>pier</mtext><mpadded voffset="1pt">[719]</mpadded><mphantom>[u]</mphantom><merror>[720]</merror><menclose notation="phasorangle">[721]</menclose>`,
  ),
  math(
    `<mtable rowalign="top" columnalign="left right" groupalign="{left}" alignmentscope="true" columnwidth="auto" rowspacing="1ex" columnspacing="1em" rowlines="solid" columnlines="dashed none" frame="solid" framespacing="1em 1em" equalrows="false" equalcolumns="false" side="right" minlabelspacing="1em"><mtr><mtd rowspan="2"><maligngroup/>[722]</mtd><mtd columnspan="2">[723]<malignmark edge="left"/></mtd></mtr><mlabeledtr><mtd>[724]</mtd><mtd>[725]</mtd></mlabeledtr></mtable>`,
  ),
  math(
    `<mstack stackalign="right" charalign="center" charspacing="tight"><mscarries location="n" crossout="none"><mscarry>[1]</mscarry><none/></mscarries>[58]<msgroup shift="0" position="0"><msrow>[+][34]</msrow></msgroup><msline length="0" leftoverhang="0" rightoverhang="0" mslinethickness="thin"/>[92]</mstack>`,
  ),
  math(
    `<mlongdiv longdivstyle="lefttop">[4][23][92]<msrow position="1">[8]</msrow><msline position="1" length="1"/>[12]</mlongdiv>`,
  ),
  math('<maction actiontype="toggle" selection="2"><mtext>unseen</mtext>[726]</maction>'),
  math('<mi href="https://books.example/">q</mi><mi><mglyph src="knot.png" alt="quay" valign="0"/></mi>'),
  math("<mrow>[727][+][728]</mrow>", 'dir="rtl"'),
  math('<semantics><annotation encoding="application/x-tex">\\frac{729}{730}</annotation></semantics>'),
  math(
    '<semantics><annotation-xml encoding="MathML-Content" cd="mathmlkeys" name="contentequiv"><cn>731</cn></annotation-xml></semantics>',
  ),
  math(
    `<apply><csymbol definitionURL="http://cnx.rice.edu/cd/cnxmath.ocd#norm"/><cn type="integer" base="8">732</cn></apply>`,
  ),
  math(
    `<apply><max/><bvar><ci>t</ci></bvar><condition><apply><lt/><ci>t</ci><cn>733</cn></apply></condition><interval closure="open"><cn>734</cn><cn>735</cn></interval></apply>`,
  ),
]
  .map(para)
  .join("\n");

const TABLES = `
<table id="§" type="t" summary="Tides" aria-label="Tides" frame="topbot" colsep="0" rowsep="0" orient="land" pgwide="1" tabstyle="s" tocentry="0" shortentry="0"><label>Chart</label><title>radar</title>
<tgroup cols="3" tgroupstyle="s" align="center"><colspec colnum="1" colname="a" colwidth="1*" colsep="1"/><colspec colname="b" colwidth="2*" align="char" char="." charoff="50"/><colspec colname="c" colwidth="1in"/><spanspec spanname="bc" namest="b" nameend="c" align="left"/>
<thead valign="bottom"><row rowsep="1"><entry rotate="1">rudder</entry><entry spanname="bc">sail</entry></row></thead>
<tfoot><row><entry namest="a" nameend="c">tiller</entry></row></tfoot>
<tbody><row><entry morerows="1" valign="middle">undertow</entry><entry>736.5</entry><entrytbl cols="1"><tbody><row><entry>vessel</entry></row></tbody></entrytbl></row>
<row><entry colname="c">${image("In a cell")}</entry></row></tbody></tgroup><caption>wharf</caption></table>
<figure id="§" type="t" orient="vertical"><label>Plate</label><title>yacht</title><subfigure id="§">${image("Upper", 'src="../../media/dot.png" width="40" height="30" print-width="2cm"')}<caption>zephyr</caption></subfigure>
<subfigure id="§">${image("Lower", 'src="../../media/dot.png" thumbnail="../../media/dot.png" for="online" longdesc="https://books.example/"')}<caption>abeam</caption></subfigure><caption>ballast<footnote id="§">capstan</footnote></caption></figure>`;

/** What the slides show too: their share of a book is its figures and tables. */
const EXHIBITS = `${TABLES}
<table id="§" summary="All"><tgroup cols="1"><tbody>${`${LISTS}\n${FORMULAS}`
  .trim()
  .split("\n")
  .map((line) => `<row><entry>${line}</entry></row>`)
  .join("\n")}</tbody></tgroup></table>`;

const TEXT = `
<section id="§" type="t"><label>Leg</label><title>davit ${math("<mfrac>[1][2]</mfrac>")}</title>
<para id="§"><name>ebb</name> <emphasis effect="smallcaps">ferry</emphasis> <span effect="bold">gale</span> <span data-math="737"/> <foreign xml:lang="de">hafen</foreign> <term url="https://books.example/" window="new" strength="3">isle</term> <cite><cite-title pubtype="book">jib</cite-title></cite> k<sup>738</sup> <code lang="python">ketch()</code> <quote display="inline">lee</quote> fill<space count="9" effect="underline"/>in<newline count="2" effect="underline"/>
<link resource="../../media/dot.png">moor</link> <link document="m2" version="1">nautical</link> <link src="#third">oakum</link>. Repeat from <link target-id="third"/> twice.</para>
<list id="§" type="t" list-type="enumerated" number-style="lower-alpha"><label>Drill</label><title>pennant</title><item>quarter</item><item><title>rigging</title>scull</item><item id="third">tack</item></list>
<div id="§"><title>unfurl</title>vane</div>
<note id="§" type="tip"><label>Mind</label>wake</note><note id="§" display="none">unseen</note>
<quote id="§" url="https://books.example/">yaw</quote><preformat id="§">aft  end</preformat>
<code id="§" display="block"><title>berth</title>cleat(1);<caption>dock</caption></code>
<equation id="§"><label>Law</label><title>estuary</title>${math("[739]")}</equation>
<example id="§"><label>Case</label>${para("flotsam")}</example>
<exercise id="§" print-placement="here"><label>Task</label><problem id="§">${para("gunwale")}</problem><solution id="§"><label>Key</label>${para("helm")}</solution><commentary id="§"><label>Remark</label>jetsam</commentary></exercise>
<rule id="§" type="lemma"><statement id="§"><label>Claim</label>${para("kedge")}</statement><proof id="§">${para("lanyard")}</proof></rule>
<definition id="§"><term>mizzen</term><meaning id="§">nadir</meaning><seealso><term>offing</term></seealso></definition>
<media id="§" alt="Film" longdesc="https://books.example/"><longdesc>prow</longdesc><video mime-type="video/mp4" src="https://books.example/a.mp4" standby="s" autoplay="false" loop="false" controller="true" volume="1"><param name="n" value="v"/></video></media>
<media id="§" alt="Sound"><audio mime-type="audio/mpeg" src="https://books.example/a.mp3"/></media><media id="§" alt="Frame"><iframe src="https://books.example/"/></media>
<media id="§" alt="Plug-ins"><flash src="https://books.example/a.swf" wmode="window" quality="high" scale="noscale" bgcolor="#ffffff" flash-vars="a"/><java-applet code="A" codebase="https://books.example/" archive="a.jar"/><labview src="https://books.example/a.llb" viname="v"/><object src="https://books.example/a"/><download src="../../media/dot.png"/></media>
</section>`;

let ids = 0;
const withIds = (cnxml: string) => cnxml.replaceAll('id="§"', () => `id="i${++ids}"`);

export const PAGES = {
  m1: withIds(page("m1", EXHIBITS, { title: "Exhibits" })),
  m2: withIds(page("m2", TEXT + LISTS, { title: "Text" })),
};

export const FILES = {
  ...repositoryFiles([{ slug: "demo", entries: [{ title: "Odds", entries: ["m1", "m2"] }] }], PAGES),
  "media/dot.png": png(80, 60),
};
