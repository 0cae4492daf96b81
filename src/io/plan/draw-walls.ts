import { groupBy } from '../../core/groups.ts';
import type { LoadedScene } from '../../scene/types.ts';
import { align } from '../../walls/align.ts';
import { cornersOf, Frame, longestFirst, type Span, totalLength } from '../../walls/geometry.ts';
import type { Point, Wall } from '../../walls/types.ts';
import type { LegendEntry } from '../plot/legend.ts';
import { type Colour, polygons, polylines, type Shape } from '../plot/shapes.ts';
import { type Cut, cutsAt, withoutJoints } from './section.ts';

const MOST_CUTS = 8000;
/** A material with more thicknesses has them sorted into this many ranges. */
const MOST_THICKNESSES = 4;
const COLOURS: [RegExp, Colour][] = [
  [/concrete/, 0x3d4654],
  [/brick/, 0xa8402a],
  [/glass|glazing|mirror/, 0x1c7ed6],
  [/metal|steel/, 0x5f3dc4],
  [/wood|chipboard/, 0x8a5a1c],
  [/plaster|stud|ceiling/, 0x2b8a3e],
];
const OTHER_COLOURS = [0x0b7285, 0xe8590c, 0x9c36b5, 0x5c940d, 0xc2255c, 0x364fc7];

export type At = (point: Point) => readonly [number, number];

export interface Layer extends LegendEntry {
  draw(at: At): Shape[];
}

export const paler = (colour: Colour, share: number): Colour =>
  [16, 8, 0].reduce(
    (sum, shift) => sum + (Math.round(255 * share + ((colour >> shift) & 255) * (1 - share)) << shift),
    0,
  );

/** What a level plane cuts. A face of a solid stands for the half of it that is nearest. Each tag is a material. */
export function bandsAt({ surfaces }: LoadedScene, z: number, tolerance: number): Wall[] {
  const cuts = withoutJoints(longestFirst(cutsAt(surfaces, z)).slice(0, 3 * MOST_CUTS), surfaces);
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

export const solidShapes = (bands: Wall[], at: At, colour: Colour, tip?: string) =>
  bands.map((band) => polygons([cornersOf(band).map(at)], { fill: colour, stroke: colour, width: 0.7, tip }));

export const lineShape = (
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
export function wallLayers({ materials }: LoadedScene, bands: Wall[]): Layer[] {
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
