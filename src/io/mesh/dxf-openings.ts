import { align } from '../../walls/align.ts';
import { findWalls } from '../../walls/find.ts';
import { Frame, lengthOf, middleOf, spanLength } from '../../walls/geometry.ts';
import { Cover, Grid } from '../../walls/grid.ts';
import { joinWalls, withoutDoubles } from '../../walls/join.ts';
import { cutOpenings, findOpenings, type Gap, linesAlong } from '../../walls/openings.ts';
import type { Swing } from '../../walls/swings.ts';
import type { FoundPlan, Line, Opening, Wall } from '../../walls/types.ts';

/** A break in a wall with nothing drawn in it is a doorway up to this width, and beyond it the wall just ends. */
const MOST_BARE_M = 1.3;
/** How far outside a wall's faces its frames and sills are drawn. */
const FRAME_M = 0.15;
const [LEAST_PANE_M, MOST_SLIDING_M] = [0.25, 2.6];

export interface Symbols {
  swings: Swing[];
  /** The lines of doors, of windows, and of layers that hold both, without those of the swings. */
  door: Line[];
  window: Line[];
  opening: Line[];
}

/** The middle of each bundle of lines that draws a pane and its frame. */
function panesOf(lines: Line[]): Wall[] {
  const { solids, sheets } = findWalls({ lines });
  const middles = [...solids, ...sheets].map((pane) => ({ ...pane, thickness: 0 }));
  const merged = align(withoutDoubles(middles, FRAME_M), 0.06, FRAME_M);
  return joinWalls(
    merged.filter((pane) => lengthOf(pane) >= LEAST_PANE_M),
    FRAME_M,
  );
}

/** Finds the doors and windows in the gaps of walls or drawn over them. Glazing that stands free becomes a wall. */
export function withOpenings(walls: Wall[], posts: Wall[], symbols: Symbols): FoundPlan & { panes: Wall[] } {
  const [door, window, opening] = [symbols.door, symbols.window, symbols.opening].map((lines) =>
    Grid.of(lines),
  );
  const shut = Grid.of(symbols.swings.flatMap((swing) => swing.shut));
  const kindOf = (gap: Gap): Opening['kind'] | undefined => {
    if (linesAlong(gap, shut, FRAME_M).share > 0.6) return 'door';
    if (linesAlong(gap, window, FRAME_M).share > 0.6) return 'window';
    if (linesAlong(gap, door, FRAME_M).share > 0.6) return 'door';
    // A window is three lines or more. A threshold, or a door that slides, is fewer.
    const { share, count } = linesAlong(gap, opening, FRAME_M);
    if (share > 0.6) return count > 2.5 || lengthOf(gap) > MOST_SLIDING_M ? 'window' : 'door';
    return gap.isBreak && lengthOf(gap) <= MOST_BARE_M ? 'door' : undefined;
  };
  const inGaps = findOpenings(walls, 0.02, kindOf, posts);

  const taken = Cover.of(inGaps, FRAME_M);
  const doors = symbols.swings
    .filter((swing) => !swing.shut.some((line) => taken.has(middleOf(line))))
    .flatMap((swing) => swing.shut.map((line) => ({ ...line, kind: 'door' as const })));
  const glazing = [...symbols.window, ...symbols.opening];
  const free = panesOf(glazing.filter((line) => spanLength(taken.spans(line)) < 0.3 * lengthOf(line)));
  const cut = cutOpenings(
    walls,
    [...doors, ...free.map((pane) => ({ ...pane, kind: 'window' as const }))],
    0.06,
  );
  const built = Cover.of([...walls, ...inGaps], FRAME_M);
  const glass = Grid.of(glazing);
  const infillOf = (gap: Opening) =>
    glass
      .near(gap, gap.thickness)
      .find((line) => new Frame(gap).distanceTo(middleOf(line)) < gap.thickness + FRAME_M)?.tag;
  return {
    walls: cut.walls,
    openings: [...inGaps, ...cut.openings].map((gap) =>
      gap.kind === 'window' ? { ...gap, infill: infillOf(gap) } : gap,
    ),
    panes: free.filter((pane) => spanLength(built.spans(pane)) < 0.8 * lengthOf(pane)),
  };
}
