import { declareSettings } from './declare.ts';

// prettier-ignore
const MODELS = [
  'bbbm', 'bbm', 'physical', 'sv', '3a-cm1', '3a-cm2', '3a-cm3', '3a-cm4',
  '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9',
] as const;

export const generalSettings = declareSettings({
  model: {
    type: 'choice',
    values: MODELS,
    default: 'bbbm',
    label: 'Model',
    help: 'The channel model. sv, 3a-* and 4a-* are statistical and need no scene.',
  },
  backend: {
    type: 'choice',
    values: ['auto', 'webgpu', 'cpu', 'gpujs'],
    default: 'auto',
    label: 'Backend',
    help: 'Where the work runs. auto never takes a software adapter; gpujs needs a browser.',
  },
  seed: {
    type: 'integer',
    min: 0,
    max: 2 ** 32 - 1,
    default: 1,
    label: 'Seed',
    help: 'The same seed gives the same result.',
  },
  realizations: {
    type: 'integer',
    min: 1,
    max: 100_000_000,
    default: 1,
    label: 'Realizations',
    help: 'Random channels to average over. The physical model draws them for ranging only.',
  },
  threads: {
    type: 'integer',
    min: 1,
    max: 1024,
    otherwise: 'all cores',
    label: 'Threads',
    help: 'Worker threads. The result does not depend on them.',
    advanced: true,
  },
  maxOrder: {
    type: 'integer',
    min: 0,
    max: 100,
    otherwise: '3 for the bridge models, 100 for physical',
    models: ['bridge', 'physical'],
    label: 'Highest order',
    help: 'The most reflections on one path. The bridge models go up to 30.',
  },
});
