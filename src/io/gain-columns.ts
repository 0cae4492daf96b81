// Finds the gain among a table's columns, under a plain title or one that HFSS, CST or Feko wrote.
import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import type { Table } from './csv.ts';

/** In order of preference. */
export const GAIN = [
  ...['gain', 'realizedgain', 'realizedgaintotal', 'grlz', 'gaintotal', 'totalgain', 'dbi'],
  ...['directivity', 'directivitytotal', 'dirtotal', 'dir'],
];

export type GainUnit = 'dbi' | 'dbd' | 'linear';

export interface GainColumn {
  column: number;
  /** Undefined if the file does not say. */
  unit?: GainUnit;
  /** The angle that a whole column is for, in a table with a column for each cut. */
  theta?: number;
  phi?: number;
}

const UNITS = new Map<string, GainUnit>([
  ...['db', 'dbi'].map((name) => [name, 'dbi'] as const),
  ...['', 'linear', 'lin', 'abs', 'ratio'].map((name) => [name, 'linear'] as const),
  ['dbd', 'dbd'],
]);

/** CST pads its titles with blanks, which also part its columns, and rules a line under them. */
export const withoutPadding = (text: string): string =>
  text.replace(
    /^( *Theta +\[[^\n,;\t]{0,2000})\n *-{10,} *$/im,
    (_, header: string) => `${header.replaceAll(' ', '').replaceAll(']', '] ')}\n`,
  );

/** Takes apart a title such as `dB(GainTotal) [] - Freq='6GHz' Phi='0deg'`, `Abs(Dir.)[dBi]` or `Gain(Total)`. */
function solverTitle(
  title: string,
): { name: string; unit?: string; theta?: number; phi?: number } | undefined {
  const [head, variation = ''] = title.slice(0, 500).toLowerCase().split(' - ');
  const [, quantity, bracket] = /^([^[]*)(?:\[(.*)\])?$/.exec(head.trim()) ?? [];
  if (quantity === undefined) return undefined;
  const [, wrapper, inner] = /^(db|db10|abs|mag) ?\((.*)\)$/.exec(quantity.trim()) ?? [];
  const name = (inner ?? quantity).replace(/[^a-z]/g, '');
  const isFeko = /\(total\)$/.test(quantity);
  if (!GAIN.includes(name) || !(wrapper || isFeko || bracket !== undefined)) return undefined;
  const angle = (key: string) => {
    const degrees = new RegExp(`\\b${key}='([-+\\d.e]+)deg'`).exec(variation)?.[1];
    return degrees && Number.isFinite(Number(degrees)) ? Number(degrees) : undefined;
  };
  const unit = wrapper?.startsWith('db') ? 'db' : (bracket?.trim() ?? (isFeko ? 'dbi' : 'linear'));
  return { name, unit, theta: angle('theta'), phi: angle('phi') };
}

/** The columns that hold the gain. None if the table has no such title. */
export function gainColumns(table: Table, fileName: string): GainColumn[] {
  const titles = (table.header?.cells ?? []).map(solverTitle);
  const best = GAIN.find((name) => titles.some((title) => title?.name === name));
  const plain = best ? -1 : table.column(...GAIN);
  const columns =
    plain >= 0
      ? [{ column: plain, unit: table.unit(plain) }]
      : titles.flatMap((title, column) => (title && title.name === best ? [{ ...title, column }] : []));
  return columns.map(({ unit, ...column }) => {
    if (unit === undefined || UNITS.has(unit))
      return { ...column, unit: unit === undefined ? unit : UNITS.get(unit) };
    const title = quoted(table.header?.cells[column.column]);
    throw new InputError(
      `${fileName}:${table.header?.line}`,
      `the gain must be in dBi, dBd or linear, not ${quoted(unit)} as in ${title}. Give the total gain.`,
    );
  });
}
