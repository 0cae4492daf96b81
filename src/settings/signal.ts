import { declareSettings } from './declare.ts';

export const signalSettings = declareSettings({
  pulse: {
    type: 'choice',
    values: ['gaussian2', 'rrc', 'none'],
    otherwise: 'gaussian2 for the bridge models, rrc for physical',
    label: 'Pulse',
    help: 'The transmitted pulse. With none, path powers are summed in bins.',
  },
  pulseNs: {
    type: 'number',
    min: 0.05,
    max: 100,
    otherwise: '0.5 for gaussian2, 2 for rrc',
    unit: 'ns',
    label: 'Pulse duration',
    help: 'Tc of gaussian2, or Tp of rrc.',
  },
  binNs: {
    type: 'number',
    min: 0.01,
    max: 100,
    otherwise: '0.5',
    unit: 'ns',
    label: 'Bin width',
    help: "The width of the profile's bins.",
  },
  frequencyGhz: {
    type: 'number',
    min: 0.1,
    max: 300,
    otherwise: '6.4896',
    unit: 'GHz',
    label: 'Frequency',
    help: 'The centre frequency.',
  },
  thresholdDb: {
    type: 'number',
    min: 1,
    max: 200,
    otherwise: 'none',
    unit: 'dB',
    label: 'Threshold',
    help: 'Delay statistics leave out bins this far below the peak.',
    advanced: true,
  },
});

/** The defaults in this group that depend on other settings. */
export function signalDefaults(given: { model: string; pulse?: 'gaussian2' | 'rrc' | 'none' }) {
  const pulse = given.pulse ?? (given.model === 'physical' ? 'rrc' : 'gaussian2');
  return { pulse, pulseNs: pulse === 'rrc' ? 2 : 0.5, binNs: 0.5, frequencyGhz: 6.4896 };
}
