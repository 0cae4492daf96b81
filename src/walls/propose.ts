// Walls in a drawing that has no layers, where any line may be text, a dimension or furniture.
import { align } from './align.ts';
import type { Bar } from './bars.ts';
import { MOST_THICKNESS_M, pairLines } from './double-lines.ts';
import { buildingAmong, sidesFacing } from './enclosure.ts';
import {
  extentOf,
  Frame,
  lengthOf,
  middleOf,
  quantile,
  type Segment,
  totalLength,
  without,
} from './geometry.ts';
import { Cover, Grid } from './grid.ts';
import { assemble, joinWalls } from './join.ts';
import { crossings, hasSwing, type Marks } from './marks.ts';
import { cutOpenings, findOpenings, type Gap, linesAlong } from './openings.ts';
import { withoutScraps, withoutStubs } from './scraps.ts';
import type { FoundPlan, Opening, Point, Wall } from './types.ts';

export type WallStyle = 'filled' | 'double' | 'single';

export interface Proposal extends FoundPlan {
  wallStyle: WallStyle;
  /** The drawing's other straight lines. */
  leftOut: Segment[];
}

const LEAST_THICKNESS_M = 0.052;
/** A band up to this wide may be a heavy pen's line. */
const MOST_PEN_M = 0.085;
/** The strokes of letters are shorter. */
const LEAST_LINE_M = 0.3;
/** Walls that are joined to nothing larger than this are furniture or lettering. */
const LEAST_EXTENT_M = { filled: 1.2, double: 3, single: 3.5 };
/** A wall goes on across a break this narrow, and across one this wide with a column drawn in it. */
const [MOST_CRACK_M, MOST_COLUMN_M] = [0.4, 0.75];
const [MOST_BARE_M, MOST_DOOR_M] = [2, 2.2];

/** Where this share of the walls is filled in, pairs of lines are furniture and railings, and not partitions. */
const MOSTLY_FILLED = 0.62;

const asLines = (bars: readonly Segment[]): Wall[] =>
  bars.map(({ from, to }) => ({ from, to, thickness: 0, tag: 0 }));

/** Sorts bars into walls that are filled in and the lines of a pen. */
function sortBars({ bars, grain }: Marks): { filled: Wall[]; lines: Wall[] } {
  const wide = bars.filter(({ thickness }) => thickness >= Math.max(LEAST_THICKNESS_M, 2.6 * grain));
  // Walls are all of one tone, and what is paler is a floor or furniture.
  const likely = wide.filter((bar) => bar.thickness <= MOST_THICKNESS_M && lengthOf(bar) > 4 * bar.thickness);
  const tone = quantile(likely, ({ darkness }) => darkness, lengthOf) ?? 1;
  const dark = wide.filter(({ darkness }) => darkness > 0.72 * tone);
  const narrow = dark.filter(({ thickness }) => thickness <= MOST_PEN_M);
  const isPen =
    pairLines(align(asLines(narrow), grain), { tolerance: 2 * grain, of: 'anything' }).share > 0.6;
  const filled = new Set(isPen ? dark.filter(({ thickness }) => thickness > MOST_PEN_M) : dark);
  const pens = bars.filter(
    (bar) => !filled.has(bar) && bar.thickness < Math.max(1.5 * MOST_PEN_M, 3 * grain),
  );
  return {
    filled: align(
      [...filled].map(({ from, to, thickness }) => ({ from, to, thickness, tag: 0 })),
      0.9 * grain,
      2 * grain,
    ),
    lines: align(asLines(pens), 0.7 * grain, Math.max(4 * grain, 0.03)),
  };
}

/** Joins walls, finds the openings between them, and drops what is then no part of a building. */
function complete(
  pieces: Wall[],
  style: WallStyle,
  lines: Grid<Segment>,
  marks: Marks,
): FoundPlan & { hasRooms: boolean } {
  const { grain } = marks;
  const slack = Math.min(0.3, Math.max(0.1, (style === 'filled' ? 4 : 7) * grain));
  const tolerance = Math.max(0.02, grain);
  const sound = style === 'single' ? pieces : withoutScraps(pieces, grain, style === 'filled');
  const broken = assemble(align(sound, grain / 4, MOST_CRACK_M), 1.5 * grain, slack);
  const isPlugged = (gap: Gap) =>
    gap.isFree && lengthOf(gap) < MOST_COLUMN_M && crossings(gap, marks) > 1 && !hasSwing(gap, marks);
  const plugs = findOpenings(broken, tolerance, (gap) => (isPlugged(gap) ? 'door' : undefined));
  const joined =
    plugs.length > 0
      ? joinWalls(
          align(
            [...broken, ...plugs.map(({ from, to, thickness, tag }) => ({ from, to, thickness, tag }))],
            grain / 4,
          ),
          slack,
        )
      : broken;
  const facing = sidesFacing(joined);
  const kindOf = (gap: Gap): Opening['kind'] | undefined => {
    const width = lengthOf(gap);
    if (width <= MOST_DOOR_M && hasSwing(gap, marks)) return 'door';
    const { share, count } = linesAlong(gap, lines, 1.5 * grain);
    if (share > 0.7 && gap.thickness > 0 && (gap.isBreak || count > 2.5))
      return count > 2.5 || facing(gap) < 2 ? 'window' : 'door';
    return gap.isBreak && width <= MOST_BARE_M && width > 0.5 ? 'door' : undefined;
  };
  const first = findOpenings(joined, tolerance, kindOf);
  const walls = style === 'double' ? withoutStubs(joined, first, tolerance) : joined;
  const openings = walls.length < joined.length ? findOpenings(walls, tolerance, kindOf) : first;
  const least = Math.min(LEAST_EXTENT_M[style], 0.5 * extentOf(joined));
  const { kept, hasRooms } = buildingAmong<Wall>([...walls, ...openings], least, grain);
  return {
    walls: walls.filter((wall) => kept.has(wall)),
    openings: openings.filter((gap) => kept.has(gap)),
    hasRooms,
  };
}

