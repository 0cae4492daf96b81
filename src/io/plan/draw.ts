// A scene from above, drawn from the triangles that the models will trace.
import type { LoadedScene } from '../../scene/types.ts';
import { boxOf, cornersOf, longestFirst } from '../../walls/geometry.ts';
import type { PlanReport, Point, Wall } from '../../walls/types.ts';
import { floorPlot } from '../plot/floor.ts';
import type { LegendEntry } from '../plot/legend.ts';
import { writePicture } from '../plot/picture.ts';
import { type Colour, dots, polygons, type Shape } from '../plot/shapes.ts';
import { type At, bandsAt, type Layer, lineShape, paler, solidShapes, wallLayers } from './draw-walls.ts';
import { floorLevel } from './section.ts';

/** Above the floor: under a window's head and over its sill, through furniture, and through lintels. */
const [CUT_M, LOW_M, HIGH_M] = [1.2, 0.35, 2.3];
const [WIDTH, HEIGHT] = [1100, 800];
const MOST_LEFT_OUT = 40_000;
/** The legend has room for so many materials and thicknesses. */
const MOST_ENTRIES = 12;
const [GREY, LOW, HIGH, DOOR, WINDOW, CLUTTER, PERSON] = [
  0xc4c7cc, 0xb08a4f, 0xe3ddf0, 0xd6336c, 0x1098ad, 0xf2c94c, 0x7048e8,
];

function otherLayers(scene: LoadedScene, plans: PlanReport[], z: number, tolerance: number) {
  const layer = <T>(items: T[], entry: LegendEntry, draw: (items: T[], at: At) => Shape[]): Layer[] =>
    items.length > 0 ? [{ ...entry, draw: (at) => draw(items, at) }] : [];
  const cut = bandsAt(scene, z, tolerance);
  const keyOf = ({ from, to }: Wall) =>
    [...from, ...to].map((value) => Math.round(value / (4 * tolerance))).join();
  const seen = new Set(cut.map(keyOf));
  const beyond = (height: number, label: string, colour: Colour, fill: Colour) =>
    layer(
      bandsAt(scene, z - CUT_M + height, tolerance).filter((band) => !seen.has(keyOf(band))),
      { label, colour: fill },
      (bands, at) => [
        ...solidShapes(
          bands.filter(({ thickness }) => thickness > 0),
          at,
          fill,
        ),
        lineShape(
          bands.filter(({ thickness }) => thickness === 0),
          at,
          colour,
          1.2,
        ),
      ],
    );
  const leftOut = plans.flatMap(({ leftOut: ends }) =>
    Array.from({ length: ends.length / 4 }, (_, i) => ({
      from: [ends[4 * i], ends[4 * i + 1]] as Point,
      to: [ends[4 * i + 2], ends[4 * i + 3]] as Point,
    })),
  );
  const openings = (kind: string, label: string, colour: Colour) =>
    layer(
      plans.flatMap((plan) => plan.openings).filter((opening) => opening.kind === kind),
      { label, colour, mark: 'line' },
      (gaps, at) => [
        polygons(
          gaps.map((gap) => cornersOf(gap).map(at)),
          { stroke: colour, width: 1.5 },
        ),
      ],
    );
  const under = [
    ...layer(scene.clutter ?? [], { label: 'clutter', colour: paler(CLUTTER, 0.6) }, (zones, at) =>
      zones.map(({ outline }) => polygons([outline.map(at)], { fill: CLUTTER, opacity: 0.3 })),
    ),
    ...layer(
      longestFirst(leftOut).slice(0, MOST_LEFT_OUT),
      { label: 'left out', colour: GREY, mark: 'line' },
      (lines, at) => [lineShape(lines, at, GREY, 0.8)],
    ),
    ...beyond(HIGH_M, 'overhead', paler(PERSON, 0.6), HIGH),
    ...beyond(LOW_M, 'low: furniture, sills', LOW, paler(LOW, 0.6)),
  ];
  const over = [
    ...openings('door', 'doorway', DOOR),
    ...openings('window', 'window', WINDOW),
    ...layer(scene.people ?? [], { label: 'person', colour: PERSON, mark: 'point' }, (people, at) => [
      dots(
        people.map(({ position: [x, y] }) => at([x, y])),
        PERSON,
        12,
      ),
    ]),
  ];
  return { under, cut, over };
}

/** The plan of a scene as an .svg or a .png file: what is cut at the height `z`, what is under and over it, and what was left out. */
export function drawPlan(scene: LoadedScene, plans: PlanReport[], extension: string, z?: number): Uint8Array {
  const { surfaces, transmitters, receivers } = scene;
  z ??= Math.min(
    floorLevel(surfaces) + CUT_M,
    (surfaces.min[2] + surfaces.max[2]) / 2 + 0.25 * (surfaces.max[2] - surfaces.min[2]),
  );
  const corners = [
    surfaces.min,
    surfaces.max,
    ...[...transmitters, ...receivers].map(({ position }) => position),
  ];
  const { from, to } = boxOf(corners.map(([x, y]) => [x, y]));
  const margin = 0.06 * Math.max(to[0] - from[0], to[1] - from[1]) || 1;
  const [x, y] = ['x', 'y'].map((axis, k) => ({
    label: `${axis} (m)`,
    min: from[k] - margin,
    max: to[k] + margin,
  }));
  const { under, cut, over } = otherLayers(scene, plans, z, margin / 2000);
  const walls = wallLayers(scene, cut);
  const title = `${scene.name ?? 'The scene'}, cut at z = ${Number(z.toFixed(2))} m`;
  const markers = [transmitters, receivers].flatMap((antennas, i) =>
    antennas.slice(0, 200).map(({ name, position }) => ({
      label: antennas.length <= 20 ? name : undefined,
      at: position,
      colour: [0xe8590c, 0x2b8a3e][i],
    })),
  );
  const figure = floorPlot({
    title,
    x,
    y,
    width: WIDTH,
    height: HEIGHT,
    markers,
    legend: [...walls.slice(0, MOST_ENTRIES), ...over, ...under.toReversed()],
    draw: (frame) => [...under, ...walls.toReversed(), ...over].flatMap((layer) => layer.draw(frame.at)),
  });
  return writePicture({ figures: [figure], title }, extension);
}
