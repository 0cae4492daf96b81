import { InputError } from '../../core/errors.ts';
import type { ChannelModel } from '../types.ts';
import { Band } from './band.ts';
import { simulateLink } from './link/index.ts';
import { firstRays } from './link/plan.ts';

const MOST_BINS = 250_000;
/** Roughly what one core spends on a ray. */
const RAY_MS = 0.003;

export const physicalModel: ChannelModel = {
  complete(settings) {
    const { fineCount, fineStepNs } = new Band(settings);
    if (fineCount > MOST_BINS) {
      throw new InputError(
        'maxDelayNs',
        `${settings.maxDelayNs} ns in steps of ${fineStepNs} ns is ${fineCount} bins, and the limit is ${MOST_BINS}. Lower it, or raise binNs.`,
      );
    }
    return settings;
  },
  cpuMs: (settings, { transmitters, receivers }) =>
    transmitters.length * receivers.length * RAY_MS * firstRays(settings),
  simulateLink,
};
