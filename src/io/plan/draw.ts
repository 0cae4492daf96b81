// A scene from above, drawn from the triangles that the models will trace.
import type { LoadedScene } from '../../scene/types.ts';
import { align } from '../../walls/align.ts';
import {
  boxOf,
  cornersOf,
  Frame,
  groupBy,
  longestFirst,
  type Span,
  totalLength,
} from '../../walls/geometry.ts';
import type { PlanReport, Point, Wall } from '../../walls/types.ts';
import { floorPlot } from '../plot/floor.ts';
import type { LegendEntry } from '../plot/legend.ts';
import { writePicture } from '../plot/picture.ts';
import { type Colour, dots, polygons, polylines, type Shape } from '../plot/shapes.ts';
import { type Cut, cutsAt, floorLevel } from './section.ts';

/** Above the floor: under a window's head and over its sill, through furniture, and through lintels. */
const [CUT_M, LOW_M, HIGH_M] = [1.2, 0.35, 2.3];
const [WIDTH, HEIGHT] = [1100, 800];
const [MOST_CUTS, MOST_LEFT_OUT] = [8000, 40_000];
/** A material with more thicknesses than this has one entry for them all, and there is room for so many entries. */
const [MOST_THICKNESSES, MOST_ENTRIES] = [4, 16];
const [GREY, LOW, HIGH, DOOR, WINDOW, CLUTTER, PERSON] = [
  0xc4c7cc, 0xb08a4f, 0xe3ddf0, 0xd6336c, 0x1098ad, 0xf2c94c, 0x7048e8,
];
const COLOURS: [RegExp, Colour][] = [
  [/concrete/, 0x3d4654],
  [/brick/, 0xa8402a],
  [/glass|glazing|mirror/, 0x1c7ed6],
  [/metal|steel/, 0x5f3dc4],
  [/wood|chipboard/, 0x8a5a1c],
  [/plaster|stud|ceiling/, 0x2b8a3e],
];
const OTHER_COLOURS = [0x0b7285, 0xe8590c, 0x9c36b5, 0x5c940d, 0xc2255c, 0x364fc7];

type At = (point: Point) => readonly [number, number];

interface Layer extends LegendEntry {
  draw(at: At): Shape[];
}

const paler = (colour: Colour, share: number): Colour =>
  [16, 8, 0].reduce(
    (sum, shift) => sum + (Math.round(255 * share + ((colour >> shift) & 255) * (1 - share)) << shift),
    0,
  );

/** What a level plane cuts. A face of a solid stands for the half of it that is nearest. Each tag is a material. */
function bandsAt({ surfaces }: LoadedScene, z: number, tolerance: number): Wall[] {
  const cuts = longestFirst(cutsAt(surfaces, z)).slice(0, 10 * MOST_CUTS);
  const depthOf = ({ triangle }: Cut) => surfaces.depth?.[triangle] ?? 0;
  const keyOf = ([x, y]: Point) => `${Math.round(x * 100 + 0.137)} ${Math.round(y * 100 + 0.137)}`;
  const starts = groupBy(cuts, ({ from }) => keyOf(from));
  const bands = cuts.map((cut) => {
    const [frame, depth] = [new Frame(cut), depthOf(cut)];
    // At an inside corner it goes on, to fill the joint.
    const next =
      depth > 0 ? starts.get(keyOf(cut.to))?.find((other) => frame.sine(new Frame(other)) < -0.5) : undefined;
    const span: Span = [0, frame.length + (next ? depthOf(next) : 0)];
    return { ...frame.part(span, depth / 4), thickness: depth / 2, tag: surfaces.material[cut.triangle] };
  });
  return longestFirst(align(bands, tolerance)).slice(0, MOST_CUTS);
}

const solidShapes = (bands: Wall[], at: At, colour: Colour, tip?: string) =>
  bands.map((band) => polygons([cornersOf(band).map(at)], { fill: colour, stroke: colour, width: 0.7, tip }));

const lineShape = (
  lines: Pick<Wall, 'from' | 'to'>[],
  at: At,
  stroke: Colour,
  width: number,
  dash?: number[],
) =>
  polylines(
    lines.map(({ from, to }) => [at(from), at(to)]),
    { stroke, width, dash },
  );

/** An entry for each material and thickness, paler where it is thinner. */
function wallLayers({ materials }: LoadedScene, bands: Wall[]): Layer[] {
  const centimetres = (metres: number) => Number((100 * metres).toPrecision(metres < 0.1 ? 2 : 3));
  const used = new Set<Colour>();
  const byMaterial = [...groupBy(bands, ({ tag }) => tag)].sort(
    (a, b) => totalLength(b[1]) - totalLength(a[1]),
  );
  return byMaterial.flatMap(([tag, all]) => {
    const { name, thickness, validity } = materials[tag];
    const usual = COLOURS.find(([preset]) => preset.test(validity?.preset ?? name))?.[1];
    const base =
      [usual, ...OTHER_COLOURS].find((colour) => colour !== undefined && !used.has(colour)) ??
      usual ??
      OTHER_COLOURS[0];
    used.add(base);
    const classes = [
      ...groupBy(
        all.filter((band) => band.thickness > 0),
        (band) => centimetres(2 * band.thickness),
      ),
    ].sort((a, b) => b[0] - a[0]);
    const size = Math.ceil(classes.length / MOST_THICKNESSES);
    const layers = [...groupBy(classes.entries(), ([i]) => Math.floor(i / size))].map(
      ([step, members]): Layer => {
        const range = new Set([members.at(-1)![1][0], members[0][1][0]]);
        const [label, colour] = [`${name}, ${[...range].join(' to ')} cm`, paler(base, 0.13 * step)];
        return {
          label,
          colour,
          draw: (at) =>
            solidShapes(
              members.flatMap(([, [, same]]) => same),
              at,
              colour,
              label,
            ),
        };
      },
    );
    const sheets = all.filter((band) => band.thickness === 0);
    const label = `${name}, sheets of ${centimetres(thickness)} cm`;
    if (sheets.length > 0)
      layers.push({ label, colour: base, mark: 'line', draw: (at) => [lineShape(sheets, at, base, 2.5)] });
    return layers;
  });
}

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
