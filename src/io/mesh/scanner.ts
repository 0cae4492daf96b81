import { InputError } from '../../core/errors.ts';
import { localNumber } from '../numbers.ts';
import { quoted, type Warn } from '../../core/messages.ts';
import { decodeText, utf8Bytes } from '../text.ts';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const BACKSLASH = 92;
const LOWER_E = 101;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const LONGEST_WORD = 400;

/** Walks the words of a text file as bytes, since a string for each of millions of them is slow and large. */
export class Scanner {
  at = 0;
  readonly bytes: Uint8Array;
  private readonly fileName: string;
  private readonly warn: Warn;

  constructor({ bytes, fileName, warn }: { bytes: Uint8Array; fileName: string; warn: Warn }) {
    this.bytes = utf8Bytes(bytes, fileName);
    this.fileName = fileName;
    this.warn = warn;
  }

  /** The file and line of an offset. Lines are counted only when there is something to report. */
  place(offset = this.at): string {
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < offset; i++) {
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF && bytes[i + 2] !== LF)) line++;
    }
    return `${this.fileName}:${line}`;
  }

  fail(reason: string): never {
    throw new InputError(this.place(), reason);
  }

  /** Moves to the next word, on this line or a later one. False at the end of the file. */
  nextWord(): boolean {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.at = at;
    return at < bytes.length;
  }

  /** Moves to the next word of this line, which a backslash continues and a # ends. False if there is none. */
  nextOnLine(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === SPACE || byte === TAB) continue;
      if (!this.isContinuation(this.at)) return byte > SPACE && byte !== HASH;
      this.at += bytes[this.at + 1] === CR && bytes[this.at + 2] === LF ? 2 : 1;
    }
    return false;
  }

  private isContinuation(at: number): boolean {
    return this.bytes[at] === BACKSLASH && (this.bytes[at + 1] === LF || this.bytes[at + 1] === CR);
  }

  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = at;
  }

  skipWord(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at > this.at + 1 && this.isContinuation(at - 1) ? at - 1 : at;
  }

  /** Passes over the word here if it is `keyword`, in either case. The keyword is in lower case. */
  take(keyword: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < keyword.length; i++)
      if ((bytes[at + i] | 32) !== (keyword.charCodeAt(i) | 32)) return false;
    if (at + keyword.length < bytes.length && bytes[at + keyword.length] > SPACE) return false;
    this.at += keyword.length;
    return true;
  }

  word(): string {
    const start = this.at;
    this.skipWord();
    let word = '';
    for (let i = start; i < Math.min(this.at, start + LONGEST_WORD); i++)
      word += String.fromCharCode(this.bytes[i]);
    return word;
  }

  /** What is left of the line, as a name. */
  rest(): string {
    const start = this.at;
    this.skipLine();
    const bytes = this.bytes.subarray(start, Math.min(this.at, start + LONGEST_WORD));
    const legacy = () =>
      this.warn(`${this.fileName}: has names that are not UTF-8. They were read as Windows-1252.`);
    return decodeText(bytes, this.fileName, legacy).trim();
  }

  /** The number here, which may have a decimal comma. With `untilSlash`, the 7 of `7/2/3`. */
  number(untilSlash = false): number {
    const { bytes } = this;
    const negative = bytes[this.at] === MINUS;
    let at = negative ? this.at + 1 : this.at;
    let digits = 0;
    let whole = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (bytes[at] === DOT && point < 0) point = digits;
      else break;
    }
    let power = point < 0 ? 0 : point - digits;
    if ((bytes[at] | 32) === LOWER_E && (bytes[at + 1] === PLUS || bytes[at + 1] === MINUS)) {
      const first = at + 2;
      let exponent = 0;
      for (at = first; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
        exponent = exponent * 10 + bytes[at] - ZERO;
      power += at === first ? NaN : bytes[first - 1] === MINUS ? -exponent : exponent;
    }
    const ended = at === bytes.length || bytes[at] <= SPACE || (untilSlash && bytes[at] === SLASH);
    // Up to 15 digits and a power of ten up to 22 are both exact, so their product or quotient is correctly rounded.
    if (!(ended && digits > 0 && digits <= 15 && Math.abs(power) < POWERS_OF_TEN.length))
      return this.unusualNumber(untilSlash);
    this.at = at;
    if (untilSlash) this.skipWord();
    const size = power < 0 ? whole / POWERS_OF_TEN[-power] : whole * POWERS_OF_TEN[power];
    return negative ? -size : size;
  }

  private unusualNumber(untilSlash: boolean): number {
    const word = this.word();
    const value = localNumber(word.replace(untilSlash ? /[/#].*/ : /#.*/, ''));
    if (Number.isNaN(value)) this.fail(`expected a finite number, not ${quoted(word)}.`);
    // A comment may follow the number with no space between.
    if (word.includes('#')) this.at -= word.length - word.indexOf('#');
    return value;
  }

  /** Reads x, y and z from this line into `into`. */
  point(into: Float64Array, offset: number): void {
    for (let axis = 0; axis < 3; axis++) {
      if (!this.nextOnLine()) this.fail(`a vertex needs x, y and z, but this one has ${axis} of them.`);
      into[offset + axis] = this.number();
    }
  }
}
