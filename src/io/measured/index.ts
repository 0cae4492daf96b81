import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { decodeText, extensionOf } from '../text.ts';
import { type CsvOptions, readMeasuredCsv } from './csv.ts';
import { looksLikeDecaRanging, readDecaRanging } from './decaranging.ts';
import { portsInName } from './touchstone-file.ts';
import { looksLikeTouchstone, readTouchstone } from './touchstone.ts';
import { type Measured, MEASURED_LIMITS } from './types.ts';

const SNIFFED_CHARACTERS = 100_000;

export interface ReadOptions extends Omit<CsvOptions, 'name'> {
  ports?: readonly number[];
}

/** The most bytes that a measurement of this name may have. */
export const byteLimitOf = (fileName: string): number =>
  /^\.(log|txt)$/.test(extensionOf(fileName)) ? MEASURED_LIMITS.logBytes : LIMITS.textBytes;

/** Reads a log, a sweep or a table, whichever the content shows it to be. */
export function readMeasured(content: Uint8Array | string, fileName: string, options: ReadOptions): Measured {
  checkLimit(content.length, byteLimitOf(fileName), 'bytes', fileName);
  // Numbers read the same in every code page, and instruments do write their own in comments.
  const text = decodeText(content, fileName, () => {});
  const start = text.slice(0, SNIFFED_CHARACTERS);
  const base = fileName.slice(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
  const name = base.slice(0, base.length - extensionOf(base).length) || 'measured';
  if (looksLikeDecaRanging(start)) return readDecaRanging(text, fileName, name);
  checkLimit(content.length, LIMITS.textBytes, 'bytes', fileName);
  const isTouchstone = portsInName(fileName) || extensionOf(fileName) === '.ts' || looksLikeTouchstone(start);
  if (isTouchstone) return readTouchstone(text, fileName, options.ports);
  return readMeasuredCsv(content, fileName, { ...options, name });
}
