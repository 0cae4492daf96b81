// What the ensemble's passes hand on. Times are in bins, from the start of the profile.

// A wave of realizations, and how to convolve them.
struct Wave {
  linkKey: u32,
  firstRealization: u32,
  realizations: u32,
  // The room for each realization's echoes, the direct path first, and for its bins.
  echoes: u32,
  bins: u32,
  hasDirect: u32,
  directLogEnergy: f32,
  straightM: f32,
  pathLossExponent: f32,
  phaseMask: u32,
  binsPerMetre: f32,
  carrierCyclesPerMetre: f32,
  // Where the first arrival is.
  zero: f32,
  binNs: f32,
  // The pulse's half length, and the entries of its table in a bin.
  reach: f32,
  pulseSteps: f32,
  // 0 with no pulse.
  samplesPerBin: u32,
  // Bins below this share of the peak count towards the total power alone.
  floorShare: f32,
  // The bins that hold one echo wherever it falls.
  echoBins: u32,
}

// The paths of one order. Their records run on through the realizations.
struct OrderSpan {
  order: u32,
  count: u32,
  firstEcho: u32,
  firstRecord: u32,
}

// Before the first arrival is known, `time` is the length and `real` the logarithm of the energy.
struct Echo {
  time: f32,
  real: f32,
  imaginary: f32,
  // By two random bits: 1, -1, j or -j. SILENT for a path with no energy.
  phase: u32,
}

// A point of the rule that integrates the energy in a bin.
struct BinSample {
  time: f32,
  weight: f32,
}

// One realization. A statistic that it does not have is NONE.
struct Summary {
  // More than the wave has room for, if the realization has to be left to the CPU.
  bins: u32,
  attempts: u32,
  rayEnergy: f32,
  totalPower: f32,
  meanExcessDelayNs: f32,
  rmsDelaySpreadNs: f32,
  np10dB: f32,
  np85Percent: f32,
  delayWindowNs: f32,
  coherenceBandwidthMhz: f32,
  kFactorDb: f32,
  decayConstantNs: f32,
}

// Keeps the phases' random numbers apart from the paths'.
const PHASE_STREAM = 0x70686173u;
const NONE = -1e30;
// The threads that share a realization, and the realizations whose profiles one thread sums.
const TEAM = 64u;
const GROUP_REALIZATIONS = 16u;
