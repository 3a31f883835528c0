// Polish for the search, which the stemmers' package lacks. Spelling alone does not tell the stem of "świecie" or of
// "poziom", so this lists each stem that a word could have, and vocabulary.js takes the one that the book bears out.
const ENDINGS = [
  "ować ujemy ujecie ujesz ują uje ował owała owali owały",
  "iami iach iego iemu iem iom iów iej imi ich ami ach ego emu owi owie ymi ych",
  "ia ie ii io iu ią ię im ym ej em om um ów mi a e i o u y ą ę",
].flatMap((group) => group.split(" "));

/** The locative and the masculine plural soften a stem's last consonants: "teście" is a form of "test". */
const SOFTENED = [
  "ście:st ździe:zd śle:sł źle:zł śnie:sn źnie:zn źmie:zm cie:t dzie:d rze:r le:ł ce:k dze:g sze:ch",
  "ści:st ci:t dzi:d rzy:r cy:k dzy:g",
].flatMap((group) => group.split(" ").map((pair) => pair.split(":")));

/** An "e" that only the form without an ending has: "związek" and "związku", "bodziec" and "bodźca". */
const FLEETING = [
  [/dzie([cń])$/, "dź$1"],
  [/nie([cń])$/, "ń$1"],
  [/(?<=j)ciec$/, "c"],
  [/rzec$/, "rc"],
  [/i?e([ckńnłlrw])$/, "$1"],
];

/** Nouns whose stem is too short or too changeable for a rule. */
const IRREGULAR = [
  "sen snu snem śnie sny snów snom snami snach",
  "pies psa psu psem psie psy psów psom psami psach",
  "dzień dnia dniu dniem dni dniom dniami dniach",
  "oko oka oku okiem oczy oczu oczom oczami oczach",
  "ucho ucha uchu uchem uszy uszu uszom uszami uszach",
  "dziecko dziecka dziecku dzieckiem dzieci dzieciom dziećmi dzieciach",
  "tydzień tygodnia tygodniu tygodniem tygodnie tygodni tygodniom tygodniami tygodniach",
].map((group) => group.split(" "));

const PLAIN = { ó: "o", ą: "ę", ć: "c", ń: "n", ś: "s", ź: "z" };

/** Only the letters that alternate within one noun are made alike: "błąd" and "błędu", "pamięć" and "pamięci". */
const levelled = (stem) => stem.replace(/[óą](?=[^aąeęioóuy]*$)|[ćńśź]$/g, (letter) => PLAIN[letter]);

exports.stems = (word) => {
  const irregular = IRREGULAR.find((forms) => forms.includes(word));
  if (irregular) return [`${irregular[0]}*`];
  const stems = ENDINGS.filter((ending) => word.endsWith(ending)).map((ending) => word.slice(0, -ending.length));
  for (const [soft, hard] of SOFTENED) {
    if (word.endsWith(soft)) stems.push(word.slice(0, -soft.length) + hard);
  }
  // The vowel may change too: "świecie" and "świat", "lesie" and "las".
  if (/(?:ie|le|rze)$/.test(word)) stems.push(...stems.map((stem) => stem.replace(/(?<=[il])e(?=[^aeiouy]+$)/, "a")));
  if (!/[aąeęiouy]$/.test(word)) {
    const fleeting = FLEETING.find(([pattern]) => pattern.test(word));
    stems.push(word, fleeting ? word.replace(...fleeting) : word);
  }
  const long = stems.filter((stem) => stem.length > 2).map(levelled);
  return long.length > 0 ? [...new Set(long)] : [word];
};

/** "lęk" (fear) and "lek" (a drug) are two words. */
exports.accentsMakeWords = true;
