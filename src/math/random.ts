/** Scrambles 32 bits (Wellons's `lowbias32`). The kernels and shaders have twins of `hash` and `combine`. */
export function hash(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return (x ^ (x >>> 16)) >>> 0;
}

/** The key of the child stream number `index` of `key`. */
export function combine(key: number, index: number): number {
  return hash(key ^ hash((index + 0x9e3779b9) | 0));
}

export function hashText(text: string): number {
  let key = 0;
  for (let i = 0; i < text.length; i++) key = combine(key, text.charCodeAt(i));
  return key;
}

/** A stream of random numbers that depends on its keys alone, such as a link's key and a realization. */
export class Random {
  private readonly first: number;
  private readonly second: number;
  private count = 0;

  constructor(...keys: number[]) {
    // Two keys make 64 bits of state, so that millions of streams do not collide.
    this.first = keys.reduce(combine, 1);
    this.second = keys.reduce(combine, 2);
  }

  /** Uniform in (0, 1), ends excluded. */
  uniform(): number {
    return (hash(combine(this.first, this.count++) + this.second) + 0.5) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  exponential(rate: number): number {
    return -Math.log(this.uniform()) / rate;
  }
}
