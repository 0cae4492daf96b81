import { type Beacon, Fixes } from '../fixes.ts';
import type { Floor } from '../floor.ts';
import type { Requirement } from '../types.ts';
import { weightsOf } from './bound.ts';

/** What the solver makes of a layout on the sample of the floor. */
export interface Trial {
  /** Rises smoothly with the share that passes, and goes on rising with the margin. */
  merit: number;
  passShare: number;
  /** The share that passes in the worst zone. */
  leastShare: number;
  signatures: Uint32Array;
  merits: Float64Array;
  passes: Uint8Array;
}

export class Trials {
  private readonly fixes: Fixes;
  private readonly weights: Float64Array;
  /** The higher the confidence, the more a cell's few bad fixes cost it. */
  private readonly sternness: number;

  constructor(
    private readonly floor: Floor,
    requirement: Requirement,
    realizations: number,
  ) {
    this.fixes = new Fixes(floor, requirement, realizations);
    this.weights = weightsOf(floor);
    this.sternness = Math.min(6, 0.4 / (1 - requirement.confidence));
  }

  private cellMerit(withinM: number): number {
    let [within, near] = [0, 0];
    for (const errorM of this.fixes.errorsM) {
      const ratio = errorM / withinM;
      const fourth = ratio * ratio * ratio * ratio;
      within += 1 / (1 + fourth * fourth);
      near += 1 / (1 + ratio);
    }
    const { length } = this.fixes.errorsM;
    return 0.9 * (within / length) ** this.sternness + (0.1 * near) / length;
  }

  /** Solves again only where the anchors in use are not those of `like`. */
  run(beacons: readonly Beacon[], like?: Trial): Trial {
    const { fixes, weights, floor } = this;
    const { length } = weights;
    const [signatures, merits, passes] = [
      new Uint32Array(length),
      new Float64Array(length),
      new Uint8Array(length),
    ];
    let [merit, passing] = [0, 0];
    for (let place = 0; place < length; place++) {
      signatures[place] = fixes.choose(beacons, place);
      const isKnown = like?.signatures[place] === signatures[place];
      passes[place] = isKnown ? like.passes[place] : Number(fixes.solve() <= floor.withinM[place]);
      merits[place] = isKnown ? like.merits[place] : this.cellMerit(floor.withinM[place]);
      merit += weights[place] * merits[place];
      passing += passes[place];
    }
    const shares = floor.zones
      .filter((members) => members.length > 0)
      .map((members) => members.reduce((sum, place) => sum + passes[place], 0) / members.length);
    const passShare = passing / length;
    return {
      merit,
      passShare,
      leastShare: shares.length > 0 ? Math.min(...shares) : passShare,
      signatures,
      merits,
      passes,
    };
  }
}
