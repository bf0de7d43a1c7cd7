/** As a file manager sorts, in any locale: `2-mail` comes before `10-search`, and `a` before `B`. */
export function compareNames(a: string, b: string): number {
  // Names such as `01` and `1` still get one order, whatever the file system lists first.
  return compareText(keyOf(a), keyOf(b)) || compareText(a, b);
}

function keyOf(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
