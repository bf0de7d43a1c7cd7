/** ` Did you mean "show"?` for a near miss, else an empty string. Append it to a sentence. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = closest(word, candidates);
  return match === undefined ? '' : ` Did you mean "${match}"?`;
}

/**
 * `no option "valeus". Did you mean "values"?` for the first key that is not known, else undefined.
 * `advice` follows when no known key is near.
 */
export function unknownOption(
  options: object,
  known: readonly string[],
  advice = `Use ${known.join(', ')}.`,
): string | undefined {
  const key = Object.keys(options).find((each) => !known.includes(each));
  if (key === undefined) return undefined;
  return `no option "${key}".${didYouMean(key, known) || ` ${advice}`}`;
}

export function closest(
  word: string,
  candidates: Iterable<string>,
  maxEdits = Math.max(1, Math.floor(word.length / 3)),
): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = maxEdits + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= bestDistance) continue;
    const distance = editDistance(typed, candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Swapped neighbours count as one edit, because that is the commonest typing slip. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  const cell = (row: number[], index: number): number => row[index] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        cell(previous, j) + 1,
        cell(row, j - 1) + 1,
        cell(previous, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? cell(twoBack, j - 2) + 1 : Infinity,
      );
    }
    [twoBack, previous] = [previous, row];
  }
  return cell(previous, b.length);
}
