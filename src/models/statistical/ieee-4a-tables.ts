/** One environment of the IEEE 802.15.4a final report. Rates are per ns. */
export interface Environment {
  lineOfSight: boolean;
  /** At 5 GHz. `kappa` is the frequency's exponent in the amplitude, over that of free space. */
  loss: { atMetreDb: number; exponent: number; shadowingDb: number; kappa: number };
  /** Absent where there is exactly one cluster. `fadingDb` is taken as 3 where none is published. */
  clusters?: { mean: number; rate: number; decayNs: number; fadingDb: number };
  /** A gap is at `rate1` with probability `share1`, else at `rate2`. Absent where rays are dense. */
  arrivals?: { rate1: number; rate2: number; share1: number };
  /** A cluster at T decays in `decayNs + growth * T`; with `onset`, its power first rises. */
  rays: { decayNs: number; growth?: number; onset?: { depth: number; riseNs: number } };
  /** The mean and the standard deviation of ln m, and the first ray's m where that is fixed. */
  nakagami: { mean: number; spread: number; first?: number };
  /** Its delay spread does not agree with the values usually quoted. */
  doubtful?: true;
}

export const IEEE_4A = {
  '4a-cm1': {
    lineOfSight: true,
    loss: { atMetreDb: 43.9, exponent: 1.79, shadowingDb: 2.22, kappa: 1.12 },
    clusters: { mean: 3, rate: 0.047, decayNs: 22.61, fadingDb: 2.75 },
    arrivals: { rate1: 1.54, rate2: 0.15, share1: 0.095 },
    rays: { decayNs: 12.53 },
    nakagami: { mean: 0.67, spread: 0.28 },
  },
  '4a-cm2': {
    lineOfSight: false,
    loss: { atMetreDb: 48.7, exponent: 4.58, shadowingDb: 3.51, kappa: 1.53 },
    clusters: { mean: 3.5, rate: 0.12, decayNs: 26.27, fadingDb: 2.93 },
    arrivals: { rate1: 1.77, rate2: 0.15, share1: 0.045 },
    rays: { decayNs: 17.5 },
    nakagami: { mean: 0.69, spread: 0.32 },
  },
  '4a-cm3': {
    lineOfSight: true,
    loss: { atMetreDb: 35.4, exponent: 1.63, shadowingDb: 1.9, kappa: 0.03 },
    clusters: { mean: 5.4, rate: 0.016, decayNs: 14.6, fadingDb: 3 },
    arrivals: { rate1: 0.19, rate2: 2.97, share1: 0.0184 },
    rays: { decayNs: 6.4 },
    nakagami: { mean: 0.42, spread: 0.31 },
  },
  '4a-cm4': {
    lineOfSight: false,
    loss: { atMetreDb: 57.9, exponent: 3.07, shadowingDb: 3.9, kappa: 0.71 },
    rays: { decayNs: 11.84, onset: { depth: 0.86, riseNs: 15.21 } },
    nakagami: { mean: 0.5, spread: 0.25 },
  },
  '4a-cm5': {
    lineOfSight: true,
    loss: { atMetreDb: 45.6, exponent: 1.76, shadowingDb: 0.83, kappa: 0.12 },
    clusters: { mean: 13.6, rate: 0.0048, decayNs: 31.7, fadingDb: 3 },
    arrivals: { rate1: 0.27, rate2: 2.41, share1: 0.0078 },
    rays: { decayNs: 3.7 },
    nakagami: { mean: 0.77, spread: 0.78 },
    doubtful: true,
  },
  '4a-cm6': {
    lineOfSight: false,
    loss: { atMetreDb: 73, exponent: 2.5, shadowingDb: 2, kappa: 0.13 },
    clusters: { mean: 10.5, rate: 0.0243, decayNs: 104.7, fadingDb: 3 },
    arrivals: { rate1: 0.15, rate2: 1.13, share1: 0.062 },
    rays: { decayNs: 9.3 },
    nakagami: { mean: 0.56, spread: 0.25 },
  },
  '4a-cm7': {
    lineOfSight: true,
    loss: { atMetreDb: 56.7, exponent: 1.2, shadowingDb: 6, kappa: -1.103 },
    clusters: { mean: 4.75, rate: 0.0709, decayNs: 13.47, fadingDb: 4.32 },
    rays: { decayNs: 0.651, growth: 0.926 },
    nakagami: { mean: 0.36, spread: 1.13, first: 12.99 },
    doubtful: true,
  },
  '4a-cm8': {
    lineOfSight: false,
    loss: { atMetreDb: 56.7, exponent: 2.15, shadowingDb: 6, kappa: -1.427 },
    rays: { decayNs: 85.36, onset: { depth: 1, riseNs: 17.35 } },
    nakagami: { mean: 0.3, spread: 1.15 },
  },
  '4a-cm9': {
    lineOfSight: false,
    loss: { atMetreDb: 48.96, exponent: 1.58, shadowingDb: 3.96, kappa: 0 },
    clusters: { mean: 3.31, rate: 0.0305, decayNs: 56, fadingDb: 3 },
    arrivals: { rate1: 0.0225, rate2: 0.0225, share1: 1 },
    rays: { decayNs: 0.92 },
    nakagami: { mean: 4.1, spread: 2.5 },
  },
} satisfies Record<string, Environment>;
