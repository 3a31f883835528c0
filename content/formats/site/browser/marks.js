// Marks the words that a search found, and brings the best place into view. A hit's address ends in "#ID?mark=…", with
// a `mark` for each word of the query that lists its forms. Being in the fragment, they never reach a server.
function markFoundWords() {
  const [, id, query] = /^#([^?]*)\?(mark=.*)$/.exec(location.hash) ?? [];
  const isArrival = query !== undefined;
  if (isArrival) {
    // The address that a reader copies is the plain one.
    if (id) location.replace(`#${id}`);
    const marks = new URLSearchParams(query).getAll("mark");
    history.replaceState({ marks }, "", id ? location.href : location.pathname + location.search);
  }
  const groups = (history.state?.marks ?? []).map((forms) => forms.split(" ").filter(Boolean));
  const article = document.querySelector("article");
  if (!article || groups.flat().length === 0) return;
  for (const old of article.querySelectorAll(".search-hit")) {
    if (old.localName === "mark") old.replaceWith(...old.childNodes);
    else old.classList.remove("search-hit");
  }

  const INLINE =
    "a, abbr, b, cite, code, del, dfn, em, i, ins, kbd, mark, q, s, samp, small, span, strong, sub, sup, u, var";
  const UNREAD = ".trail, [hidden], [role=doc-noteref], [data-media=screenreader], annotation, annotation-xml, svg";
  /** As `startsPassage` in ../search.ts. */
  const PASSAGE = "article, :is(section, dl, [data-type=example])[id]";
  const NEARBY = 60;

  // A word may run through several elements, as "H<sub>2</sub>O" does, so the text is searched as one.
  let text = "";
  const pieces = [];
  (function read(parent) {
    for (const node of parent.childNodes) {
      if (node instanceof Text) {
        const data = parent instanceof HTMLElement ? node.data : node.data.normalize("NFKC");
        pieces.push({ node, from: text.length, to: text.length + data.length });
        text += data;
      } else if (node instanceof Element) {
        const isRead = !node.matches(UNREAD);
        const gap = isRead && (node.matches(INLINE) || parent instanceof MathMLElement) ? "" : " ";
        text += gap;
        if (isRead) read(node);
        text += gap;
      }
    }
  })(article);

  const hits = globalThis
    .nisabaWords(document.documentElement.lang)(text)
    .map(({ 0: word, index: from }) => ({
      from,
      to: from + word.length,
      group: groups.findIndex((g) => g.includes(word.toLowerCase())),
    }))
    .filter(({ group }) => group >= 0);

  function markPart({ node, from, to }, hit) {
    let mark = node.parentNode;
    if (mark instanceof HTMLElement) {
      const range = new Range();
      range.setStart(node, Math.max(hit.from, from) - from);
      range.setEnd(node, Math.min(hit.to, to) - from);
      mark = document.createElement("mark");
      range.surroundContents(mark);
    }
    mark.classList.add("search-hit");
    return mark;
  }

  // From the end, so that splitting a text leaves the places before it as they were.
  for (const hit of hits.toReversed()) {
    hit.mark = pieces.filter(({ from, to }) => from < hit.to && to > hit.from).map((piece) => markPart(piece, hit))[0];
  }
  if (!isArrival) return;

  const passage = article.querySelector(`[id="${CSS.escape(decodeURIComponent(id))}"]`) ?? article;
  const shown = hits.filter(({ mark }) => mark.checkVisibility());
  const candidates = [
    shown.filter(({ mark }) => mark.closest(PASSAGE) === passage && !mark.closest(".footnotes")),
    shown.filter(({ mark }) => mark.closest(".footnotes")),
    shown,
  ].find((some) => some.length > 0);
  if (!candidates) return;
  const richness = ({ from }) =>
    new Set(candidates.filter((hit) => hit.from >= from && hit.from < from + NEARBY).map(({ group }) => group)).size;
  const { mark } = candidates.reduce((best, hit) => (richness(hit) > richness(best) ? hit : best));

  // Fonts and pictures move the text as they arrive, and the browser goes to the section. The reader has the last word.
  let isLeft = false;
  for (const type of ["wheel", "pointerdown", "keydown"]) addEventListener(type, () => (isLeft = true), { once: true });
  function reveal() {
    if (isLeft) return;
    mark.tabIndex = -1;
    mark.focus({ preventScroll: true });
    mark.scrollIntoView({ block: "center" });
  }
  reveal();
  const revealLater = () => document.fonts.ready.then(() => requestAnimationFrame(reveal));
  if (document.readyState === "complete") revealLater();
  else addEventListener("load", revealLater);
}

addEventListener("DOMContentLoaded", markFoundWords);
addEventListener("hashchange", () => location.hash.includes("?mark=") && markFoundWords());
