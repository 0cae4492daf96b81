import { InputError } from '../core/errors.ts';
import type { Vec3 } from '../math/vector.ts';
import { grouped, LIMITS } from '../scene/limits.ts';
import { METRES_PER_UNIT, type Unit, UNITS } from '../scene/schema.ts';
import { readTable, type Table } from './csv.ts';
import { localNumber, plainNumber } from './numbers.ts';
import { quoted, type Warn } from '../core/messages.ts';

/** Fits the scene file's `transmitters` and `receivers`. */
export interface NamedPosition {
  name?: string;
  position: Vec3;
}

const AXES = [
  ['x', 'posx', 'positionx', 'easting'],
  ['y', 'posy', 'positiony', 'northing'],
  ['z', 'posz', 'positionz', 'height'],
];
const NAMES = ['name', 'label', 'id', 'antenna', 'anchor', 'tag', 'tx', 'rx'];
const SUMMARY = /^((grand )?total|sum|average|mean):?$/i;

function inRange(position: number[], place: string): Vec3 {
  if (position.every((value) => Math.abs(value) <= LIMITS.coordinateM)) return position as Vec3;
  throw new InputError(place, `is more than ${grouped(LIMITS.coordinateM)} m from the origin.`);
}

/** Reads a typed position, such as `1,1,1.2`. */
export function parsePosition(text: string, place: string): Vec3 {
  const words = text.replace(/^\s*[[(]|[\])]\s*$/g, '').trim();
  const position = words.includes(';')
    ? words.split(';').map((word) => localNumber(word.trim()))
    : words.split(/\s*,\s*|\s+/).map(plainNumber);
  if (position.length === 3 && !position.some(Number.isNaN)) return inRange(position, place);
  throw new InputError(place, `must be x,y,z in metres, such as 1,1,1.2, not ${quoted(text)}.`);
}

/** The columns of x, y and z, and that of the name or -1. */
function layoutOf(table: Table, fileName: string): { axes: number[]; name: number } {
  const { header, rows } = table;
  if (header) {
    const axes = AXES.map((names) => table.column(...names));
    if (!axes.includes(-1)) return { axes, name: table.column(...NAMES) };
    const reason = `the header has no column ${'xyz'[axes.indexOf(-1)]}. It has ${quoted(header.cells.join(', '))}.`;
    throw new InputError(`${fileName}:${header.line}`, reason);
  }
  const named = rows[0].cells.length === 4 && Number.isNaN(localNumber(rows[0].cells[0]));
  const odd = rows.find(({ cells }) => cells.length !== (named ? 4 : 3));
  if (!odd) return named ? { axes: [1, 2, 3], name: 0 } : { axes: [0, 1, 2], name: -1 };
  throw new InputError(
    `${fileName}:${odd.line}`,
    `has ${odd.cells.length} cells. Give x,y,z or name,x,y,z on every line, or name the columns in a header.`,
  );
}

function metresPerUnit(table: Table, column: number, fileName: string): number {
  const unit = (table.unit(column) ?? 'm').replace(/^met(re|er)s?$/, 'm');
  if (UNITS.includes(unit as Unit)) return METRES_PER_UNIT[unit as Unit];
  throw new InputError(
    `${fileName}:${table.header?.line}`,
    `the unit ${quoted(unit)} is not one of ${UNITS.join(', ')}.`,
  );
}

/** Reads a CSV file of positions: columns x, y, z and optionally name, in metres unless the header says `x (mm)`. */
export function readPositions(content: Uint8Array | string, fileName: string, warn?: Warn): NamedPosition[] {
  const table = readTable(content, fileName, { names: [...AXES.flat(), ...NAMES], warn });
  const layout = layoutOf(table, fileName);
  const scales = layout.axes.map((column) => metresPerUnit(table, column, fileName));
  return table.rows.map((row) => {
    const metres = layout.axes.map((column, axis) => table.number(row, column) * scales[axis]);
    const position = inRange(metres, `${fileName}:${row.line}`);
    const name = row.cells[layout.name] ?? '';
    if (SUMMARY.test(name))
      warn?.(
        `${fileName}:${row.line}: the row ${quoted(name)} was read as a position. Delete it if it is not one.`,
      );
    return name ? { name, position } : { position };
  });
}