/** The lines that are drawn with the heaviest pen in common use. */
function heavyLines({ bars, grain }: Marks): Wall[] {
  const pens = bars.filter((bar) => bar.thickness < 1.5 * MOST_PEN_M && lengthOf(bar) > 0.4);
  const weightOf = ({ thickness, darkness }: Bar) => thickness * darkness;
  const heavy = quantile(pens, weightOf, lengthOf, 0.8) ?? 0;
  return align(asLines(pens.filter((bar) => weightOf(bar) >= 0.7 * heavy)), 1.5 * grain, 4 * grain);
}

/** Cuts a window where a line runs down an outer wall, clear of its joints. If one runs down most walls, it is a layer. */
function withWindows(plan: FoundPlan, inner: Segment[], grain: number): FoundPlan {
  const [facing, grid] = [sidesFacing([...plan.walls, ...plan.openings]), Grid.of(plan.walls)];
  const isAtJoint = (line: Segment, end: Point) =>
    grid.near(end, 0.4).some((wall) => {
      const frame = new Frame(wall);
      return Math.abs(frame.sine(new Frame(line))) > 0.5 && frame.distanceTo(end) < wall.thickness / 2 + 0.1;
    });
  const isOuter = (line: Segment) => {
    const frame = new Frame(line);
    return [-1, 1].some((side) => facing(frame.part([0, frame.length], side * MOST_THICKNESS_M)) < 2);
  };
  const panes = align(asLines(inner), grain, 4 * grain)
    .filter((line) => lengthOf(line) > 0.45 && lengthOf(line) < 4)
    .filter((line) => !isAtJoint(line, line.from) && !isAtJoint(line, line.to) && isOuter(line));
  const cut = cutOpenings(
    plan.walls,
    panes.map((line) => ({ ...line, kind: 'window' as const })),
    0,
  );
  if (totalLength(cut.openings) > 0.4 * totalLength(plan.walls)) return plan;
  return { walls: cut.walls, openings: [...plan.openings, ...cut.openings] };
}

function inStyle(filled: Wall[], lines: Wall[], marks: Marks, given?: WallStyle): Omit<Proposal, 'leftOut'> {
  const { grain } = marks;
  const along = Grid.of(lines);
  const solid = complete(filled, 'filled', along, marks);
  if (given === 'filled') return { ...solid, wallStyle: given };

  const cover = Cover.of(
    filled.filter((wall) => lengthOf(wall) > 1),
    1.5 * grain,
  );
  const long = lines.flatMap((line) =>
    without([0, lengthOf(line)], cover.spans(line), LEAST_LINE_M).map((span) => ({
      ...line,
      ...new Frame(line).part(span),
    })),
  );
  const paired = pairLines(long, { tolerance: grain, of: 'anything' });
  const strips = paired.walls.filter(
    (wall) => wall.thickness >= LEAST_THICKNESS_M && lengthOf(wall) > Math.max(0.15, wall.thickness / 2),
  );
  const double = complete([...filled, ...align(strips, grain, 4 * grain)], 'double', along, marks);
  const asDouble = () => ({ ...withWindows(double, paired.inner, grain), wallStyle: 'double' as const });
  if (given === 'double') return asDouble();

  const isEnough = ({ walls, hasRooms }: typeof solid) =>
    !given && hasRooms && totalLength(walls) > Math.max(1.5 * extentOf(walls), 0.08 * totalLength(long));
  if (isEnough(solid) && totalLength(solid.walls) > MOSTLY_FILLED * totalLength(double.walls))
    return { ...solid, wallStyle: 'filled' };
  if (isEnough(double)) return asDouble();
  const single = complete(heavyLines(marks), 'single', along, marks);
  if (given || totalLength(single.walls) > 1.5 * totalLength(double.walls))
    return { ...single, wallStyle: 'single' };
  return asDouble();
}

/** The walls of a drawing, in the style that is given or that most of them have. */
export function proposeFrom(marks: Marks, given?: WallStyle): Proposal {
  const { filled, lines } = sortBars(marks);
  const { walls, openings, wallStyle } = inStyle(filled, lines, marks, given);
  const cover = Cover.of([...walls, ...openings], 2 * marks.grain);
  return {
    walls,
    openings,
    wallStyle,
    leftOut: [...filled, ...lines].filter((line) => !cover.has(middleOf(line))),
  };
}
