// A positioning engine's fit: weighted ranges, a search for a start, and a loss that lets go of outliers.
// It runs millions of times in a search, so it allocates nothing.

/** A tag ranges with at most this many anchors, the strongest. */
export const MOST_RANGES = 8;

/** A range with a strong first path is trusted to this. Below that level the doubt doubles every so many dB. */
const TRUST = { sigmaM: 0.1, strongDbm: -98, doublingDb: 10, mostM: 1 };
/** The misfit, in sigmas, at which a range has half its weight. Echoes only ever make a range longer. */
const HALF_WEIGHT = { long: 1.5, short: 6 };
const SEEDING_RANGES = 4;
const MOST_STEPS = 12;
const SETTLED_M = 2e-3;
const LONGEST_STEP_M = 2;
/** A start whose misfits are all within about a sigma needs no rival. */
const CONVINCING_COST = 1.15;

/** The standard deviation that the fit assumes for a range, from the level that the chip reports. */
export function sigmaOf(firstPathDbm: number): number {
  const weakness = Math.max(0, TRUST.strongDbm - firstPathDbm) / TRUST.doublingDb;
  return Number.isFinite(weakness) ? Math.min(TRUST.mostM, TRUST.sigmaM * 2 ** weakness) : TRUST.mostM;
}

export type Bounds = readonly [left: number, bottom: number, right: number, top: number];

/** Finds a tag at a known height, with no knowledge of where it was before. */
export class PositionSolver {
  /** The last fix. */
  x = 0;
  y = 0;
  /** The fewest ranges that leave no second answer. */
  readonly least: number;

  private count = 0;
  private readonly anchorX = new Float64Array(MOST_RANGES);
  private readonly anchorY = new Float64Array(MOST_RANGES);
  private readonly riseSquared = new Float64Array(MOST_RANGES);
  private readonly range = new Float64Array(MOST_RANGES);
  private readonly perSigma = new Float64Array(MOST_RANGES);
  /** What all the ranges share, when only their differences are known. */
  private offset = 0;
  private cost = 0;

  /** With `differences`, the ranges share an unknown offset. No fix leaves `bounds`, the building. */
  constructor(
    private readonly differences: boolean,
    private readonly bounds: Bounds,
  ) {
    this.least = differences ? 4 : 3;
  }

  clear(): void {
    this.count = 0;
  }

  /** Adds a range from an anchor that is `rise` above the tag. Give the strongest first. */
  add(x: number, y: number, rise: number, rangeM: number, sigmaM: number): void {
    if (this.count === MOST_RANGES) return;
    const i = this.count++;
    this.anchorX[i] = x;
    this.anchorY[i] = y;
    this.riseSquared[i] = rise * rise;
    this.range[i] = rangeM;
    this.perSigma[i] = 1 / sigmaM;
  }

  /** Sets `x` and `y`, or says that there is no fix. */
  solve(): boolean {
    if (this.count < this.least) return false;
    this.cost = Infinity;
    const seeds = Math.min(this.count, SEEDING_RANGES + Number(this.differences));
    const convincing = this.count > this.least ? CONVINCING_COST ** this.count : 0;
    for (let b = 1; b < seeds && this.cost > convincing; b++) {
      for (let a = 0; a < b; a++) {
        if (!this.differences) this.tryCircles(a, b);
        else for (let c = 0; c < a; c++) this.tryHyperbolas(c, a, b);
      }
    }
    if (this.cost === Infinity) return false;
    for (let step = 0; step < MOST_STEPS && this.descend() > SETTLED_M; step++);
    return true;
  }

  /** Takes a start if it is the best so far. The cost is Cauchy's loss, as a product, which needs no logarithm. */
  private consider(atX: number, atY: number, offset: number): void {
    const { anchorX, anchorY, riseSquared, range, perSigma, bounds, count } = this;
    const x = Math.min(bounds[2], Math.max(bounds[0], atX));
    const y = Math.min(bounds[3], Math.max(bounds[1], atY));
    let cost = 1;
    for (let i = 0; i < count && cost < this.cost; i++) {
      const dx = x - anchorX[i];
      const dy = y - anchorY[i];
      cost *= penalty((range[i] - offset - Math.sqrt(dx * dx + dy * dy + riseSquared[i])) * perSigma[i]);
    }
    if (!(cost < this.cost)) return;
    this.x = x;
    this.y = y;
    this.offset = offset;
    this.cost = cost;
  }

