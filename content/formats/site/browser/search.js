// Indexes the book's text in the browser. `nisabaSearch` has `book` from book-text.js, and vocabulary.js.
window.nisabaSearch.open = async (language) => {
  const { book, vocabulary } = window.nisabaSearch;
  const MOST_SUGGESTIONS = 4;
  const EXCERPT_WORDS = 26;
  const wordsOf = globalThis.nisabaWords(language);
  const small = new Set(window.nisabaSearch.smallWords[language.split("-")[0].toLowerCase()]?.split(/\s+/));
  const lowerWordsOf = (text) => wordsOf(text).map((word) => word[0].toLowerCase());
  const documents = book.passages.map(([page, id, heading, text], at) => ({
    id: at,
    title: id ? heading : book.pages[page][1],
    text,
  }));
  const counts = new Map();
  for (const { title, text } of documents) {
    for (const word of lowerWordsOf(`${title} ${text}`)) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  const { stemOf, find, near } = vocabulary(counts);
  const index = new window.MiniSearch({
    fields: ["title", "text"],
    tokenize: lowerWordsOf,
    processTerm: (word) => stemOf.get(word),
    searchOptions: { tokenize: (stem) => [stem], processTerm: (stem) => stem, boost: { title: 3 } },
  });
  await index.addAllAsync(documents, { chunkSize: 100 });

  /** `wanted` has the stems of each word of the query. */
  function excerptOf(text, wanted) {
    const words = wordsOf(text);
    const stems = words.map((word) => stemOf.get(word[0].toLowerCase()));
    const found = stems.map((stem) => wanted.some((group) => group.includes(stem)));
    const richness = (at) => wanted.filter((group) => stems.slice(at, at + 8).some((s) => group.includes(s))).length;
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

  /** For each word of the query, the forms that it has in a passage. */
  function formsIn({ title, text }, wanted) {
    const words = [...new Set(lowerWordsOf(`${title} ${text}`))];
    return wanted
      .map((group) => words.filter((word) => group.includes(stemOf.get(word))))
      .filter((forms) => forms.length > 0);
  }

  const stemsFor = (words) => words.map((word, at) => find(word, at === words.length - 1 && word.length > 2));

  function matchesOf(wanted) {
    if (wanted.length === 0 || wanted.some((group) => group.length === 0)) return [];
    return index.search({ combineWith: "AND", queries: wanted.map((queries) => ({ combineWith: "OR", queries })) });
  }

  /** Queries that do have hits: with the unknown words respelled, or else with a word less. */
  function suggestionsFor(words, wanted) {
    const choices = words.map((word, at) => (wanted[at].length > 0 ? [word] : near(word)));
    const nearest = choices.map(([first]) => first);
    const respelled = choices.flatMap((others, at) => others.map((other) => nearest.with(at, other)));
    const shortened = words.map((_, at) => nearest.toSpliced(at, 1));
    const withHits = (queries) =>
      [...new Set(queries.map((query) => query.filter(Boolean).join(" ")))]
        .slice(0, 5 * MOST_SUGGESTIONS)
        .filter((query) => matchesOf(stemsFor(lowerWordsOf(query))).length > 0);
    const best = withHits(respelled);
    return (best.length > 0 ? best : withHits(shortened)).slice(0, MOST_SUGGESTIONS);
  }

  /** A question is answered by the passages that have the most of its subject, if that is at least half of it. */
  function answersTo(wanted) {
    const scores = new Map();
    for (const { id, score } of wanted.flatMap((group) => matchesOf([group]))) {
      const { count = 0, score: before = 0 } = scores.get(id) ?? {};
      scores.set(id, { id, count: count + 1, score: before + score });
    }
    const most = [...scores.values()].reduce((best, { count }) => Math.max(best, count), 2);
    return most * 2 >= wanted.length ? [...scores.values()].filter(({ count }) => count === most) : [];
  }

  return (query) => {
    // Beside words, a sign such as the "%" of "5% level" is not insisted on.
    const all = lowerWordsOf(query.normalize());
    const typed = all.length > 1 ? all.filter((word) => word.length > 1 || /[\p{L}\p{N}]/u.test(word)) : all;
    const subject = typed.filter((word) => !small.has(word));
    const isQuestion = typed.length > 2 && subject.length > 0 && subject.length < typed.length;
    const words = isQuestion ? subject : typed;
    const wanted = stemsFor(words);
    const whole = matchesOf(wanted);
    const matches = whole.length === 0 && isQuestion ? answersTo(wanted) : whole;
    // Words that stand together as they were typed count for more.
    const phrase = typed.length > 1 && query.toLowerCase();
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
    const results = ranked.map((match) => {
      const [page, id, heading, text] = book.passages[match.id];
      const [slug, title, chapter] = book.pages[page];
      const place = [chapter, heading && title].filter(Boolean).join(" · ");
      // A common word has thousands of hits, and these two take time.
      return {
        slug,
        id,
        place,
        title: heading || title,
        get excerpt() {
          return excerptOf(text, wanted);
        },
        get forms() {
          return formsIn(documents[match.id], wanted);
        },
      };
    });
    return { results, suggestions: results.length > 0 ? [] : suggestionsFor(words, wanted) };
  };
};
