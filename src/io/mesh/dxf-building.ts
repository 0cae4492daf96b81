import type { PresetName } from '../../scene/materials.ts';
import { LIMITS } from '../../scene/limits.ts';
import { type Building, LOW_WALL_M } from '../../walls/building.ts';
import { sidesFacing } from '../../walls/enclosure.ts';
import { ALL_DOUBLE, findWalls, type Linework } from '../../walls/find.ts';
import {
  apart,
  boxOf,
  cornersOf,
  endsOf,
  extentOf,
  lengthOf,
  middleOf,
  type Segment,
  sidesOf,
  totalLength,
} from '../../walls/geometry.ts';
import { Cover } from '../../walls/grid.ts';
import { rectangleAround, ringsOf } from '../../walls/shapes.ts';
import { findSwings } from '../../walls/swings.ts';
import type { Block, Line, Point, Wall } from '../../walls/types.ts';
import type { Meaning } from '../plan/names.ts';
import { withOpenings } from './dxf-openings.ts';
import { linesOf, matcher, type Part, piecesOf } from './dxf-roles.ts';
import { columnsAmong, furnitureOf } from './dxf-things.ts';
import type { Mesh, MeshSource } from './mesh.ts';

/** A narrower polyline is only a bold line. */
const LEAST_BAND_M = 0.05;
const USUAL: Partial<Record<Meaning, PresetName>> = {
  window: 'glass',
  opening: 'glass',
  door: 'wood',
  furniture: 'wood',
};

export const tagOf = (mesh: Mesh, { name, meaning, rule }: Part): number =>
  mesh.tag(
    name,
    [],
    undefined,
    USUAL[meaning] ?? (rule === 'name' || rule === 'geometry' ? 'concrete' : undefined),
  );

export const arcsOf = (parts: Part[]): Point[][] =>
  parts.flatMap(({ strokes }) => strokes.flatMap(({ curves }) => curves.flatMap(({ arcs }) => arcs ?? [])));

/** The lines, fills and bands of walls, and apart from them the lines that are to stay sheets. */
function lineworkOf(
  parts: Part[],
  mesh: Mesh,
  options: MeshSource['options'],
): Required<Linework> & { kept: Line[] } {
  const [isSheet, isSolid] = [matcher(options.sheets), matcher(options.solids)];
  const pieces = parts.map((part) => {
    const tag = tagOf(mesh, part);
    const tagged = (lines: Segment[]) =>
      lines.flatMap((line) => (lengthOf(line) > 0 ? [{ ...line, tag }] : []));
    const isKept = isSheet(part.name) || (options.walls === 'sheets' && !isSolid(part.name));
    if (isKept) return { kept: tagged(linesOf(part.strokes)) };
    const curves = part.strokes.flatMap((stroke) => stroke.curves);
    const fills = part.strokes.map(({ fill }) => fill).filter(({ length }) => length > 0);
    const thin = curves
      .filter(({ width = 0 }) => width < LEAST_BAND_M)
      .flatMap(({ points }) => piecesOf(points));
    const rings = isSolid(part.name) ? ringsOf(thin).map(({ ring }) => ring) : [];
    return {
      lines: tagged([...thin, ...fills.flat().flatMap(sidesOf)]),
      fills: rings.length > 0 ? [...fills, rings] : fills,
      thick: curves.flatMap(({ points, width = 0 }) =>
        width < LEAST_BAND_M ? [] : tagged(piecesOf(points)).map((line) => ({ ...line, thickness: width })),
      ),
    };
  });
  return {
    kept: pieces.flatMap(({ kept }) => kept ?? []),
    lines: pieces.flatMap(({ lines }) => lines ?? []),
    fills: pieces.flatMap(({ fills }) => fills ?? []),
    thick: pieces.flatMap(({ thick }) => thick ?? []),
  };
}

/** A closed polyline that spans all the walls, for the shape of the floor. */
function outlineOf(parts: Part[], walls: Wall[]): Point[] | undefined {
  const whole = boxOf(walls.flatMap((wall) => cornersOf(wall)));
  const slack =
    1e-6 * lengthOf(whole) + walls.reduce((most, { thickness }) => Math.max(most, thickness / 2), 0);
  const curves = parts.flatMap(({ strokes }) => strokes.flatMap((stroke) => stroke.curves));
  const spanning = curves
    .filter(
      ({ points }) =>
        points.length > 3 && points.length <= LIMITS.corners && apart(points[0], points.at(-1)!) < 1e-6,
    )
    .map(({ points }) => ({ points, box: boxOf(points) }))
    .filter(({ box }) => apart(box.from, whole.from) + apart(box.to, whole.to) <= slack);
  return spanning[0]?.points.slice(0, -1);
}