  /** Where two circles cross; if they miss, just either side of the line between their centres. */
  private tryCircles(a: number, b: number): void {
    const { anchorX, anchorY, riseSquared, range } = this;
    const dx = anchorX[b] - anchorX[a];
    const dy = anchorY[b] - anchorY[a];
    const apartSquared = dx * dx + dy * dy;
    if (apartSquared < 1e-6) return;
    const squareA = Math.max(0, range[a] * range[a] - riseSquared[a]);
    const squareB = Math.max(0, range[b] * range[b] - riseSquared[b]);
    const along = (squareA - squareB + apartSquared) / (2 * apartSquared);
    const across = Math.sqrt(Math.max(1e-4, squareA / apartSquared - along * along));
    this.consider(anchorX[a] + along * dx - across * dy, anchorY[a] + along * dy + across * dx, 0);
    this.consider(anchorX[a] + along * dx + across * dy, anchorY[a] + along * dy - across * dx, 0);
  }

  /** The points that fit two differences exactly. Each is linear in the distance d to `a`, which solves a quadratic. */
  private tryHyperbolas(a: number, b: number, c: number): void {
    const { anchorX, anchorY, riseSquared, range } = this;
    const bx = anchorX[b] - anchorX[a];
    const by = anchorY[b] - anchorY[a];
    const cx = anchorX[c] - anchorX[a];
    const cy = anchorY[c] - anchorY[a];
    const determinant = bx * cy - by * cx;
    if (Math.abs(determinant) < 1e-6) return;
    const toB = range[b] - range[a];
    const toC = range[c] - range[a];
    const halfB = (bx * bx + by * by + riseSquared[b] - riseSquared[a] - toB * toB) / 2;
    const halfC = (cx * cx + cy * cy + riseSquared[c] - riseSquared[a] - toC * toC) / 2;
    const x = (halfB * cy - halfC * by) / determinant;
    const y = (halfC * bx - halfB * cx) / determinant;
    const xPerD = (toC * by - toB * cy) / determinant;
    const yPerD = (toB * cx - toC * bx) / determinant;
    const square = xPerD * xPerD + yPerD * yPerD - 1;
    const half = x * xPerD + y * yPerD;
    const root = Math.sqrt(Math.max(0, half * half - square * (x * x + y * y + riseSquared[a])));
    for (let side = -1; side <= 1; side += 2) {
      const d = Math.abs((side * root - half) / square);
      this.consider(anchorX[a] + x + d * xPerD, anchorY[a] + y + d * yPerD, range[a] - d);
    }
  }

  /** One step of reweighted Gauss-Newton. Gives its length. */
  private descend(): number {
    const { anchorX, anchorY, riseSquared, range, perSigma, bounds, count, x, y, offset } = this;
    // A little damping keeps the step finite where the anchors are in line.
    let xx = 1e-3, xy = 0, yy = 1e-3, gx = 0, gy = 0, sumX = 0, sumY = 0, sum = 0, g = 0; // prettier-ignore
    for (let i = 0; i < count; i++) {
      const dx = x - anchorX[i];
      const dy = y - anchorY[i];
      const distance = Math.sqrt(dx * dx + dy * dy + riseSquared[i]) + 1e-9;
      const misfit = range[i] - offset - distance;
      const weight = (perSigma[i] * perSigma[i]) / penalty(misfit * perSigma[i]);
      const ux = dx / distance;
      const uy = dy / distance;
      xx += weight * ux * ux;
      xy += weight * ux * uy;
      yy += weight * uy * uy;
      gx += weight * ux * misfit;
      gy += weight * uy * misfit;
      sumX += weight * ux;
      sumY += weight * uy;
      sum += weight;
      g += weight * misfit;
    }
    if (this.differences) {
      // The offset is eliminated, which leaves the covariance of differences against any one anchor.
      xx -= (sumX * sumX) / sum;
      xy -= (sumX * sumY) / sum;
      yy -= (sumY * sumY) / sum;
      gx -= (sumX * g) / sum;
      gy -= (sumY * g) / sum;
    }
    const determinant = xx * yy - xy * xy;
    const stepX = (yy * gx - xy * gy) / determinant;
    const stepY = (xx * gy - xy * gx) / determinant;
    const share = Math.min(1, LONGEST_STEP_M / Math.sqrt(stepX * stepX + stepY * stepY));
    this.x = Math.min(bounds[2], Math.max(bounds[0], x + share * stepX));
    this.y = Math.min(bounds[3], Math.max(bounds[1], y + share * stepY));
    if (this.differences) this.offset += (g - sumX * (this.x - x) - sumY * (this.y - y)) / sum;
    return Math.abs(this.x - x) + Math.abs(this.y - y);
  }
}

/** One over the share of its weight that a range keeps, when it is so many sigmas too long. */
function penalty(misfit: number): number {
  const scaled = misfit * (misfit > 0 ? 1 / HALF_WEIGHT.long : 1 / HALF_WEIGHT.short);
  return 1 + scaled * scaled;
}
