// A light stemmer for Polish, which the stemmers' package lacks. It takes off one ending of case, number or person,
// and leaves at least three letters. It does not undo changes inside a stem, as in "pies" and "psa".
const ENDINGS = [
  "ować ujemy ujecie ujesz ują uje ował owała owali owały",
  "iami iach iego iemu iem iom iów iej imi ich ami ach ego emu owi owie ymi ych",
  "ia ie ii io iu ią ię im ym ej em om ów a e i o u y ą ę",
].flatMap((group) => group.split(" "));

const withoutAccents = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replaceAll("ł", "l");
const ending = new RegExp(`(?<=.{3})(?:${withoutAccents(ENDINGS.join("|"))})$`);

exports.stemmer = (word) => withoutAccents(word).replace(ending, "");
