import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` when one of `known` is near `word`, and else nothing. */
export function suggestion(word: string, known: readonly string[]): string {
  if (known.length === 0 || word.length > 100) return '';
  const lower = known.map((name) => name.toLowerCase());
  const typed = word.toLowerCase();
  const near = closest(typed, lower);
  const match =
    distance(typed, near) <= Math.max(2, word.length / 3)
      ? near
      : lower.find((name) => typed.length > 2 && name.startsWith(typed));
  return match === undefined ? '' : ` Did you mean "${known[lower.indexOf(match)]}"?`;
}
