import type { Gpu } from './device.ts';

/** Firefox looks at its device every 100 ms, so a round that ends within two looks says nothing of its work. */
const SHORT_ROUND_MS = 250;
/** Past this, progress seems stuck and a cancel slow. */
const LONG_ROUND_MS = 1000;

/** How much work to put in each round. The result must not depend on it. */
export class Pace {
  size: number;
  private readonly most: number;
  private readonly isFixed: boolean;

  /** Sizes are whole numbers from 1 to `most`. A tape gets `most` throughout, so that its runs are alike. */
  constructor(gpu: Gpu, first: number, most: number) {
    this.most = Math.max(1, Math.floor(most));
    this.isFixed = gpu.tape !== undefined;
    this.size = this.isFixed ? this.most : Math.min(this.most, Math.max(1, Math.floor(first)));
  }

  /** Hears how long a round of the present size took, from its first dispatch to the end of its read. */
  took(ms: number): void {
    if (this.isFixed) return;
    if (ms < SHORT_ROUND_MS) this.size = Math.min(this.most, 2 * this.size);
    else if (ms > LONG_ROUND_MS) this.size = Math.ceil(this.size / 2);
  }
}
