import { combine } from '../../math/random.ts';

// A chain is the planes of a mirror path. In a list, each is its order and then its planes.

/** The list that holds the straight path alone. */
export const STRAIGHT = Int32Array.of(0);

/** Where each chain of a list starts, in words. */
export function startsOf(list: Int32Array): number[] {
  const starts: number[] = [];
  for (let at = 0; at < list.length; at += list[at] + 1) starts.push(at);
  return starts;
}

/** Gathers lists into one, leaving out every chain that it has had before. */
export class ChainMerger {
  private readonly had = new Set<number>();
  private words: number[] = [];

  add(list: Int32Array): void {
    for (const start of startsOf(list)) {
      const end = start + list[start];
      let [high, low] = [1, 2];
      for (let at = start; at <= end; at++) {
        high = combine(high, list[at]);
        low = combine(low, list[at]);
      }
      // 53 bits, so that two of a million chains are hardly ever taken for one.
      const identity = (high >>> 11) * 2 ** 32 + low;
      if (this.had.has(identity)) continue;
      this.had.add(identity);
      for (let at = start; at <= end; at++) this.words.push(list[at]);
    }
  }

  /** The chains added since the last call. */
  take(): Int32Array {
    const list = Int32Array.from(this.words);
    this.words = [];
    return list;
  }
}

/** The hash table of kernels/physical/known.ts. It grows so as to stay at most half full. */
export class KnownKeys {
  table = new Uint32Array(4);
  private count = 0;

  add(keys: Uint32Array): void {
    const size = 2 ** Math.ceil(Math.log2(2 * (this.count + keys.length) + 1));
    if (size > this.table.length) {
      const old = this.table;
      this.table = new Uint32Array(size);
      this.count = 0;
      this.insert(old);
    }
    this.insert(keys);
  }

  private insert(keys: Uint32Array): void {
    const { table } = this;
    const mask = table.length - 1;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      if (key === 0) continue;
      let place = key & mask;
      while (table[place] !== 0 && table[place] !== key) place = (place + 1) & mask;
      if (table[place] === 0) this.count++;
      table[place] = key;
    }
  }
}
