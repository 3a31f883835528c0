const NUMERALS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

/** i, ii, iii, iv, … */
export function roman(count: number): string {
  const [numeral, value] = NUMERALS.find(([, each]) => each <= count) ?? ["", 0];
  return value ? numeral + roman(count - value) : "";
}

/** A, B, … Z, AA, AB, … */
export function letter(count: number): string {
  const last = String.fromCharCode(65 + ((count - 1) % 26));
  return count > 26 ? letter(Math.floor((count - 1) / 26)) + last : last;
}
