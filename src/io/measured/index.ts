import { InputError } from '../../core/errors.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { parseJson } from '../json.ts';
import { decodeText, extensionOf } from '../text.ts';
import { arraySheet } from './arrays.ts';
import { csvSheet } from './csv-sheet.ts';
import { looksLikeDecaRanging, readDecaRanging } from './decaranging.ts';
import { readMat } from './matlab.ts';
import { latin, readNpy, readNpz } from './numpy.ts';
import { readOwnArrays, readOwnJson } from './own.ts';
import { looksLikeRangeLog, readRangeLog } from './range-log.ts';
import type { Reading } from './reading.ts';
import { readSheet } from './sheet.ts';
import { portsInName } from './touchstone-file.ts';
import { looksLikeTouchstone, readTouchstone } from './touchstone.ts';
import { type Measured, MEASURED_LIMITS, type Series } from './types.ts';
import { jsonVariables, type Variable } from './variables.ts';

const SNIFFED_CHARACTERS = 100_000;
const ARRAY_WORDS = { npy: 'a NumPy array', npz: 'a NumPy archive', mat: 'a MAT-file', json: 'JSON' };

/** The most bytes that a measurement of this name may have. */
export const byteLimitOf = (fileName: string): number =>
  /^\.(log|txt|npy|npz|mat)$/.test(extensionOf(fileName)) ? MEASURED_LIMITS.logBytes : LIMITS.textBytes;

/** A file's name without its folder and its extension. */
export function stemOf(fileName: string): string {
  const base = fileName.slice(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
  return base.slice(0, base.length - extensionOf(base).length) || 'measured';
}

function ownFile(format: keyof typeof ARRAY_WORDS, series: Series[], { fileName }: Reading): Measured {
  checkLimit(series.length, MEASURED_LIMITS.series, 'links', fileName);
  return { format, readAs: `${ARRAY_WORDS[format]} of Bridgewave's own channels`, series, skipped: [] };
}

function readArrays(format: keyof typeof ARRAY_WORDS, variables: Variable[], reading: Reading): Measured {
  const own = readOwnArrays(variables, reading);
  if (own) return ownFile(format, own, reading);
  const { sheet, settings } = arraySheet(variables, reading);
  const { what, ...contents } = readSheet(sheet, { ...reading, settings });
  return { format, readAs: `${ARRAY_WORDS[format]} ${what}`, ...contents, skipped: reading.skipped };
}

/** One value, or one on each line. Python writes NaN, which JSON does not have. */
function jsonOf(text: string, fileName: string): unknown {
  const plain = text.replace(/-?\b(NaN|Infinity)\b(?=\s*[,\]}])/g, 'null');
  for (const attempt of [() => plain, () => `[${plain.trim().replace(/,?\n\s*/g, ',')}]`]) {
    try {
      return JSON.parse(attempt());
    } catch {
      // The slower parser says where the fault is.
    }
  }
  return parseJson(plain, fileName);
}

const isScene = (value: unknown) =>
  ['objects', 'transmitters', 'receivers'].some((key) => key in Object(value));

/** Whether a JSON file holds a measurement or a result, and not a scene. It is not parsed, so a damaged scene is still one. */
export const isMeasuredJson = (text: string): boolean =>
  /^\s*\[/.test(text) ||
  (!/"(objects|transmitters|receivers)"\s*:\s*\[/.test(text) &&
    /"(pdp|re|real|imag|cir\w{0,9})"\s*:|(\d\s*,\s*-?[\d.e+-]{0,30}){16}/i.test(
      text.slice(0, SNIFFED_CHARACTERS),
    ));

function readJson(text: string, reading: Reading): Measured {
  const value = jsonOf(text, reading.fileName);
  const own = readOwnJson(value, reading);
  if (own) return ownFile('json', own, reading);
  if (isScene(value))
    throw new InputError(reading.fileName, 'is a scene, not a measurement. Give it to simulate.');
  return readArrays('json', jsonVariables(value, reading.fileName), reading);
}

/** Reads a log, a sweep, arrays or a table, whichever the content shows it to be. */
export function readMeasured(content: Uint8Array | string, reading: Reading): Measured {
  const { fileName, name, settings, warn } = reading;
  checkLimit(content.length, byteLimitOf(fileName), 'bytes', fileName);
  const extension = extensionOf(fileName);
  if (typeof content !== 'string') {
    const mark = latin(content.subarray(0, 6));
    if (mark.endsWith('NUMPY') || extension === '.npy')
      return readArrays('npy', readNpy(content, fileName), reading);
    if (mark.startsWith('PK\x03\x04')) return readArrays('npz', readNpz(content, fileName, warn), reading);
    const isMat = extension === '.mat' || (mark === 'MATLAB' && content.subarray(0, 256).includes(0));
    if (isMat) return readArrays('mat', readMat(content, fileName), reading);
  }
  // Numbers read the same in every code page, and instruments do write their own in comments.
  let codePage: string | undefined;
  const text = decodeText(content, fileName, (message) => (codePage = message));
  const start = text.slice(0, SNIFFED_CHARACTERS);
  if (looksLikeDecaRanging(start)) return readDecaRanging(text, fileName, name);
  checkLimit(content.length, LIMITS.textBytes, 'bytes', fileName);
  const isTouchstone = portsInName(fileName) || extension === '.ts' || looksLikeTouchstone(start);
  if (isTouchstone) return readTouchstone(text, fileName, settings.ports);
  if (/^\.(jsonl?|ndjson)$/.test(extension) || /^\s*(\{\s*"|\[\s*[[{]|\[[-\d\s.e+]+,)/.test(start))
    return readJson(text, reading);
  if (looksLikeRangeLog(start)) return readRangeLog(text, reading);
  if (codePage) warn(codePage);
  const { what, ...contents } = readSheet(csvSheet(text, reading), reading);
  return { format: 'csv', readAs: `a table ${what}`, ...contents, skipped: reading.skipped };
}
