import { declareSettings } from './declare.ts';

export const bridgeSettings = declareSettings({
  paths: {
    type: 'integer',
    min: 1,
    max: 100_000,
    default: 190,
    models: ['bridge'],
    label: 'Paths',
    help: 'Paths in a realization, the direct one included.',
  },
});
