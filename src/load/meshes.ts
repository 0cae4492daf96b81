import { InputError } from '../core/errors.ts';
import { type Locate, quoted, type Warn } from '../core/messages.ts';
import { fromColumns, scaling, transformPoints } from '../io/mesh/affine.ts';
import { formatOf, MESH_EXTENSIONS } from '../io/mesh/formats.ts';
import { type Mesh, type MeshSource, statedScale } from '../io/mesh/mesh.ts';
import { refuseUnreadFormat } from '../io/mesh/unread.ts';
import type { Vec3 } from '../math/vector.ts';
import { suggestion } from '../core/suggest.ts';
import { cleanTriangles } from '../scene/clean.ts';
import { readNamedFile } from './files.ts';
import { grouped, LIMITS } from '../scene/limits.ts';
import { isPlaceholder, type MappingRule, materialChooser } from './material-names.ts';
import type { Palette } from '../scene/palette.ts';
import type { MeshObject } from '../scene/schema.ts';
import { boundsOf, type Triangles } from '../scene/triangles.ts';
import type { ReadFile } from '../scene/types.ts';
import type { PlanReport } from '../walls/types.ts';

/** What was read from one mesh file, and how. */
export interface MeshReport {
  file: string;
  format: string;
  /** Whether the file is a 2-D drawing. */
  isPlan: boolean;
  /** The metres in a unit of the file. */
  scale: number;
  up: 'y' | 'z';
  min: Vec3;
  max: Vec3;
  triangles: number;
  dropped: { zeroArea: number; duplicate: number };
  /** The file's names, and the scene's material for each. */
  names: { name: string; material: string; rule: MappingRule; triangles: number }[];
  notes: string[];
  plan?: PlanReport;
}

interface Context {
  /** Names places inside the mesh object. */
  at: Locate;
  palette: Palette;
  readFile?: ReadFile;
  warn: Warn;
}

function checkOptions(object: MeshObject, isPlan: boolean, { at, palette }: Context): void {
  if (object.unit && object.scale) throw new InputError(at('scale'), 'give "unit" or "scale", not both.');
  if (isPlan && object.up === 'y')
    throw new InputError(at('up'), 'a plan lies in x and y, so z is always up.');
  for (const field of ['layers', 'height', 'floor', 'ceiling'] as const) {
    if (!isPlan && object[field] !== undefined)
      throw new InputError(at(field), 'is only for DXF floor plans.');
  }
  for (const field of ['material', 'floor', 'ceiling'] as const) {
    if (typeof object[field] === 'string') palette.check(object[field], () => at(field));
  }
  for (const [name, material] of Object.entries(object.materials ?? {}))
    palette.check(material, () => at('materials', name));
}

function checkCoordinates(positions: Float64Array, fileName: string): void {
  for (let i = 0; i < positions.length; i++) {
    if (Math.abs(positions[i]) <= LIMITS.coordinateM) continue;
    const fault = Number.isFinite(positions[i])
      ? `more than ${grouped(LIMITS.coordinateM)} m from the origin`
      : 'not a finite number';
    throw new InputError(fileName, `triangle ${Math.floor(i / 9) + 1} has a coordinate that is ${fault}.`);
  }
}

function warnOfUnusedKeys(object: MeshObject, { labels }: Mesh, { at, warn }: Context): void {
  const known = [...new Set(labels.flatMap(({ name, parts }) => [name, ...parts]))];
  const lower = new Set(known.map((name) => name.toLowerCase()));
  const unused = Object.keys(object.materials ?? {}).filter((key) => !lower.has(key.toLowerCase()));
  for (const key of unused.slice(0, 5)) {
    warn(`${at('materials', key)}: nothing in ${object.file} has this name.${suggestion(key, known)}`);
  }
}

/** Turns each triangle's tag from its label into its material. */
function assignMaterials(
  object: MeshObject,
  mesh: Mesh,
  { at, palette, warn }: Context,
): MeshReport['names'] {
  const { tags, count } = mesh.triangles;
  const counts = new Uint32Array(mesh.labels.length);
  for (let i = 0; i < count; i++) counts[tags[i]]++;
  const choose = materialChooser(object, palette);
  const names = new Map<string, MeshReport['names'][number]>();
  const unknown = new Set<string>();
  const materials = mesh.labels.map((label, tag) => {
    if (counts[tag] === 0) return 0;
    const choice = choose(label);
    const key = JSON.stringify(choice);
    names.set(key, { ...choice, triangles: counts[tag] + (names.get(key)?.triangles ?? 0) });
    if (choice.rule === 'default' && !label.usual && !isPlaceholder(label.name)) unknown.add(label.name);
    return palette.use(choice.material, () => at('file'));
  });
  for (let i = 0; i < count; i++) tags[i] = materials[tags[i]];
  if (unknown.size > 0) {
    const listed =
      [...unknown].slice(0, 5).map(quoted).join(', ') +
      (unknown.size > 5 ? ` and ${unknown.size - 5} more` : '');
    warn(
      `${object.file}: no material is known for ${listed}, so concrete was taken. Set the mesh's "materials" or "material".`,
    );
  }
  return [...names.values()];
}

/** Reads a mesh object into triangles in metres with z up, tagged with their materials. */
export async function loadMesh(
  object: MeshObject,
  context: Context,
): Promise<{ triangles: Triangles; report: MeshReport }> {
  const { at, readFile, warn } = context;
  const open = async (path: string, place: () => string, beside?: string): Promise<MeshSource> => {
    const file = await readNamedFile(path, place, readFile, beside);
    return {
      ...file,
      options: object,
      warn,
      open: (inner, innerPlace) => open(inner, innerPlace, file.fileName),
    };
  };
  const format = formatOf(object.file);
  refuseUnreadFormat(object.file);
  if (!format)
    throw new InputError(
      at('file'),
      `${quoted(object.file)} must end in one of ${MESH_EXTENSIONS.join(', ')}.`,
    );
  checkOptions(object, format.isPlan ?? false, context);
  const source = await open(object.file, () => at('file'));
  refuseUnreadFormat(source.fileName, source.bytes);
  const mesh = await (await format.reader())(source);

  const { triangles, notes } = mesh;
  const scale = statedScale(object) ?? mesh.scale ?? 1;
  const up = object.up ?? format.up;
  const filled = () => triangles.positions.subarray(0, 9 * triangles.count);
  const toScene =
    up === 'y' ? fromColumns([scale, 0, 0], [0, 0, scale], [0, -scale, 0]) : scaling([scale, scale, scale]);
  if (!mesh.plan) transformPoints(filled(), toScene);
  checkCoordinates(filled(), source.fileName);
  const { dropped } = cleanTriangles(triangles);
  if (triangles.count === 0) {
    throw new InputError(
      source.fileName,
      `has no faces${dropped.zeroArea > 0 ? ' with any area' : ''}. Export it as a mesh of polygons.`,
    );
  }
  warnOfUnusedKeys(object, mesh, context);
  const names = assignMaterials(object, mesh, context);
  const report = {
    file: object.file,
    format: format.name,
    isPlan: format.isPlan ?? false,
    scale,
    up,
    ...boundsOf(filled()),
    triangles: triangles.count,
  };
  return { triangles, report: { ...report, dropped, names, notes, ...(mesh.plan && { plan: mesh.plan }) } };
}
