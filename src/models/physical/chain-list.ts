// A chain is the planes of a mirror path. In a list, each is its order and then its planes.

/** The list that holds the straight path alone. */
export const STRAIGHT = Int32Array.of(0);

/** Where each chain of a list starts, in words. */
export function startsOf(list: Int32Array): number[] {
  const starts: number[] = [];
  for (let at = 0; at < list.length; at += list[at] + 1) starts.push(at);
  return starts;
}

function compareChains(a: Int32Array, b: Int32Array): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return 0;
}

const chainsOf = (list: Int32Array) =>
  startsOf(list).map((start) => list.subarray(start, start + list[start] + 1));

/**
 * The chains that are in some lists and not in `except`, each once, in an order that does not depend on how the
 * work was shared out.
 */
export function mergeLists(lists: Int32Array[], except: Int32Array = new Int32Array()): Int32Array {
  // The sort is stable, so an excepted chain comes before its copies and takes their place.
  const chains = [except, ...lists]
    .flatMap(chainsOf)
    .sort(compareChains)
    .filter(
      (chain, i, all) =>
        chain.buffer !== except.buffer && (i === 0 || compareChains(chain, all[i - 1]) !== 0),
    );
  const merged = new Int32Array(chains.reduce((words, chain) => words + chain.length, 0));
  chains.reduce((at, chain) => (merged.set(chain, at), at + chain.length), 0);
  return merged;
}

/** The hash table of kernels/physical/known.ts, at most half full. */
export function knownTable(hashes: Uint32Array[]): Uint32Array {
  const count = hashes.reduce((sum, { length }) => sum + length, 0);
  const table = new Uint32Array(2 ** Math.ceil(Math.log2(2 * count + 4)));
  const mask = table.length - 1;
  for (const some of hashes) {
    for (const hash of some) {
      let place = hash & mask;
      while (table[place] !== 0 && table[place] !== hash) place = (place + 1) & mask;
      table[place] = hash;
    }
  }
  return table;
}
