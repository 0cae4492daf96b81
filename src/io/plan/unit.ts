import { METRES_PER_UNIT, type Unit, UNITS } from '../../scene/schema.ts';
import { boxOf, endsOf, longestFirst, quantile, totalLength } from '../../walls/geometry.ts';
import { stripsBetween } from '../../walls/strips.ts';
import type { Line, Point } from '../../walls/types.ts';

/** What is usual in metres, and the spread of its logarithm. */
const USUAL = { size: [18, 1.1], wall: [0.17, 0.55], door: [0.85, 0.2] };
/** One clue can be wrong, so none counts for more than four standard deviations. */
const MOST_MISFIT = 16;
/** A unit that fits this much worse than the best is ruled out. */
const MARGIN = 4;
const MOST_LINES = 400;
const NAMES: Partial<Record<Unit, string>> = { in: 'inches', ft: 'feet' };

const misfit = (metres: number | undefined, [usual, spread]: number[]) =>
  metres ? Math.min(MOST_MISFIT, (Math.log(metres / usual) / spread) ** 2) : 0;

/** The usual distance between lines that run close together, if many do. */
function wallThickness(lines: Line[], extent: number, corner: Point): number | undefined {
  const factor = 20 / extent;
  const scaled = ([x, y]: Point): Point => [(x - corner[0]) * factor, (y - corner[1]) * factor];
  const longest = longestFirst(lines)
    .slice(0, MOST_LINES)
    .map(({ from, to, tag }) => ({ from: scaled(from), to: scaled(to), tag }));
  const strips = stripsBetween(longest, 1e-3, 1).strips.filter(({ length, width }) => length > 3 * width);
  if (totalLength(strips) < 0.2 * totalLength(longest)) return undefined;
  return (
    quantile(
      strips,
      ({ width }) => width,
      ({ length }) => length,
      0.4,
    )! / factor
  );
}

interface Clues {
  /** The lines of the walls, and the radii of the arcs that may be doors' swings, in the file's unit. */
  lines: Line[];
  swings: number[];
  /** The metres in a unit that the scene gives, and those that the file's header does. */
  given?: number;
  header?: number;
}

/**
 * The metres in a drawing's unit, and any doubt about it. A header is overruled only when it makes the building or
 * its doors absurd, and the walls or the doors leave one unit that fits.
 */
export function chooseUnit({ lines, swings, given, header }: Clues): { scale: number; doubt?: string } {
  const stated = given ?? header ?? 1;
  const { from, to } = boxOf(endsOf(lines));
  const sides = [to[0] - from[0], to[1] - from[1]];
  const extent = Math.max(...sides);
  if (!(extent > 0 && extent < Infinity)) return { scale: stated };
  const wall = wallThickness(lines, extent, from);
  const door = swings.length > 1 ? quantile(swings, (radius) => radius) : undefined;
  const costOf = (scale: number) =>
    misfit(extent * scale, USUAL.size) +
    misfit(wall && wall * scale, USUAL.wall) +
    misfit(door && door * scale, USUAL.door);
  const ranked = UNITS.map((unit) => ({
    unit,
    scale: METRES_PER_UNIT[unit],
    cost: costOf(METRES_PER_UNIT[unit]),
  }))
    .filter(({ scale }) => extent * scale >= 2.5 && extent * scale <= 1000)
    .sort((a, b) => a.cost - b.cost);
  const likely = ranked.filter(({ cost }) => cost <= ranked[0].cost + MARGIN);
  const isOddSize = extent * stated < 1.5 || extent * stated > 1000 || Math.min(...sides) * stated > 150;
  const isDoubtful = isOddSize || (likely.length > 0 && costOf(stated) > likely[0].cost + 2 * MARGIN);
  if (!isDoubtful || likely.length === 0 || likely[0].scale === stated) return { scale: stated };

  const metres = (value: number) => Number(value.toPrecision(3));
  const sizeIn = (scale: number) => `${sides.map((side) => metres(side * scale)).join(' × ')} m`;
  const [best, ...others] = likely.map((choice) => ({ ...choice, name: NAMES[choice.unit] ?? choice.unit }));
  const details = [
    ...(wall ? [`walls of ${metres(wall * best.scale)} m`] : []),
    ...(door ? [`doors of ${metres(door * best.scale)} m`] : []),
  ].join(' and ');
  const isAbsurd = isOddSize || misfit(door && door * stated, USUAL.door) === MOST_MISFIT;
  if (given === undefined && isAbsurd && details && others.length === 0) {
    const claim = header ? "Its header's unit" : 'It states no unit, and metres';
    const doubt = `was read in ${best.name}, which makes it ${sizeIn(best.scale)}, with ${details}. ${claim} would make it ${sizeIn(stated)}. Set its unit to overrule this.`;
    return { scale: best.scale, doubt };
  }
  const rest = others.map(({ name, scale }) => `, or else ${name} (${sizeIn(scale)})`).join('');
  const units = likely.map(({ unit }) => `"${unit}"`).join(' or ');
  const doubt = `measures ${sizeIn(stated)}. Its unit is likely ${best.name}, which would make it ${sizeIn(best.scale)}${details && ` with ${details}`}${rest}. If so, set its unit to ${units}.`;
  return { scale: stated, doubt };
}