/** A column as a short wall, for an opening to end on. */
function postOf({ outline, tag }: Block): Wall {
  const [a, b, c, d] = rectangleAround(outline)!.corners;
  return {
    from: middleOf({ from: a, to: d }),
    to: middleOf({ from: b, to: c }),
    thickness: apart(a, d),
    tag,
  };
}

/** The building that a drawing's parts show, in metres. `stray` are the single lines that were not taken for walls. */
export function buildingOf(
  parts: Part[],
  mesh: Mesh,
  { options }: MeshSource,
): { building: Building; leftOut: Segment[]; stray: Wall[] } {
  const having = (...meanings: Meaning[]) => parts.filter(({ meaning }) => meanings.includes(meaning));
  const linesWith = (meaning: Meaning) =>
    having(meaning).flatMap((part) => {
      const tag = tagOf(mesh, part);
      return linesOf(part.strokes).map((line) => ({ ...line, tag }));
    });
  const tall = lineworkOf(having('wall'), mesh, options);
  const drawn = { door: linesWith('door'), window: linesWith('window'), opening: linesWith('opening') };
  const swings = [
    ...findSwings(arcsOf(having('door', 'window', 'opening')), Object.values(drawn).flat(), false),
    ...findSwings(arcsOf(having('wall')), [...tall.lines, ...tall.kept], true),
  ];
  const ofSwings = new Set(swings.flatMap(({ lines }) => lines));
  const unswung = (lines: Line[]) => lines.filter((line) => !ofSwings.has(line));
  const asSheets = (lines: Line[]) => unswung(lines).map((line) => ({ ...line, thickness: 0 }));

  const { columns, rest } = columnsAmong(linesWith('column'));
  const { solids, sheets, piers, share } = findWalls({ ...tall, lines: [...unswung(tall.lines), ...rest] });
  const blocks = [...columns, ...piers];
  const found = withOpenings([...solids, ...sheets, ...asSheets(tall.kept)], blocks.map(postOf), {
    swings,
    door: unswung(drawn.door),
    window: unswung(drawn.window),
    opening: unswung(drawn.opening),
  });

  // Where walls are drawn double, a single line outside them is a porch or a kerb. On a layer that may hold
  // anything, so is a line inside them that does not run from wall to wall.
  const tagsBy = (...rules: Part['rule'][]) =>
    new Set(having('wall').flatMap((part) => (rules.includes(part.rule) ? [tagOf(mesh, part)] : [])));
  const [sure, unsure] = [tagsBy('given'), tagsBy('default')];
  for (const { tag } of tall.kept) sure.add(tag);
  const shell = [...solids, ...found.openings.filter(({ thickness }) => thickness > 0), ...found.panes];
  const hasDoubleShell = solids.length > 3 && totalLength(solids) > 2.5 * extentOf(solids);
  const doubted = found.walls.filter(
    ({ thickness, tag }) =>
      thickness === 0 && !sure.has(tag) && hasDoubleShell && (share >= ALL_DOUBLE || unsure.has(tag)),
  );
  const facing = sidesFacing(shell);
  const cover = Cover.of([...shell, ...found.openings], 0.05);
  const stray = new Set(
    doubted.filter(
      (line) => facing(line) < 2 || (unsure.has(line.tag) && !endsOf([line]).every((end) => cover.has(end))),
    ),
  );
  const walls = [...found.walls.filter((wall) => !stray.has(wall)), ...found.panes];

  const lowWork = lineworkOf(having('low wall'), mesh, options);
  const low = findWalls(lowWork);
  const furniture = furnitureOf(having('furniture'), (part) => tagOf(mesh, part));
  const lowered = <T>(part: T) => ({ ...part, top: LOW_WALL_M });
  const building = {
    walls,
    openings: found.openings,
    blocks,
    lowBlocks: [...furniture.lowBlocks, ...low.piers.map(lowered)],
    lowWalls: [
      ...furniture.lowWalls,
      ...[...low.solids, ...low.sheets, ...asSheets(lowWork.kept)].map(lowered),
    ],
    outline: outlineOf(having('wall'), walls),
  };
  const annotation = having('annotation').flatMap(({ strokes, rule }) => (rule === 'hidden' ? [] : strokes));
  const leftOut = [
    ...linesOf(annotation),
    ...new Set([...ofSwings, ...drawn.door]),
    ...furniture.leftOut,
    ...stray,
  ];
  return { building, leftOut, stray: [...stray] };
}
