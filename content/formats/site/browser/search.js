// Indexes the book's text in the browser. `nisabaSearch` has the language's `stemmer`, and `book` from book-text.js.
window.nisabaSearch.open = async (language) => {
  const { stemmer = (word) => word, book } = window.nisabaSearch;
  const EXCERPT_WORDS = 26;
  const segmenter = /^(ja|zh|th|km|lo|my)\b/.test(language) && new Intl.Segmenter(language, { granularity: "word" });

  /** Each word as a match: its text at 0, and its `index`. */
  function wordsOf(text) {
    if (!segmenter) return [...text.matchAll(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu)];
    const words = [...segmenter.segment(text)].filter((part) => part.isWordLike);
    return words.map(({ segment, index }) => ({ 0: segment, index }));
  }

  /** Readers often type without accents. */
  const fold = (word) =>
    word
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .replaceAll("ł", "l");
  const known = new Map();

  /** A word is indexed by its stem, so that its other forms find it, and as it is, so that its beginning does. */
  function formsOf(word) {
    if (!known.has(word)) {
      const lower = word.toLowerCase();
      known.set(word, [...new Set([fold(stemmer(lower)), fold(lower)])]);
    }
    return known.get(word);
  }

  const index = new window.MiniSearch({
    fields: ["title", "text"],
    tokenize: (text) => wordsOf(text).map((word) => word[0]),
    processTerm: formsOf,
  });
  const documents = book.passages.map(([page, id, heading, text], at) => ({
    id: at,
    title: id ? heading : book.pages[page][1],
    text,
  }));
  await index.addAllAsync(documents, { chunkSize: 100 });

  function excerptOf(text, terms) {
    const words = wordsOf(text);
    const found = words.map((word) => formsOf(word[0]).some((form) => terms.includes(form)));
    const richness = (at) =>
      new Set(words.slice(at, at + 8).flatMap((word, i) => (found[at + i] ? formsOf(word[0])[0] : []))).size;
    const best = found.reduce((most, is, at) => (is && (most < 0 || richness(at) > richness(most)) ? at : most), -1);
    const first = Math.max(0, best - 6);
    const parts = [{ text: first > 0 ? "… " : "" }];
    let at = first > 0 ? words[first].index : 0;
    for (const [offset, word] of words.slice(first, first + EXCERPT_WORDS).entries()) {
      parts.push({ text: text.slice(at, word.index) }, { text: word[0], found: found[first + offset] });
      at = word.index + word[0].length;
    }
    return [...parts, { text: words.length > first + EXCERPT_WORDS ? " …" : text.slice(at) }];
  }

  return (query, most) => {
    const words = wordsOf(query).map((word) => word[0]);
    const ask = (fuzzy) =>
      index.search({
        combineWith: "AND",
        queries: words.map((word, at) => ({
          combineWith: "OR",
          queries: [word],
          boost: { title: 3 },
          prefix: at === words.length - 1 && word.length > 2,
          fuzzy: fuzzy && word.length > 4 && 0.2,
        })),
      });
    const exact = words.length > 0 ? ask(false) : [];
    const matches = exact.length === 0 && words.length > 0 ? ask(true) : exact;
    // Words that stand together as they were typed count for more.
    const phrase = words.length > 1 && query.toLowerCase();
    const weight = ({ id, score }) =>
      phrase && `${documents[id].title} ${documents[id].text}`.toLowerCase().includes(phrase) ? 3 * score : score;
    // A term that ten chapters define must not fill the list, so each repeat of a heading counts for less.
    const repeats = new Map();
    for (const match of matches) {
      const title = documents[match.id].title.toLowerCase();
      if (title) repeats.set(title, (repeats.get(title) ?? 0) + 1);
      match.score = weight(match) / (repeats.get(title) ?? 1);
    }
    const ranked = matches.sort((a, b) => b.score - a.score);
    const results = ranked.slice(0, most).map((match) => {
      const [page, id, heading, text] = book.passages[match.id];
      const [slug, title, chapter] = book.pages[page];
      const place = [chapter, heading && title].filter(Boolean).join(" · ");
      return { slug, id, place, title: heading || title, excerpt: excerptOf(text, match.terms) };
    });
    return { count: matches.length, results };
  };
};
