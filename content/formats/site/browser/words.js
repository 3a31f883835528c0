// What counts as a word, for searching and for marking. A program's operator, such as "!=", is one too.
/** Each word as a match: its text at 0, and its `index`. */
globalThis.nisabaWords = (language) => {
  if (!/^(ja|zh|th|km|lo|my)\b/.test(language))
    return (text) => [
      ...text.matchAll(
        /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*|[-+*/%<>!:&|^=]=|\*\*|\/\/|&&|\|\||<<|>>|\+\+|[-=]>|[%&|^~≠≤≥≈±∞∑∫√∂∪∩∈]/gu,
      ),
    ];
  const segmenter = new Intl.Segmenter(language, { granularity: "word" });
  return (text) =>
    [...segmenter.segment(text)].filter((part) => part.isWordLike).map(({ segment, index }) => ({ 0: segment, index }));
};
