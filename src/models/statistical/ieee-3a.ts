import { freeSpaceGain } from '../../signal/frame.ts';
import { DECAYS, logNormalPower, scaleToEnergy } from './fading.ts';
import type { RaySource } from './types.ts';

/** Rates are per ns. */
export const IEEE_3A = {
  '3a-cm1': { lineOfSight: true, clusterRate: 0.0233, rayRate: 2.5, clusterDecayNs: 7.1, rayDecayNs: 4.3 },
  '3a-cm2': { lineOfSight: false, clusterRate: 0.4, rayRate: 0.5, clusterDecayNs: 5.5, rayDecayNs: 6.7 },
  '3a-cm3': { lineOfSight: false, clusterRate: 0.0667, rayRate: 2.1, clusterDecayNs: 14, rayDecayNs: 7.9 },
  '3a-cm4': { lineOfSight: false, clusterRate: 0.0667, rayRate: 2.1, clusterDecayNs: 24, rayDecayNs: 12 },
};

/** The standard deviation of a cluster's fading, and of a ray's. */
const FADING_DB = 3.3941;
const FADING_NEPERS = (FADING_DB * Math.LN10) / 20;
const SHADOWING_DB = 3;

/** Eq. 2 of docs/standard-models.md. */
export function ieee3a(model: keyof typeof IEEE_3A): RaySource {
  const { lineOfSight, clusterRate, rayRate, clusterDecayNs, rayDecayNs } = IEEE_3A[model];
  return {
    lineOfSight,
    draw(random, rays) {
      let T = lineOfSight ? 0 : random.exponential(clusterRate);
      // The first cluster is kept however late it is, so that no realization is empty.
      do {
        const cluster = FADING_NEPERS * random.normal() - T / (2 * clusterDecayNs);
        for (let tau = 0; tau < DECAYS * rayDecayNs; tau += random.exponential(rayRate)) {
          const amplitude = Math.exp(cluster + FADING_NEPERS * random.normal() - tau / (2 * rayDecayNs));
          rays.push(T + tau, random.uniform() < 0.5 ? amplitude : -amplitude, 0);
        }
        T += random.exponential(clusterRate);
      } while (T < DECAYS * clusterDecayNs);
      scaleToEnergy(rays, logNormalPower(random, SHADOWING_DB));
    },
    gain: (_random, distanceM, frequencyGhz) => freeSpaceGain(distanceM, frequencyGhz),
  };
}
