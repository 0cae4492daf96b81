const NO_VALUE = '–';

const withMinus = (text: string) => text.replace(/^-(?=[0.]*$)/, '').replace('-', '−');

export const fixed = (value: number | null | undefined, digits: number): string =>
  typeof value === 'number' ? withMinus(value.toFixed(digits)) : NO_VALUE;

/** Three significant digits, or all of a large number's whole ones. */
export function brief(value: number | null | undefined): string {
  if (typeof value !== 'number') return NO_VALUE;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e9))
    return withMinus(value.toExponential(2).replace(/\.?0+e/, 'e'));
  return withMinus(size >= 1000 ? count(value) : String(Number(value.toPrecision(3))));
}

export const count = (value: number): string => String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');

export const duration = (ms: number): string =>
  ms < 1000 ? `${Math.ceil(ms)} ms` : `${fixed(ms / 1000, 1)} s`;

export const decibels = (power: number): number => 10 * Math.log10(power);

/** The number that was typed, with either decimal mark; NaN if it is not one. */
export function typedNumber(text: string): number {
  const plain = text.trim().replace('−', '-').replace(',', '.');
  return plain === '' || !Number.isFinite(Number(plain)) ? NaN : Number(plain);
}

/** A name that is safe as a file's, from the first words of a title. */
export const fileStem = (title: string | undefined): string =>
  (title?.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['scene']).slice(0, 8).join('-').slice(0, 60);

/** A message without the clauses that send the reader to a flag of the command line. */
export const withoutFlags = (message: string): string =>
  message
    .split(/(?<=\.) +/)
    .flatMap((sentence) => {
      const kept = sentence.replace(/[,;:] (or |and |so )?[^,;:]*--[a-z].*/, '.');
      return /--[a-z]/.test(kept) ? [] : kept;
    })
    .join(' ') || message;

/** A material's name as words. */
export const spaced = (name: string): string => name.replaceAll('_', ' ');
