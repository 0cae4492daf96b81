import { quoted } from '../core/messages.ts';
import type { Assessment, Cause } from './types.ts';
import { causesAmong, type Judged, leastAnchors } from './verdict.ts';
import { anchorCount, length, percent } from './words.ts';

/** A cause of less of the failing area than this is not worth a sentence. */
const MINOR_SHARE = 0.15;
/** The share of the floor that shows what the radio can do at its best. */
const BEST_SHARE = 0.05;

const ADVICE: Record<Cause, string> = {
  coverage: 'too few anchors are heard. Add anchors there, or lower the data rate for more reach.',
  geometry: 'the anchors that are heard lie nearly in one direction. Put one on the far side.',
  ranges:
    'the ranges are too far out, as they are through walls and furniture. More anchors in sight of it would help.',
};

type Verdict = Pick<Assessment, 'meets' | 'zones' | 'anchors'>;

/** What could be promised in place of a requirement that is missed. */
function bestToBeHad({ errorM, requirement, floor }: Judged): string[] {
  const sorted = errorM.toSorted();
  const at = (share: number) => sorted[Math.max(0, Math.ceil(share * sorted.length - 1e-6) - 1)];
  const [best, held] = [at(BEST_SHARE), at(requirement.share)];
  const notes = [];
  if (Number.isFinite(best) && floor.withinM.every((withinM) => withinM < best)) {
    notes.push(
      `Even the best places are good only to ${length(best)}, so the error allowed is out of reach with this radio and these anchors.`,
    );
  }
  if (Number.isFinite(held)) {
    notes.push(
      `As they stand, these anchors keep ${percent(requirement.share)} of the area within ${length(held)}.`,
    );
  }
  return notes;
}

/** Why a requirement is missed, in plain words. */
export function notesOn(judged: Judged, { meets, zones, anchors }: Verdict): string[] {
  const { requirement, floor } = judged;
  const notes = zones
    .filter(({ passShare }) => passShare === null)
    .map(
      ({ name }) =>
        `The zone ${quoted(name)} is not judged: it is outside the building, inside furniture, or narrower than a cell.`,
    );
  const least = leastAnchors(requirement);
  if (anchors.length < least) {
    return [
      ...notes,
      `A position needs at least ${anchorCount(least)}, and there ${anchors.length === 1 ? 'is' : 'are'} ${anchors.length}.`,
    ];
  }
  const adrift = anchors
    .filter(({ clock }) => clock && clock.hops === undefined)
    .map(({ name }) => quoted(name));
  if (adrift.length > 0) {
    notes.push(
      `Left out, for want of a link to the master that is good enough to keep time: ${adrift.join(', ')}. Add an anchor between, or wire the clocks.`,
    );
  }
  if (meets) return notes;
  const causes = causesAmong(judged, floor.cells.keys());
  const failing = causes.reduce((sum, [, count]) => sum + count, 0);
  for (const [cause, count] of causes) {
    if (count < MINOR_SHARE * failing) continue;
    const share = Math.round((100 * count) / failing);
    notes.push(`${share < 100 ? `In ${share}% of the area that fails` : 'Where it fails'}, ${ADVICE[cause]}`);
  }
  return [...notes, ...bestToBeHad(judged)];
}
