import { declareSettings } from './declare.ts';

const models = ['physical'];

export const physicalSettings = declareSettings({
  specularOrder: {
    type: 'integer',
    min: 0,
    max: 12,
    default: 3,
    models,
    label: 'Exact order',
    help: 'Mirror paths of up to this many reflections are listed with their phases. Never more than maxOrder.',
  },
  diffraction: {
    type: 'choice',
    values: ['on', 'off'],
    default: 'on',
    models,
    label: 'Diffraction',
    help: 'off is geometric optics: no paths round edges, and every mirror acts as an endless one.',
  },
  accuracyDb: {
    type: 'number',
    min: 0.001,
    max: 10,
    otherwise: 'until the path gain is within 0.1 dB and the delay spread within 3%',
    unit: 'dB',
    models,
    label: 'Accuracy',
    help: 'Add rays until noiseDb is this low, up to a limit that rises as this falls.',
  },
  samples: {
    type: 'integer',
    min: 0,
    max: 10_000_000_000,
    otherwise: 'as many as the accuracy needs',
    models,
    label: 'Rays',
    help: "Rays launched for a link's tail, or from each transmitter of a map. Giving it turns accuracyDb off; 0 leaves the tail out.",
    advanced: true,
  },
  maxDelayNs: {
    type: 'number',
    min: 1,
    max: 10_000,
    default: 200,
    unit: 'ns',
    models,
    label: 'Longest delay',
    help: "The profile's length, from the straight-line delay.",
    advanced: true,
  },
});
