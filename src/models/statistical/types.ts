import type { Random } from '../../math/random.ts';
import type { RayList } from '../../signal/rays.ts';

/** A statistical model with its parameters chosen. */
export interface RaySource {
  lineOfSight: boolean;
  /** What a user should know before trusting it. */
  caveat?: string;
  /** Adds one realization to the empty `rays`, with delays counted from the straight line's. */
  draw(random: Random, rays: RayList): void;
  /** The power gain that an amplitude of 1 stands for in a link budget. */
  gain(random: Random, distanceM: number, frequencyGhz: number): number;
}
