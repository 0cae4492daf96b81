import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { combine } from '../../math/random.ts';
import { distance } from '../../math/vector.ts';
import type { Settings } from '../../settings/index.ts';
import { RayList } from '../../signal/rays.ts';
import type { Plan } from './job.ts';
import { PHASE_STREAM } from './layouts.ts';

/** By two random bits: 1, -1, j and -j. The first `phases` of them are in use. */
const REAL = [1, -1, 0, 0];
const IMAGINARY = [0, 0, 1, -1];

/** Turns one realization's paths into the rays of eq. 8. */
export class Channel {
  readonly rays = new RayList();
  private readonly plan: Plan;
  private readonly settings: Settings;
  private readonly straightM: number;
  private realizationKey = 0;

  constructor(plan: Plan, settings: Settings) {
    this.plan = plan;
    this.settings = settings;
    this.straightM = distance(plan.tx, plan.rx);
  }

  /** Starts a realization, with the direct path if there is one. */
  begin(realization: number): void {
    const { key, directEnergy } = this.plan;
    this.realizationKey = combine(combine(key, PHASE_STREAM), realization);
    this.rays.count = 0;
    if (directEnergy > 0) this.rays.push(this.straightM / LIGHT_M_PER_NS, Math.sqrt(directEnergy), 0);
  }

  /** `energy` is what the path's bounces and passes leave. */
  add(order: number, path: number, lengthM: number, energy: number): void {
    const phase = combine(this.realizationKey + order, path) & (this.settings.phases - 1);
    // Single precision can make a path that hugs the straight line seem shorter than it.
    const length = Math.max(lengthM, this.straightM);
    const loss = Math.exp(-0.5 * this.settings.pathLossExponent * Math.log(length / this.straightM));
    const magnitude = Math.sqrt(energy) * loss;
    this.rays.push(length / LIGHT_M_PER_NS, REAL[phase] * magnitude, IMAGINARY[phase] * magnitude);
  }

  /** Divides every amplitude by the magnitude of the first arrival that has any. That also sets d01. */
  finish(): RayList {
    const { count, delayNs, real, imaginary } = this.rays;
    if (this.plan.directEnergy === 1) return this.rays;
    let first = -1;
    for (let i = 0; i < count; i++) {
      if ((first < 0 || delayNs[i] < delayNs[first]) && (real[i] !== 0 || imaginary[i] !== 0)) first = i;
    }
    if (first < 0) return this.rays;
    const magnitude = Math.abs(real[first] + imaginary[first]);
    for (let i = 0; i < count; i++) {
      real[i] /= magnitude;
      imaginary[i] /= magnitude;
    }
    return this.rays;
  }
}
