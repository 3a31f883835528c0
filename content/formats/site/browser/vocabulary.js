// The words of a book, and which of them a reader means. `nisabaSearch` has the language's `stemmer`, or its `stems`.
/** `counts` has each word of the book in lower case, and how often it occurs. */
window.nisabaSearch.vocabulary = (counts) => {
  const { stemmer = (word) => word, stems = (word) => [stemmer(word)], accentsMakeWords } = window.nisabaSearch;
  const fold = (word) =>
    word
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .replaceAll("ł", "l");
  const add = (map, key, word) => map.get(key)?.push(word) ?? map.set(key, [word]);

  const entries = [...counts].map(([word, count]) => ({ word, count, plain: fold(word), possible: stems(word) }));
  const [byStem, byPlainStem, byPlainWord] = [new Map(), new Map(), new Map()];
  for (const entry of entries) {
    add(byPlainWord, entry.plain, entry);
    for (const stem of entry.possible) {
      add(byStem, stem, entry);
      add(byPlainStem, fold(stem), entry);
    }
  }

  /** Of the stems that a word could have, the one that the book's other words bear out best. */
  function likeliest(possible, among) {
    if (possible.length === 1) return possible[0];
    const support = (stem) => (among.get(stem) ?? []).reduce((sum, { count }) => sum + Math.sqrt(count), 0);
    return possible.toSorted((a, b) => support(b) - support(a) || a.length - b.length)[0];
  }
  const stemOf = new Map(entries.map(({ word, possible }) => [word, likeliest(possible, byStem)]));

  /** The words that have the likeliest of these stems, or else those that could have it. */
  function relatives(possible, among) {
    const stem = likeliest(possible, among);
    const all = among.get(stem) ?? [];
    const sure = all.filter(({ word }) => fold(stemOf.get(word)) === fold(stem));
    return sure.length > 0 ? sure : all;
  }

  /** An accent that was typed is meant. One that was left out may be for want of the key. */
  function entriesFor(word) {
    const plain = fold(word);
    const exact = counts.has(word) ? [{ word }] : relatives(stems(word), byStem);
    if (accentsMakeWords ? word !== plain || counts.has(word) : word !== plain && exact.length > 0) return exact;
    return [...exact, ...(byPlainWord.get(plain) ?? []), ...relatives(stems(plain).map(fold), byPlainStem)];
  }

  /** The stems in the book that a typed word stands for. Only what is no word there is taken as unfinished. */
  function find(word, mayBeUnfinished) {
    let found = entriesFor(word);
    if (found.length === 0 && mayBeUnfinished) {
      found = entries.filter((entry) => entry.word.startsWith(word) || entry.plain.startsWith(word));
    }
    return [...new Set(found.map((entry) => stemOf.get(entry.word)))];
  }

  /** How many letters must be added, dropped, changed or swapped with the next. */
  function distance(a, b) {
    const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
    for (let i = 1; i <= a.length; i++) {
      const [row, above] = [[i], rows[i - 1]];
      for (let j = 1; j <= b.length; j++) {
        row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
        if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
      rows.push(row);
    }
    return rows[a.length][b.length];
  }

  /** The book's words that are spelled almost alike, the nearest and commonest first, and one for each stem. */
  function near(word) {
    const plain = fold(word);
    const most = plain.length > 5 ? 2 : plain.length > 2 ? 1 : 0;
    const close = entries
      .filter((entry) => Math.abs(entry.plain.length - plain.length) <= most)
      .map((entry) => ({ word: entry.word, count: entry.count, away: distance(plain, entry.plain) }))
      .filter(({ away }) => away <= most)
      .sort((a, b) => a.away - b.away || b.count - a.count)
      .map((entry) => entry.word);
    return close.filter((one, at) => close.findIndex((other) => stemOf.get(other) === stemOf.get(one)) === at);
  }

  return { stemOf, find, near };
};
