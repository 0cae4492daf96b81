// What the reader of a DXF file says of the parts that it read and those that it did not.
import { groupBy } from '../../core/groups.ts';
import { quoted } from '../../core/messages.ts';
import { ROLES } from '../../scene/schema.ts';
import type { RoleReport } from '../../walls/types.ts';
import { ownName } from '../plan/names.ts';
import type { Stroke } from './dxf-lines.ts';
import { linesOf, type Part } from './dxf-roles.ts';
import type { MeshSource } from './mesh.ts';

/** Entities that are never part of a building, so that leaving them out deserves no warning. */
const WRITING =
  /^(M?TEXT|ATT(DEF|RIB)|.*DIMENSION|.*LEADER|TOLERANCE|POINT|VIEWPORT|ACAD_TABLE|WIPEOUT|XLINE|RAY)$/;
const ROLE_OF = { 'low wall': 'wall', pattern: 'wall', opening: 'window' } as const;
const MOST_NAMED = 12;

export const isEmpty = ({ curves, fill, faces }: Stroke) => curves.length + fill.length + faces.length === 0;
export const isBuilt = ({ meaning }: Part) => meaning !== 'annotation';
const isUnwanted = ({ rule }: Part) => rule === 'hidden' || rule === 'excluded';

export function listed(names: string[]): string {
  const all = [...new Set(names)];
  const more = all.length > MOST_NAMED ? ` and ${all.length - MOST_NAMED} more` : '';
  return all.slice(0, MOST_NAMED).map(quoted).join(', ') + more;
}

const tally = (strokes: Stroke[]) =>
  [...groupBy(strokes, ({ type }) => type)]
    .map(([type, { length }]) => `${length} ${quoted(type).slice(1, -1)}`)
    .join(', ');

/** Names the other files that the drawing shows, and the entities that are not read. */
export function reportSkipped(parts: Part[], { fileName, warn }: MeshSource, notes: string[]): void {
  const skipped = parts.flatMap((part) => (isUnwanted(part) ? [] : part.strokes.filter(isEmpty)));
  for (const { name, isFile } of skipped.flatMap(({ missing }) => missing ?? [])) {
    const last = name.length > 50 ? name.split(/[/\\]/).at(-1)! : name;
    warn(
      isFile
        ? `${fileName}: the external reference ${quoted(last)} was not read, so what it shows is missing. Bind it into the drawing, or add it as a mesh of its own.`
        : `${fileName}: the block ${quoted(name)} is used but not defined, so it was skipped.`,
    );
  }
  const others = skipped.filter(({ missing }) => !missing);
  if (others.length > 0) notes.push(`Skipped: ${tally(others)}.`);
  const doubtful = others.filter(({ type }) => !WRITING.test(type));
  if (doubtful.length === 0) return;
  const layers = listed(doubtful.map(({ layer }) => layer));
  warn(
    `${fileName}: skipped ${tally(doubtful)}, on ${layers}. If they are part of the building, explode them into lines or 3-D faces.`,
  );
}

export function reportLeftOut(parts: Part[], { fileName, warn }: MeshSource): void {
  const reasons = {
    name: 'by name',
    'line type': 'the dashed lines of',
    geometry: 'by shape',
    hidden: 'as frozen or off',
  };
  const clauses = Object.entries(reasons).flatMap(([rule, reason]) => {
    const found = parts.filter(
      (part) => part.rule === rule && !isBuilt(part) && !part.strokes.every(isEmpty),
    );
    return found.length > 0 ? [`${reason} ${listed(found.map(({ name }) => ownName(name)))}`] : [];
  });
  if (clauses.length > 0)
    warn(`${fileName}: left out ${clauses.join('; ')}. Give a layer a role to keep it.`);
}

export function rolesOf(parts: Part[]): RoleReport[] {
  const rows = parts.map(({ name, kind, meaning, rule, strokes }) => ({
    name,
    kind,
    role: meaning in ROLE_OF ? ROLE_OF[meaning as keyof typeof ROLE_OF] : (meaning as RoleReport['role']),
    rule,
    lines: linesOf(strokes).length + strokes.reduce((sum, { faces }) => sum + faces.length, 0),
  }));
  // A layer whose dashed lines were left out is listed once, by what the rest of it is.
  return [...groupBy(rows, ({ kind, name }) => `${kind} ${name}`).values()]
    .map((same) => same.findLast(({ role, lines }) => role !== 'annotation' && lines > 0) ?? same[0])
    .filter(({ lines }) => lines > 0)
    .sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));
}
