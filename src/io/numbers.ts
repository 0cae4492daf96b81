const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?(\d*|[1-9]\d{0,2}([. ]\d{3})+),\d+(e[+-]?\d+)?$/i;
const GROUPED_WITH_COMMAS = /^[+-]?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,})$/;
/** One mark and three digits, which some countries read as a fraction and others as thousands. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Replaces the minus signs and spaces that word processors and spreadsheets put in numbers. */
const tidy = (text: string) => text.replace(/[\u2212\u2013]/g, '-').replace(/[\u00a0\u202f]/g, ' ');

/** A finite number in decimal notation, or NaN. `Number` alone would also take '', '0x1f' and 'Infinity'. */
export function plainNumber(text: string): number {
  const value = PLAIN.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** A number as a spreadsheet might write it, or NaN. A lone comma is a decimal mark. */
export function localNumber(cell: string): number {
  const value = plainNumber(cell);
  if (!Number.isNaN(value) || cell.length > 64) return value;
  const text = tidy(cell);
  if (DECIMAL_COMMA.test(text)) return plainNumber(text.replace(/[. ]/g, '').replace(',', '.'));
  return plainNumber(GROUPED_WITH_COMMAS.test(text) ? text.replaceAll(',', '') : text);
}

/** The decimal mark that a number shows, or `either` for the likes of 1,234 and 1.234. */
export function decimalMarkOf(cell: string): '.' | ',' | 'either' | undefined {
  const last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
  if (last < 0 || Number.isNaN(localNumber(cell))) return undefined;
  if (EITHER.test(tidy(cell))) return 'either';
  return cell[last] === '.' || GROUPED_WITH_COMMAS.test(cell) ? '.' : ',';
}

const COMPLEX = /^\(?(?:([+-]?[\d.]+(?:e[+-]?\d+)?) ?(?=[+-]))?\+?([+-]?) ?([\d.]+(?:e[+-]?\d+)?)[ij]\)?$/i;

/** The parts of a number as Python or MATLAB writes it, such as `(3-4j)` or `3+4i`. */
export function complexNumber(cell: string): [number, number] | undefined {
  const match = cell.length <= 80 && COMPLEX.exec(cell);
  return match ? [plainNumber(match[1] ?? '0'), plainNumber(match[2] + match[3])] : undefined;
}
