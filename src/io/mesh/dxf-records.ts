// The records of a text DXF file. The dxf-parser package never returns from a POLYLINE that lacks its
// SEQEND, loses an LWPOLYLINE's vertices at the first vertex id, and gives no line with an error.
import { InputError } from '../../core/errors.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { localNumber } from '../numbers.ts';
import { quoted } from '../../core/messages.ts';
import { decodeText } from '../text.ts';
import type { MeshSource } from './mesh.ts';

/** The pairs of group code and value from one code 0 up to the next. */
export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** A POLYLINE's vertices, or a BLOCK's entities. */
  readonly members: DxfRecord[] = [];
  readonly type: string;
  private readonly fileName: string;
  private readonly line: number;

  constructor(type: string, fileName: string, line: number) {
    [this.type, this.fileName, this.line] = [type, fileName, line];
  }

  /** Refuses the record, or its pair `i`. */
  fail(reason: string, i = -1): never {
    throw new InputError(`${this.fileName}:${this.line + 2 * (i + 1)}`, reason);
  }

  /** The text of a group, with the `\U+00FC` escapes of older files undone. */
  text(code: number, otherwise = ''): string {
    const value = this.values[this.codes.indexOf(code)] ?? otherwise;
    return value.replace(/\\U\+([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  }

  numberAt(i: number): number {
    const value = localNumber(this.values[i]);
    return Number.isNaN(value)
      ? this.fail(`expected a finite number, not ${quoted(this.values[i])}.`, i)
      : value;
  }

  /** Every value of a group that repeats. */
  numbers(code: number): number[] {
    return this.codes.flatMap((other, i) => (other === code ? [this.numberAt(i)] : []));
  }

  /** Every point whose x is in group `code`. */
  points(code: number): [x: number, y: number][] {
    return this.codes.flatMap((other, i): [number, number][] => {
      if (other !== code) return [];
      if (this.codes[i + 1] !== code + 10) this.fail('the vertex has an x but no y.', i);
      return [[this.numberAt(i), this.numberAt(i + 1)]];
    });
  }

  /** Splits the pairs into records that each start at a group `code`, and drops those before the first. */
  split(code: number): DxfRecord[] {
    const parts: DxfRecord[] = [];
    this.codes.forEach((other, i) => {
      if (other === code) parts.push(new DxfRecord(this.type, this.fileName, this.line + 2 * i));
      parts.at(-1)?.codes.push(other);
      parts.at(-1)?.values.push(this.values[i]);
    });
    return parts;
  }

  /** The pairs before the first group `code`. */
  before(code: number): DxfRecord {
    const part = new DxfRecord(this.type, this.fileName, this.line);
    for (let i = 0; i < this.codes.length && this.codes[i] !== code; i++) {
      part.codes.push(this.codes[i]);
      part.values.push(this.values[i]);
    }
    return part;
  }

  number(code: number, otherwise?: number): number {
    const i = this.codes.indexOf(code);
    return i >= 0 ? this.numberAt(i) : (otherwise ?? this.fail(`the ${this.type} lacks group ${code}.`));
  }
}

export interface Drawing {
  /** The value of $INSUNITS; 0 is no unit. */
  units: number;
  layers: DxfRecord[];
  lineTypes: DxfRecord[];
  /** By name in upper case. */
  blocks: Map<string, DxfRecord>;
  entities: DxfRecord[];
}

function* recordsOf(text: string, fileName: string): Generator<DxfRecord> {
  let at = 0;
  let line = 0;
  const nextLine = () => {
    if (at >= text.length)
      throw new InputError(`${fileName}:${line}`, 'the file is cut short: it does not end with EOF.');
    const end = text.indexOf('\n', at);
    const content = text.slice(at, end < 0 ? undefined : end);
    at = end < 0 ? text.length : end + 1;
    line++;
    return content.trim();
  };
  let record: DxfRecord | undefined;
  while (record?.type !== 'EOF') {
    let code = nextLine();
    // A value may be empty, but a code may not.
    while (code === '') code = nextLine();
    if (!/^-?\d{1,4}$/.test(code)) {
      const cause = record ? 'A line before it is missing or extra.' : 'This is not a DXF file.';
      throw new InputError(`${fileName}:${line}`, `expected a group code, not ${quoted(code)}. ${cause}`);
    }
    const value = nextLine();
    if (Number(code) === 0) {
      if (record) yield record;
      record = new DxfRecord(value.toUpperCase(), fileName, line);
    } else {
      record?.codes.push(Number(code));
      record?.values.push(value);
    }
  }
}

/** Counts group 10, which starts each line and each vertex, far sooner than the records could be built. */
function checkPoints(text: string, fileName: string): void {
  const point = /\n *10\n/g;
  let count = 0;
  while (point.test(text)) count++;
  checkLimit(count, LIMITS.planPoints, 'points', fileName);
}

/** The East Asian values of $DWGCODEPAGE. Those from ANSI_1250 to ANSI_1258 are Windows code pages by number. */
const CODE_PAGES: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };

/** The text of a file from before AutoCAD 2007, which is in the code page that its header names. */
function inCodePage(bytes: Uint8Array): string | undefined {
  const header = String.fromCharCode(...bytes.subarray(0, 4000));
  const page = /\$DWGCODEPAGE\s+3\s+ANSI_(932|936|949|950|125[0-8])\b/i.exec(header)?.[1];
  if (!page) return undefined;
  try {
    // Later files name a code page too, but are UTF-8.
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(CODE_PAGES[page] ?? `windows-${page}`).decode(bytes);
  }
}

export function readDrawing({ bytes, fileName, warn }: MeshSource): Drawing {
  checkLimit(bytes.length, LIMITS.planBytes, 'bytes', fileName);
  const start = String.fromCharCode(...bytes.subarray(0, 18));
  if (/^(AutoCAD Binary DXF|AC10\d\d)/.test(start)) {
    throw new InputError(fileName, 'is binary DXF or DWG. Save it as text (ASCII) DXF.');
  }
  const text = decodeText(inCodePage(bytes) ?? bytes, fileName, warn);
  checkPoints(text, fileName);
  const drawing: Drawing = { units: 0, layers: [], lineTypes: [], blocks: new Map(), entities: [] };
  let into: DxfRecord[] | undefined;
  for (const record of recordsOf(text, fileName)) {
    const { type } = record;
    if (type === 'SECTION') {
      const units = record.values.indexOf('$INSUNITS');
      if (units >= 0 && record.codes[units + 1] === 70) drawing.units = record.numberAt(units + 1);
      into = record.text(2).toUpperCase() === 'ENTITIES' ? drawing.entities : undefined;
    } else if (type === 'LAYER') {
      drawing.layers.push(record);
    } else if (type === 'LTYPE') {
      drawing.lineTypes.push(record);
    } else if (type === 'BLOCK') {
      drawing.blocks.set(record.text(2).toUpperCase(), record);
      into = record.members;
    } else if (type === 'ENDBLK' || type === 'ENDSEC') {
      into = undefined;
    } else if (type === 'VERTEX') {
      into?.at(-1)?.members.push(record);
    } else if (type !== 'SEQEND') {
      into?.push(record);
    }
  }
  return drawing;
}
