import { quoted } from '../core/messages.ts';
import { type Space, spaceOf } from './space.ts';
import type { LoadedScene, Surfaces } from './types.ts';

const MOST_LISTED = 5;

/** Kept for as long as the surfaces live, so that moving an antenna costs no set-up. */
const spaces = new WeakMap<Surfaces, Space>();

const shown = (values: number[]) => values.map((value) => Number(value.toFixed(3))).join(', ');

/** Warns of antennas that are outside the room or inside furniture. `objects` lends its names to the furniture. */
export function placementWarnings(
  { surfaces, transmitters, receivers }: Pick<LoadedScene, 'surfaces' | 'transmitters' | 'receivers'>,
  objects: readonly { name?: string }[] = [],
): string[] {
  const antennas = [...transmitters, ...receivers];
  if (antennas.length === 0) return [];
  const space = spaces.get(surfaces) ?? spaceOf(surfaces, antennas.length);
  spaces.set(surfaces, space);
  const misplaced = [...antennas.entries()].filter(([, { position }]) => !space.isFree(position));
  const warnings = misplaced.slice(0, MOST_LISTED).map(([i, { name, position }]) => {
    const subject = `${i < transmitters.length ? 'Transmitter' : 'Receiver'} ${quoted(name)} at ${shown(position)}`;
    const object = space.furnitureAt(position);
    if (object === undefined) {
      return `${subject} is outside the room. The scene runs from ${shown(surfaces.min)} to ${shown(surfaces.max)}.`;
    }
    return `${subject} is inside furniture: ${objects[object]?.name ? quoted(objects[object].name) : `objects[${object}]`}.`;
  });
  const more = misplaced.length - MOST_LISTED;
  return more > 0
    ? [...warnings, `${more} more antennas are outside the room or inside furniture.`]
    : warnings;
}
