const emphasis = (effect: string): string => `<emphasis effect="${effect}">…</emphasis>`;

/** What an author who knows HTML should write in a page, by the HTML elements that it stands for. */
const CNXML_FOR: Record<string, string> = {
  "b strong": emphasis("bold"),
  "i em var": emphasis("italics"),
  "u ins": emphasis("underline"),
  "span font small big mark s strike del abbr": '<emphasis class="…">…</emphasis>, or only the text',
  br: "<newline/>",
  hr: '<newline effect="underline"/>',
  a: '<link url="https://…">…</link>, or <link target-id="…"/> for a place in the page',
  "img picture": '<media id="…" alt="…"><image mime-type="image/png" src="…"/></media>',
  "embed source": '<media id="…" alt="…"> with <video src="…"/>, <audio src="…"/> or <iframe src="…"/> in it',
  "p center": '<para id="…">…</para>',
  ul: '<list id="…"> with an <item> for each entry',
  ol: '<list id="…" list-type="enumerated"> with an <item> for each entry',
  li: "<item>…</item>, in a <list>",
  "dl dt dd": '<definition id="…"> with a <term> and a <meaning>',
  dfn: "<term>…</term>",
  "h1 h2 h3 h4 h5 h6 header article": '<section id="…"> with a <title> as its first element',
  "body main": "<content>…</content>",
  "aside details": '<note id="…">…</note>',
  blockquote: '<quote id="…">…</quote>',
  q: '<quote display="inline">…</quote>',
  pre: '<code id="…" display="block">…</code> for a program, or <preformat id="…">…</preformat>',
  "tt kbd samp": "<code>…</code>",
  figcaption: "<caption>…</caption>",
  tr: '<row>…</row>, inside <table><tgroup cols="…"><tbody>',
  td: "<entry>…</entry>, in a <row>",
  th: "<entry>…</entry>, in a <row> of <thead>",
  "col colgroup": '<colspec colname="…"/>, in <tgroup>',
};

/** The same for attributes, by `ELEMENT ATTRIBUTE` or by the attribute alone. */
const CNXML_ATTRIBUTE_FOR = new Map(
  Object.entries({
    href: 'url="…" for an address on the web, resource="…" for a file, or target-id="…" for a place in the page',
    "link target": 'window="new" to open another window, or target-id="…" for a place in the page',
    "image alt": 'alt="…" on the <media> round the image',
    "list start": 'start-value="…"',
    colspan: 'namest="…" and nameend="…", with the colname of the first and the last <colspec>',
    rowspan: 'morerows="…", with the number of further rows',
    style: 'class="…", and leave the look to the book\'s style',
    lang: 'xml:lang="…"',
    "table border": 'frame="all" or frame="none"',
  }),
);

/** A sentence that says what a page has in place of an HTML element. */
export function hintForHtmlElement(name: string): string | undefined {
  const [, cnxml] = Object.entries(CNXML_FOR).find(([names]) => names.split(" ").includes(name.toLowerCase())) ?? [];
  return cnxml && `<${name}> is HTML. In CNXML, write ${cnxml}.`;
}

export function hintForHtmlAttribute(element: string, name: string): string | undefined {
  const cnxml = CNXML_ATTRIBUTE_FOR.get(`${element} ${name}`) ?? CNXML_ATTRIBUTE_FOR.get(name);
  return cnxml && `"${name}" is HTML. In CNXML, write ${cnxml}.`;
}

/** What to do about an element that is still open where another one ends. */
export function hintForOpenElement(name: string): string {
  const isEmpty = /^(?:br|hr|img|col|embed|source|newline|image|space|colspec|param)$/i.test(name);
  const closing = isEmpty
    ? `An element without content closes itself: end its tag with "/>".`
    : `Close it with </${name}> first, or correct the name.`;
  return [closing, hintForHtmlElement(name)].join(" ").trim();
}
