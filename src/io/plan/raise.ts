import { InputError } from '../../core/errors.ts';
import { type Building, DEFAULT_HEIGHT_M, raise } from '../../walls/building.ts';
import { lengthOf, quantile, type Segment, totalLength } from '../../walls/geometry.ts';
import type { RoleReport } from '../../walls/types.ts';
import type { Mesh, MeshSource } from '../mesh/mesh.ts';

/** Names the file in an error from the wall-finder, which knows of none. */
export function inFile<T>(fileName: string, find: () => T): T {
  try {
    return find();
  } catch (error) {
    throw error instanceof InputError && !error.place ? new InputError(fileName, error.reason) : error;
  }
}

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

/** What a building holds, in a sentence. */
export function summaryOf({ walls, openings, blocks = [], lowBlocks = [] }: Building): string {
  const solids = walls.filter(({ thickness }) => thickness > 0);
  const sheets = walls.filter(({ thickness }) => thickness === 0);
  const metres = (lines: Segment[]) => Number(totalLength(lines).toPrecision(3));
  const centimetres = (share: number) =>
    Number((100 * quantile(solids, (wall) => wall.thickness, lengthOf, share)!).toFixed(1));
  const range = () => [...new Set([centimetres(0.05), centimetres(0.95)])].join(' to ');
  const doors = openings.filter(({ kind }) => kind === 'door').length;
  const parts = [
    solids.length > 0 && `${metres(solids)} m of solid wall ${range()} cm thick`,
    sheets.length > 0 && `${metres(sheets)} m of single lines at their material's thickness`,
    doors > 0 && counted(doors, 'doorway'),
    openings.length > doors && counted(openings.length - doors, 'window'),
    blocks.length > 0 && counted(blocks.length, 'column'),
    lowBlocks.length > 0 && `${counted(lowBlocks.length, 'piece')} of furniture`,
  ];
  return `${parts.filter(Boolean).join(', ') || 'no walls'}.`;
}

/** Gives a mesh the triangles of a building, between a floor and a ceiling, and the report on it. */
export function raiseInto(
  mesh: Mesh,
  building: Building,
  { options }: MeshSource,
  leftOut: Segment[] = [],
  roles: RoleReport[] = [],
): Mesh {
  const [floor, ceiling] = (['floor', 'ceiling'] as const).map((slab) =>
    options[slab] === false ? undefined : mesh.tag('', [slab]),
  );
  const pane = mesh.tag('window', [], undefined, 'glass');
  const leaf = options.doors === 'closed' ? mesh.tag('door', [], undefined, 'wood') : undefined;
  raise(building, { height: options.height ?? DEFAULT_HEIGHT_M, floor, ceiling, pane, leaf }, mesh.triangles);
  mesh.solidsDecided = true;
  mesh.notes.unshift(`Found ${summaryOf(building)}`);
  const ends = new Float64Array(4 * leftOut.length);
  leftOut.forEach(({ from, to }, i) => ends.set([...from, ...to], 4 * i));
  mesh.plan = { roles, openings: building.openings, leftOut: ends };
  return mesh;
}
