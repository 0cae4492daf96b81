// Made from the shaders by `npm run generate`. They say what each name means.

export const FREE = 0;
export const REJECTION = 1;
export const EXACT = 2;
export const BROWNIAN = 0;
export const MULTIPLICATIVE = 1;
export const LANGEVIN = 2;
export const RECEIVER = 1;
export const CLEAR = 1;
export const EITHER_SIDE = 2;
export const MIXED = -1;
export const CLUSTER = -2;
export const WORKGROUP_SIZE = 64;
export const NONE = -1e+30;
export const TEAM = 64;
export const GROUP_REALIZATIONS = 16;
export const PHASE_STREAM = 1885888883;

export const Job = { bytes: 96, fields: {
  transmitter: { word: 0, of: 'f32', count: 4 },
  receiver: { word: 4, of: 'f32', count: 4 },
  drift: { word: 8, of: 'f32', count: 4 },
  sigma: { word: 12, of: 'f32' },
  tolerance: { word: 13, of: 'f32' },
  reach: { word: 14, of: 'f32' },
  decay: { word: 15, of: 'f32' },
  spread: { word: 16, of: 'f32' },
  samplerKind: { word: 17, of: 'u32' },
  processKind: { word: 18, of: 'u32' },
  linkKey: { word: 19, of: 'u32' },
  order: { word: 20, of: 'u32' },
  perRealization: { word: 21, of: 'u32' },
  firstRealization: { word: 22, of: 'u32' },
  recordWords: { word: 23, of: 'u32' },
} } as const;

export const Finish = { bytes: 16, fields: {
  gammaMean: { word: 0, of: 'f32' },
  gammaSd: { word: 1, of: 'f32' },
  capture: { word: 2, of: 'f32' },
  transmittance: { word: 3, of: 'f32' },
} } as const;

export const Survivor = { bytes: 16, fields: {
  item: { word: 0, of: 'u32' },
  attempt: { word: 1, of: 'u32' },
  lengthM: { word: 2, of: 'f32' },
  energy: { word: 3, of: 'f32' },
} } as const;

export const Bounce = { bytes: 16, fields: {
  point: { word: 0, of: 'f32', count: 4 },
} } as const;

export const Chain = { bytes: 16, fields: {
  nodeCount: { word: 0, of: 'u32' },
  pairs: { word: 1, of: 'u32' },
  rows: { word: 2, of: 'u32' },
} } as const;

export const Patch = { bytes: 80, fields: {
  corner: { word: 0, of: 'f32', count: 3 },
  capture: { word: 3, of: 'f32' },
  first: { word: 4, of: 'f32', count: 3 },
  material: { word: 7, of: 'i32' },
  second: { word: 8, of: 'f32', count: 3 },
  plane: { word: 11, of: 'u32' },
  equation: { word: 12, of: 'f32', count: 4 },
  firstFragment: { word: 16, of: 'u32' },
  endFragment: { word: 17, of: 'u32' },
  weightBefore: { word: 18, of: 'u32' },
  weight: { word: 19, of: 'u32' },
} } as const;

export const Row = { bytes: 12, fields: {
  firstChoice: { word: 0, of: 'u32' },
  choices: { word: 1, of: 'u32' },
  cost: { word: 2, of: 'f32' },
} } as const;

export const Choice = { bytes: 8, fields: {
  threshold: { word: 0, of: 'u32' },
  nodes: { word: 1, of: 'u32' },
} } as const;

export const Fragment = { bytes: 48, fields: {
  corner: { word: 0, of: 'f32', count: 3 },
  weightBefore: { word: 3, of: 'u32' },
  first: { word: 4, of: 'f32', count: 3 },
  facet: { word: 7, of: 'u32' },
  second: { word: 8, of: 'f32', count: 3 },
  limit: { word: 11, of: 'f32' },
} } as const;

export const Effort = { bytes: 24, fields: {
  slots: { word: 0, of: 'u32' },
  lanes: { word: 1, of: 'u32' },
  attemptsPerLane: { word: 2, of: 'u32' },
  isQueued: { word: 3, of: 'u32' },
  firstItem: { word: 4, of: 'u32' },
  room: { word: 5, of: 'u32' },
} } as const;

export const Pending = { bytes: 8, fields: {
  item: { word: 0, of: 'u32' },
  attempt: { word: 1, of: 'u32' },
} } as const;

export const Wait = { bytes: 8, fields: {
  place: { word: 0, of: 'u32' },
  attempt: { word: 1, of: 'u32' },
} } as const;

export const Queue = { bytes: 4, fields: {
  count: { word: 0, of: 'u32' },
  pending: { word: 1, of: 'rest' },
} } as const;

export const Wave = { bytes: 76, fields: {
  linkKey: { word: 0, of: 'u32' },
  firstRealization: { word: 1, of: 'u32' },
  realizations: { word: 2, of: 'u32' },
  echoes: { word: 3, of: 'u32' },
  bins: { word: 4, of: 'u32' },
  hasDirect: { word: 5, of: 'u32' },
  directLogEnergy: { word: 6, of: 'f32' },
  straightM: { word: 7, of: 'f32' },
  pathLossExponent: { word: 8, of: 'f32' },
  phaseMask: { word: 9, of: 'u32' },
  binsPerMetre: { word: 10, of: 'f32' },
  carrierCyclesPerMetre: { word: 11, of: 'f32' },
  zero: { word: 12, of: 'f32' },
  binNs: { word: 13, of: 'f32' },
  reach: { word: 14, of: 'f32' },
  pulseSteps: { word: 15, of: 'f32' },
  samplesPerBin: { word: 16, of: 'u32' },
  floorShare: { word: 17, of: 'f32' },
  echoBins: { word: 18, of: 'u32' },
} } as const;

export const OrderSpan = { bytes: 16, fields: {
  order: { word: 0, of: 'u32' },
  count: { word: 1, of: 'u32' },
  firstEcho: { word: 2, of: 'u32' },
  firstRecord: { word: 3, of: 'u32' },
} } as const;

export const Echo = { bytes: 16, fields: {
  time: { word: 0, of: 'f32' },
  real: { word: 1, of: 'f32' },
  imaginary: { word: 2, of: 'f32' },
  phase: { word: 3, of: 'u32' },
} } as const;

export const BinSample = { bytes: 8, fields: {
  time: { word: 0, of: 'f32' },
  weight: { word: 1, of: 'f32' },
} } as const;

export const Summary = { bytes: 48, fields: {
  bins: { word: 0, of: 'u32' },
  attempts: { word: 1, of: 'u32' },
  rayEnergy: { word: 2, of: 'f32' },
  totalPower: { word: 3, of: 'f32' },
  meanExcessDelayNs: { word: 4, of: 'f32' },
  rmsDelaySpreadNs: { word: 5, of: 'f32' },
  np10dB: { word: 6, of: 'f32' },
  np85Percent: { word: 7, of: 'f32' },
  delayWindowNs: { word: 8, of: 'f32' },
  coherenceBandwidthMhz: { word: 9, of: 'f32' },
  kFactorDb: { word: 10, of: 'f32' },
  decayConstantNs: { word: 11, of: 'f32' },
} } as const;
