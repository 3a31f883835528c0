import markdownIt from "markdown-it";
import footnotes from "markdown-it-footnote";
import subscripts from "markdown-it-sub";
import superscripts from "markdown-it-sup";
import { escapeAttribute } from "../../../xml/index.ts";

const HTML =
  `a abbr article aside audio b big blockquote br button canvas caption center cite code col colgroup dd del details dfn div dl
  dt em embed figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hr i iframe img input ins kbd li main mark nav object ol p
  picture pre q s samp script section small source span strike strong style sub summary sup table tbody td tfoot th thead tr tt u ul
  var video`.split(/\s+/);
/** pandoc's rule for dollars, by which "$5 and $10" is no formula. `\[1\]` is more often a pair of escaped brackets. */
const INLINE_MATH =
  /\$\$([^$]+)\$\$|\\\[((?=[^\]]*[\\^_=][^\]])[\s\S]{1,2000}?)\\\]|\$`([^`]+)`\$|\$(?!\s)((?:\\.|[^$\\]){1,2000}?)(?<!\s)\$(?!\d)|\\\(([\s\S]{1,2000}?)\\\)/y;
const BLOCK_MATH = /^(?:\$\$|\\\[\s*$|\\begin\{((?:equation|align|gather|multline|eqnarray)\*?)\})/;

/** Below this depth the parser drops blocks without a word. */
const MAX_NESTING = 60;

function formula(tex: string, display: boolean): string {
  return `<span data-math="${escapeAttribute(tex.trim())}"${display ? " data-display" : ""}></span>`;
}

/** `List<T>` is text, although a browser would take `<T>` for a tag. */
function withKnownTags(html: string): string {
  if (/<(?:math|svg)\b/.test(html)) return html;
  return html.replace(/<(?=\/?([a-z][\w-]*))/gi, (bracket, name) =>
    HTML.includes(name.toLowerCase()) || /^(?:m[a-z]{1,12}|semantics|annotation|none)$/.test(name) ? bracket : "&lt;",
  );
}

/**
 * CommonMark with GitHub's tables, and pandoc's footnotes, formulas and fenced boxes, as HTML. Before each block stands
 * a comment with its line. `unused` has the footnotes that nothing calls, and `tooDeep` the line, counted from 0,
 * of the first block that is nested too deeply.
 */
export function markdownToHtml(text: string): { html: string; unused: string[]; tooDeep: number | undefined } {
  const parser = markdownIt({ html: true, linkify: true, maxNesting: MAX_NESTING })
    .use(footnotes)
    .use(subscripts)
    .use(superscripts);
  parser.linkify.set({ fuzzyLink: false });
  // Addresses are judged later, where a bad one can be reported.
  parser.validateLink = () => true;
  parser.inline.ruler.before("escape", "math", (state, silent) => {
    INLINE_MATH.lastIndex = state.pos;
    const [whole, ...parts] = INLINE_MATH.exec(state.src) ?? [];
    if (!whole || state.pos + whole.length > state.posMax) return false;
    const kind = parts.findIndex(Boolean);
    if (!silent) state.push("html_inline", "", 0).content = formula(parts[kind] ?? "", kind < 2);
    state.pos += whole.length;
    return true;
  });
  parser.block.ruler.before(
    "fence",
    "boxes",
    (state, start, end, silent) => {
      const lineAt = (line: number): string => state.getLines(line, line + 1, state.blkIndent, false).trim();
      const first = lineAt(start);
      const [opening, environment] = BLOCK_MATH.exec(first) ?? [];
      if (!opening && !first.startsWith(":::")) return false;
      const closing = environment ? `\\end{${environment}}` : first.startsWith("$") ? "$$" : "\\]";
      let last = start;
      while (
        opening &&
        last < end &&
        !lineAt(last)
          .slice(last === start ? 2 : 0)
          .includes(closing) &&
        (last === start || lineAt(last))
      )
        last++;
      if (
        opening &&
        !lineAt(last)
          .slice(last === start ? 2 : 0)
          .endsWith(closing)
      )
        return false;
      if (silent) return true;
      const all = state.getLines(start, last + 1, state.blkIndent, false).trim();
      if (last === start && closing === "$$" && all.slice(2, -2).includes("$$")) return false;
      const box = /^:+\s*$/.test(first) ? "</aside>" : "<aside>";
      const content = opening ? `<p>${formula(environment ? all : all.slice(2, -2), true)}</p>` : box;
      Object.assign(state.push("html_block", "", 0), { content, map: [start, last + 1] });
      state.line = last + 1;
      return true;
    },
    { alt: ["paragraph", "blockquote", "list"] },
  );
  const environment: { footnotes?: { refs?: Record<string, number> } } = {};
  const tokens = parser.parse(text, environment).flatMap((token) => {
    for (const one of [token, ...(token.children ?? [])])
      if (one.type.startsWith("html_")) one.content = withKnownTags(one.content);
    if (!token.map || token.nesting < 0) return token;
    const mark = Object.assign(Object.create(token), {
      type: "html_block",
      content: `<!--line ${token.map[0] + 1}-->`,
    });
    return [mark, token];
  });
  const tooDeep = tokens.find(({ level, map }) => map && level >= MAX_NESTING - 1)?.map?.[0];
  const unused = Object.entries(environment.footnotes?.refs ?? {}).flatMap(([label, index]) =>
    index < 0 ? label.slice(1) : [],
  );
  return { html: parser.renderer.render(tokens, parser.options, environment), unused, tooDeep };
}
