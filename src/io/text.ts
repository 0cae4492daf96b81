import { InputError } from '../core/errors.ts';
import type { Warn } from '../core/messages.ts';

const SNIFFED_BYTES = 512;

const startsWith = (bytes: Uint8Array, ...mark: number[]) => mark.every((byte, i) => bytes[i] === byte);

/** The byte order of UTF-16 text, from its mark or else from the zero halves of Latin letters. */
function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const length = Math.min(bytes.length, SNIFFED_BYTES) & ~1;
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 20) return 'utf-16le';
  if (zeros[0] > length / 4 && zeros[1] < length / 20) return 'utf-16be';
  return undefined;
}

/** The line and column, both from 1, of a character. */
export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    start = at + 1;
  }
  return { line, column: offset - start + 1 };
}

function refuseOtherThanText(bytes: Uint8Array, fileName: string): void {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new InputError(fileName, 'is UTF-32 text. Save it as UTF-8.');
  }
  if (startsWith(bytes, 0x50, 0x4b, 3, 4) || startsWith(bytes, 0x1f, 0x8b)) {
    throw new InputError(fileName, 'is an archive or a workbook, not text. Unpack it, or save it as text.');
  }
}

function decodeBytes(bytes: Uint8Array, fileName: string, warn?: Warn): string {
  refuseOtherThanText(bytes, fileName);
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder().decode(bytes);
    const place = `${fileName}:${lineAndColumn(lossy, lossy.indexOf('\ufffd')).line}`;
    if (!warn) throw new InputError(place, 'is not UTF-8 or UTF-16 text. Save the file as UTF-8.');
    warn(`${place}: is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.`);
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/**
 * The text of a file in UTF-8 or UTF-16, without its byte-order mark and with `\n` ending every line.
 * Nothing in a file says which legacy code page it has: with `warn` Windows-1252 is taken, and without
 * it the file is refused.
 */
export function decodeText(content: Uint8Array | string, fileName: string, warn?: Warn): string {
  let text = typeof content === 'string' ? content : decodeBytes(content, fileName, warn);
  while (text.startsWith('\ufeff')) text = text.slice(1);
  // DOS tools end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A file name's extension in lower case, with its dot; empty when it has none. */
export const extensionOf = (fileName: string): string =>
  /\.[^./\\]+$/.exec(fileName)?.[0].toLowerCase() ?? '';

/** A text file's bytes for a reader that scans them itself: UTF-16 made UTF-8, and no byte-order mark. */
export function utf8Bytes(bytes: Uint8Array, fileName: string): Uint8Array {
  refuseOtherThanText(bytes, fileName);
  if (utf16Encoding(bytes)) return encodeText(decodeText(bytes, fileName));
  let start = 0;
  while (startsWith(bytes.subarray(start), 0xef, 0xbb, 0xbf)) start += 3;
  return bytes.subarray(start);
}

/** Text with all but printable ASCII escaped as JSON does it, for formats that take nothing else. */
export const asciiOnly = (text: string): string =>
  text.replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
