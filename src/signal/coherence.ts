const LEVEL_SQUARED = 0.5 ** 2;
const PROBES = 4;
const REFINEMENTS = 2;

const squared = new Float64Array(PROBES);

/**
 * Puts |Σ power·exp(-jωi)|²/total² in `squared`, for ω = from + step, ... from + 4·step. Goertzel's recurrence
 * waits on its own last value, so four of them side by side cost little more than one.
 */
function probe(power: Float64Array, count: number, total: number, from: number, step: number): void {
  const ka = 2 * Math.cos(from + step);
  const kb = 2 * Math.cos(from + 2 * step);
  const kc = 2 * Math.cos(from + 3 * step);
  const kd = 2 * Math.cos(from + 4 * step);
  const scale = 1 / total;
  // prettier-ignore
  let a = 0, b = 0, c = 0, d = 0, a1 = 0, b1 = 0, c1 = 0, d1 = 0;
  for (let i = 0; i < count; i++) {
    const p = power[i] * scale;
    const nextA = p - a1 + ka * a;
    const nextB = p - b1 + kb * b;
    const nextC = p - c1 + kc * c;
    const nextD = p - d1 + kd * d;
    a1 = a;
    b1 = b;
    c1 = c;
    d1 = d;
    a = nextA;
    b = nextB;
    c = nextC;
    d = nextD;
  }
  squared[0] = a * a + a1 * a1 - ka * a * a1;
  squared[1] = b * b + b1 * b1 - kb * b * b1;
  squared[2] = c * c + c1 * c1 - kc * c * c1;
  squared[3] = d * d + d1 * d1 - kd * d * d1;
}

/**
 * The least frequency, in cycles a bin, at which the profile's correlation falls to a half; null if it does not
 * by half a cycle a bin. `spread` is the RMS spread in bins.
 */
export function coherenceCycles(
  power: Float64Array,
  count: number,
  total: number,
  spread: number,
): number | null {
  // The correlation's curvature is at most spread², so it is above 7/8 at the start, and a dip that hides
  // between two probes is under 0.03 deep. Far out the steps grow, which bounds the work.
  const shortest = 0.5 / spread;
  let from = shortest;
  let step = 0;
  let above = 1;
  for (let refined = 0; from < Math.PI;) {
    if (refined === 0) step = Math.max(shortest, from / 64);
    if (refined === 0 && from + PROBES * step > Math.PI) step = (Math.PI - from) / PROBES + 1e-12;
    probe(power, count, total, from, step);
    let passed = 0;
    while (passed < PROBES && squared[passed] > LEVEL_SQUARED) above = squared[passed++];
    from += passed * step;
    if (passed === PROBES) continue;
    if (refined++ >= REFINEMENTS) {
      return (from + (step * (above - LEVEL_SQUARED)) / (above - squared[passed])) / (2 * Math.PI);
    }
    step /= PROBES;
  }
  return null;
}
