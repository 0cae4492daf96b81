import { InputError } from '../../core/errors.ts';
import { distance, type Vec3 } from '../../math/vector.ts';
import { LIMITS } from '../../scene/limits.ts';
import { METRES_PER_UNIT } from '../../scene/schema.ts';
import { wallFace } from '../../scene/shapes.ts';
import { boundsOf } from '../../scene/triangles.ts';
import { suggestion } from '../../core/suggest.ts';
import { quoted } from '../../core/messages.ts';
import { type Stroke, strokesOf } from './dxf-lines.ts';
import { type Drawing, readDrawing } from './dxf-records.ts';
import { Mesh, type MeshSource, statedScale } from './mesh.ts';

const DEFAULT_HEIGHT_M = 3;
const { m, cm, mm, ft, in: inch } = METRES_PER_UNIT;
/** Metres in each value of $INSUNITS that a building may have. */
const UNIT_CODES: Record<number, number> = {
  1: inch,
  2: ft,
  4: mm,
  5: cm,
  6: m,
  7: 1000,
  10: 0.9144,
  14: 0.1,
  21: 1200 / 3937,
};
/** Entities that may be walls, so that leaving them out deserves a warning. Text and dimensions do not. */
const MAYBE_WALLS = [
  'ARC',
  'CIRCLE',
  'ELLIPSE',
  'SPLINE',
  'MLINE',
  '3DFACE',
  '3DSOLID',
  'MESH',
  'POLYLINE',
  'INSERT',
  'REGION',
];

/** The corners of the convex hull, by Andrew's monotone chain. */
function convexHull(points: Vec3[]): Vec3[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const turnsLeft = (a: Vec3, b: Vec3, c: Vec3) =>
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  return [sorted, sorted.toReversed()].flatMap((sweep) => {
    const chain: Vec3[] = [];
    for (const point of sweep) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], point))
        chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/** The shape of the floor: a closed polyline that spans the whole plan, or else the hull of the walls. */
function outlineOf(strokes: Stroke[]): Vec3[] {
  const hull = convexHull(strokes.flatMap(({ points }) => points));
  const whole = boundsOf(hull.flat());
  const slack = 1e-6 * distance(whole.min, whole.max);
  const outer = strokes.find(({ points }) => {
    if (
      points.length < 4 ||
      points.length > LIMITS.corners ||
      distance(points[0], points[points.length - 1]) > slack
    )
      return false;
    const { min, max } = boundsOf(points.flat());
    return distance(min, whole.min) + distance(max, whole.max) <= slack;
  });
  return outer ? outer.points.slice(0, -1) : hull;
}

/** Reads the layers asked for, or else those that are shown and plotted. CAD ignores case in their names. */
function readLayers(drawing: Drawing, { fileName, options, warn }: MeshSource, notes: string[]): Stroke[] {
  const isOffOrFrozen = drawing.layers.filter((layer) => layer.number(62, 1) < 0 || layer.number(70, 0) & 1);
  const hidden = new Set(['DEFPOINTS', ...isOffOrFrozen.map((layer) => layer.text(2).toUpperCase())]);
  const asked = options.layers && new Set(options.layers.map((name) => name.toUpperCase()));
  const seen = new Map<string, boolean>();
  const wanted = (layer: string) => {
    const isRead = asked ? asked.has(layer.toUpperCase()) : !hidden.has(layer.toUpperCase());
    seen.set(layer, isRead);
    return isRead;
  };
  const skipped = new Map<string, number>();
  const strokes = strokesOf(drawing, wanted, (type) => skipped.set(type, (skipped.get(type) ?? 0) + 1));

  const names = [...seen.keys()];
  const missing = options.layers?.find(
    (name) => !names.some((layer) => layer.toUpperCase() === name.toUpperCase()),
  );
  if (missing !== undefined) {
    const hint =
      suggestion(missing, names) || ` Its layers are ${names.slice(0, 30).map(quoted).join(', ')}.`;
    throw new InputError(fileName, `has nothing on a layer ${quoted(missing)}.${hint}`);
  }
  const unread = names.filter((name) => !seen.get(name));
  if (unread.length > 0) notes.push(`Layers not read: ${unread.map(quoted).join(', ')}.`);
  const tally = (types: string[]) =>
    types.map((type) => `${skipped.get(type)} ${quoted(type).slice(1, -1)}`).join(', ');
  if (skipped.size > 0) notes.push(`Skipped: ${tally([...skipped.keys()])}.`);
  const doubtful = MAYBE_WALLS.filter((type) => skipped.has(type));
  if (strokes.length === 0)
    throw new InputError(fileName, `has no lines or polylines to make walls of. ${notes.join(' ')}`.trim());
  if (doubtful.length > 0)
    warn(`${fileName}: skipped ${tally(doubtful)}. Only lines and flat polylines become walls.`);
  return strokes;
}

/** A floor plan: each line becomes a wall from z = 0 up to the height, between a floor and a ceiling. */
export function readDxf(source: MeshSource): Mesh {
  const { fileName, options } = source;
  const drawing = readDrawing(source);
  const mesh = new Mesh(fileName);
  mesh.scale = statedScale(options) ?? UNIT_CODES[drawing.units];
  if (mesh.scale === undefined) mesh.notes.push('The file states no unit, so metres were taken.');
  const top = (options.height ?? DEFAULT_HEIGHT_M) / (mesh.scale ?? 1);
  const strokes = readLayers(drawing, source, mesh.notes);
  const outline = outlineOf(strokes);
  for (const [slab, z] of [
    ['floor', 0],
    ['ceiling', top],
  ] as const) {
    if (options[slab] === false || outline.length < 3) continue;
    mesh.triangles.addPolygon(
      outline.map(([x, y]) => [x, y, z]),
      mesh.tag('', [slab]),
    );
  }
  for (const { layer, points } of strokes) {
    const tag = mesh.tag(layer);
    for (let i = 1; i < points.length; i++)
      mesh.triangles.addPolygon(wallFace(points[i - 1], points[i], 0, top), tag);
  }
  return mesh;
}
