import type { Random } from '../../math/random.ts';
import type { RayList } from '../../signal/rays.ts';
import {
  DECAYS,
  logNormalPower,
  nakagamiPower,
  poisson,
  pushWithRandomPhase,
  scaleToEnergy,
} from './fading.ts';
import { type Environment, IEEE_4A } from './ieee-4a-tables.ts';
import type { RaySource } from './types.ts';

const REFERENCE_GHZ = 5;

/** Eq. 3 to 6 of docs/standard-models.md. */
export function ieee4a(model: keyof typeof IEEE_4A, denseGapNs: number): RaySource {
  const {
    lineOfSight,
    loss,
    clusters,
    arrivals,
    rays: shape,
    nakagami,
    doubtful,
  }: Environment = IEEE_4A[model];

  const gapNs = (random: Random) =>
    arrivals
      ? random.exponential(random.uniform() < arrivals.share1 ? arrivals.rate1 : arrivals.rate2)
      : denseGapNs;

  function drawCluster(random: Random, rays: RayList, T: number, energy: number): void {
    const { onset, growth = 0 } = shape;
    const decayNs = shape.decayNs + growth * T;
    for (let tau = 0; tau < DECAYS * decayNs; tau += gapNs(random)) {
      const risen = onset ? 1 - onset.depth * Math.exp(-tau / onset.riseNs) : 1;
      const meanPower = (energy / decayNs) * risen * Math.exp(-tau / decayNs);
      const fixed = rays.count === 0 ? nakagami.first : undefined;
      const m = fixed ?? Math.exp(nakagami.mean + nakagami.spread * random.normal());
      pushWithRandomPhase(rays, random, T + tau, meanPower * nakagamiPower(random, m));
    }
  }

  return {
    lineOfSight,
    caveat:
      doubtful &&
      `${model} is unverified: its delay spread does not agree with the values usually quoted for it, and no published table was found to settle that.`,
    draw(random, rays) {
      if (!clusters) drawCluster(random, rays, 0, 1);
      else {
        // Without line of sight, even the first cluster waits its turn.
        let T = lineOfSight ? 0 : random.exponential(clusters.rate);
        for (let left = Math.max(1, poisson(random, clusters.mean)); left > 0; left--) {
          drawCluster(
            random,
            rays,
            T,
            Math.exp(-T / clusters.decayNs) * logNormalPower(random, clusters.fadingDb),
          );
          T += random.exponential(clusters.rate);
        }
      }
      scaleToEnergy(rays, 1);
    },
    gain: (random, distanceM, frequencyGhz) =>
      10 ** (-loss.atMetreDb / 10) *
      distanceM ** -loss.exponent *
      (frequencyGhz / REFERENCE_GHZ) ** (-2 * (loss.kappa + 1)) *
      logNormalPower(random, loss.shadowingDb),
  };
}
