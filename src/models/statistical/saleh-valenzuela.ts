import type { Settings } from '../../settings/index.ts';
import { signalSettings } from '../../settings/signal.ts';
import { freeSpaceGain } from '../../signal/frame.ts';
import { DECAYS, pushWithRandomPhase } from './fading.ts';
import type { RaySource } from './types.ts';

const PARAMETERS = ['clusterGapNs', 'rayGapNs', 'clusterDecayNs', 'rayDecayNs'] as const;

export function meanRayCount({ clusterGapNs, rayGapNs, clusterDecayNs, rayDecayNs }: Settings): number {
  return (1 + (DECAYS * clusterDecayNs) / clusterGapNs) * (1 + (DECAYS * rayDecayNs) / rayGapNs);
}

/** Eq. 1 of docs/standard-models.md. */
export function salehValenzuela(settings: Settings): RaySource {
  const { clusterGapNs, rayGapNs, clusterDecayNs, rayDecayNs } = settings;
  const meanEnergy = (1 + clusterDecayNs / clusterGapNs) * (1 + rayDecayNs / rayGapNs);
  const asDefault = PARAMETERS.every((name) => settings[name] === signalSettings[name].default);
  return {
    lineOfSight: false,
    caveat: asDefault
      ? "sv's default parameters (300, 5, 60 and 20 ns, for the 1987 office) are unverified: they were not checked against the paper."
      : undefined,
    draw(random, rays) {
      for (let T = 0; T < DECAYS * clusterDecayNs; T += random.exponential(1 / clusterGapNs)) {
        for (let tau = 0; tau < DECAYS * rayDecayNs; tau += random.exponential(1 / rayGapNs)) {
          const meanPower = Math.exp(-T / clusterDecayNs - tau / rayDecayNs);
          pushWithRandomPhase(rays, random, T + tau, meanPower * random.exponential(1));
        }
      }
    },
    gain: (_random, distanceM, frequencyGhz) => freeSpaceGain(distanceM, frequencyGhz) / meanEnergy,
  };
}
