import type { Vec3 } from '../../math/vector.ts';
import { LIMITS } from '../../scene/limits.ts';
import { quoted } from '../../core/messages.ts';
import { type Affine, compose, IDENTITY, rotation, scaling, transformPoints, translation } from './affine.ts';
import type { Drawing, DxfRecord } from './dxf-records.ts';

/** A line or polyline in the drawing's frame. A closed one ends on its first point. */
export interface Stroke {
  layer: string;
  points: Vec3[];
}

interface Vertex {
  x: number;
  y: number;
  /** The tangent of a quarter of the angle that the arc to the next vertex turns through. */
  bulge: number;
}

const [CLOSED, THREE_D, MESH_FLAGS, SPLINE_FRAME] = [1, 8, 16 | 64, 16];
const ARC_STEP = Math.PI / 18;
const MOST_NESTING = 32;
/** Each piece of wall is two triangles. */
const MOST_PIECES = LIMITS.triangles / 2;

/** The points after `from` on the way to `to`: one for a straight edge, and one every 10° for an arc. */
function edgePoints(from: Vertex, to: Vertex): Vec3[] {
  const turn = 4 * Math.atan(from.bulge);
  const steps = Math.ceil(Math.abs(turn) / ARC_STEP);
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const points: Vec3[] = [];
  for (let i = 1; i < steps; i++) {
    // The chord to a point part of the way round is the whole chord, shortened and turned.
    const part = (turn * i) / steps;
    const ratio = Math.sin(part / 2) / Math.sin(turn / 2);
    const [cos, sin] = [ratio * Math.cos((part - turn) / 2), ratio * Math.sin((part - turn) / 2)];
    points.push([from.x + cos * dx - sin * dy, from.y + sin * dx + cos * dy, 0]);
  }
  return [...points, [to.x, to.y, 0]];
}

function verticesOf(entity: DxfRecord): Vertex[] {
  const at = (record: DxfRecord, code: number) => ({
    x: record.number(code),
    y: record.number(code + 10),
    bulge: record.number(42, 0),
  });
  if (entity.type === 'LINE') return [at(entity, 10), at(entity, 11)];
  if (entity.type === 'POLYLINE') {
    return entity.members
      .filter((vertex) => !(vertex.number(70, 0) & SPLINE_FRAME))
      .map((vertex) => at(vertex, 10));
  }
  const vertices: Vertex[] = [];
  entity.codes.forEach((code, i) => {
    if (code === 42 && vertices.length > 0) vertices[vertices.length - 1].bulge = entity.numberAt(i);
    if (code !== 10) return;
    if (entity.codes[i + 1] !== 20) entity.fail('the vertex has an x but no y.', i);
    vertices.push({ x: entity.numberAt(i), y: entity.numberAt(i + 1), bulge: 0 });
  });
  return vertices;
}

/** An entity drawn from below, as mirroring in CAD leaves it, has its x reversed. */
function frameOf(entity: DxfRecord): Affine {
  const isInWorld = entity.type === 'LINE' || (entity.type === 'POLYLINE' && entity.number(70, 0) & THREE_D);
  return !isInWorld && entity.number(230, 1) < 0 ? scaling([-1, 1, -1]) : IDENTITY;
}

const isStroke = (entity: DxfRecord) =>
  entity.type === 'LINE' ||
  entity.type === 'LWPOLYLINE' ||
  (entity.type === 'POLYLINE' && !(entity.number(70, 0) & MESH_FLAGS));

function pointsOf(entity: DxfRecord): Vec3[] {
  const vertices = verticesOf(entity);
  if (vertices.length < 2) return [];
  if (entity.type !== 'LINE' && entity.number(70, 0) & CLOSED) vertices.push(vertices[0]);
  return vertices.flatMap((to, i) => (i === 0 ? [[to.x, to.y, 0] as Vec3] : edgePoints(vertices[i - 1], to)));
}

/** The columns and rows of an INSERT's array. */
const gridOf = (insert: DxfRecord) => [70, 71].map((code) => Math.max(1, Math.floor(insert.number(code, 1))));

function* placementsOf(insert: DxfRecord, block: DxfRecord): Generator<Affine> {
  const [columns, rows] = gridOf(insert);
  for (let i = 0; i < columns * rows; i++) {
    yield compose(
      frameOf(insert),
      translation([insert.number(10, 0), insert.number(20, 0), 0]),
      rotation([0, 0, 1], insert.number(50, 0)),
      translation([(i % columns) * insert.number(44, 0), Math.floor(i / columns) * insert.number(45, 0), 0]),
      scaling([insert.number(41, 1), insert.number(42, 1), 1]),
      translation([-block.number(10, 0), -block.number(20, 0), 0]),
    );
  }
}

/** Refuses blocks that nest without end, or that multiply past the limit, before any is expanded. */
function checkSize({ entities, blocks }: Drawing): void {
  const sizes = new Map<DxfRecord, number>();
  const sizeOf = (list: DxfRecord[], depth: number): number => {
    let size = 0;
    for (const entity of list) {
      const block = entity.type === 'INSERT' ? blocks.get(entity.text(2).toUpperCase()) : undefined;
      if (block) {
        if (depth > MOST_NESTING)
          entity.fail(`block ${quoted(entity.text(2))} contains itself, or is nested too deep.`);
        const each = sizes.get(block) ?? 1 + sizeOf(block.members, depth + 1);
        sizes.set(block, each);
        size += gridOf(entity).reduce((product, count) => product * count, each);
      } else size += isStroke(entity) ? Math.max(1, pointsOf(entity).length - 1) : 1;
      if (size > MOST_PIECES)
        entity.fail('by here the plan has more lines than the limit on triangles allows.');
    }
    return size;
  };
  sizeOf(entities, 0);
}

/**
 * The model's lines and polylines on the layers that `wanted` accepts, with blocks expanded.
 * `skip` hears of each other entity on those layers.
 */
export function strokesOf(
  drawing: Drawing,
  wanted: (layer: string) => boolean,
  skip: (type: string) => void,
): Stroke[] {
  checkSize(drawing);
  const strokes: Stroke[] = [];
  const walk = (entities: DxfRecord[], transform: Affine, outerLayer: string) => {
    for (const entity of entities) {
      const isInPaperSpaceOrHidden = entity.number(67, 0) === 1 || entity.number(60, 0) === 1;
      if (isInPaperSpaceOrHidden) continue;
      // Within a block, layer 0 stands for the layer that the block is put on.
      const own = entity.text(8, '0');
      const layer = own === '0' ? outerLayer : own;
      const block = entity.type === 'INSERT' ? drawing.blocks.get(entity.text(2).toUpperCase()) : undefined;
      if (block) {
        for (const placement of placementsOf(entity, block))
          walk(block.members, compose(transform, placement), layer);
      } else if (wanted(layer)) {
        if (isStroke(entity)) {
          const points = pointsOf(entity);
          const toDrawing = compose(transform, frameOf(entity));
          for (const point of points) transformPoints(point, toDrawing);
          if (points.length > 0) strokes.push({ layer, points });
        } else skip(entity.type);
      }
    }
  };
  walk(drawing.entities, IDENTITY, '0');
  return strokes;
}
