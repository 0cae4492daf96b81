import { norm, scale, subtract } from '../../../math/vector.ts';
import { BOTH } from './enclosure.ts';
import { CLEAR, FIRST_PATCH, MOST_NODES, type Graph } from './graph.ts';
import { NEGLIGIBLE, type Messages, type Traffic } from './messages.ts';
import { weightBefore, type Patch } from './patch.ts';
import type { Survey } from './survey.ts';

const HEADER_WORDS = 4;
const PATCH_WORDS = 16;
const ROW_WORDS = 3;
/** A choice with less of its row's weight than this is below what 32 random bits can resolve. */
const LEAST_SHARE = 1e-13;
const NEVER = 1e30;

function writePatch(
  survey: Survey,
  patch: Patch,
  words: Uint32Array,
  floats: Float32Array,
  at: number,
): void {
  const { centre, halves, material, panel, cluster } = patch;
  words[at + 7] = material;
  if (cluster) {
    const before = weightBefore(survey, cluster.from);
    const [first, end] = [survey.firstFragment[cluster.from], survey.firstFragment[cluster.to]];
    words.set([first, end, before, weightBefore(survey, cluster.to) - before], at);
  } else if (panel) {
    // Points keep half a skin from a panel's edges, so that rounding cannot put one through the next wall.
    const [u, v] = halves.map((half) => scale(half, Math.max(0.5, 1 - panel.grid.margin / norm(half))));
    floats.set([...subtract(subtract(centre, u), v), panel.capture, ...scale(u, 2)], at);
    floats.set(scale(v, 2), at + 8);
    words[at + 11] = panel.grid.plane;
    floats.set([...panel.grid.normal, -panel.grid.offset], at + 12);
  }
}

const shares = new Float64Array(MOST_NODES);
const targets = new Uint16Array(MOST_NODES);
const worklist = new Uint16Array(MOST_NODES);

/** Writes Walker's alias table of the first `count` of `shares` and `targets`, by Vose's method. */
function writeAliases(count: number, words: Uint32Array, at: number): void {
  let total = 0;
  for (let i = 0; i < count; i++) total += shares[i];
  // Light columns are stacked from the front of the list, and heavy ones from the back.
  let light = 0;
  let heavy = count;
  for (let i = 0; i < count; i++) {
    shares[i] *= count / total;
    worklist[shares[i] < 1 ? light++ : --heavy] = i;
    words[at + 2 * i + 1] = targets[i] * 0x10001;
  }
  while (light > 0 && heavy < count) {
    const column = worklist[--light];
    const donor = worklist[heavy];
    words[at + 2 * column] = Math.min(2 ** 32 - 1, shares[column] * 2 ** 32 + 0.5);
    words[at + 2 * column + 1] = targets[column] | (targets[donor] << 16);
    shares[donor] -= 1 - shares[column];
    if (shares[donor] < 1) worklist[light++] = worklist[heavy++];
  }
}

/** Puts a state's choices in `shares` and `targets`, and returns their number. */
function listChoices(
  { nodes, code, bound }: Graph,
  state: number,
  appeal: Float64Array,
  mass: number,
): number {
  const side = 1 << (state & 1);
  let count = 0;
  for (let j = FIRST_PATCH, row = (state >> 1) * MOST_NODES; j < nodes.length; j++) {
    const hop = code[row + j];
    if ((hop & side) === 0) continue;
    shares[count] = (bound[row + j] * appeal[4 * j + ((hop >> 2) & BOTH)]) / mass;
    targets[count] = j;
    if (shares[count] > LEAST_SHARE) count++;
  }
  return count;
}

/**
 * What the kernels walk, in 32-bit words:
 * - the number of nodes, and where the pairs and the rows start;
 * - for each node: a corner and the greatest capture, an edge and the material, an edge and the plane's index,
 *   and the plane's equation. A cluster starts with its range of fragments, and its range of weights;
 * - for each pair: its floor, whose lowest bits tell that it is clear, and that it may arrive on either side;
 * - for each layer and state, a row: where its choices start, their number, and what it costs to arrive on this
 *   side when the better side was bounded;
 * - for each choice: a threshold, then the node below it and the node above it in 16 bits each.
 */
export function packChain(graph: Graph, { onward, appeal }: Messages, { visits }: Traffic): Uint32Array {
  const { nodes, code, floor, survey } = graph;
  const count = nodes.length;
  const pairs = HEADER_WORDS + PATCH_WORDS * count;
  const rows = pairs + count * count;
  let end = rows + ROW_WORDS * 2 * count * onward.length;
  const isUsed = (layer: number, state: number) =>
    layer > 0 && visits[layer][state] >= NEGLIGIBLE && onward[layer][state] > 1e-300;
  let most = end;
  onward.forEach((layer, i) => layer.forEach((_, state) => (most += isUsed(i, state) ? 2 * count : 0)));
  const words = new Uint32Array(most);
  const floats = new Float32Array(words.buffer);

  words.set([count, pairs, rows]);
  nodes.forEach((node, i) => {
    writePatch(survey, node, words, floats, HEADER_WORDS + PATCH_WORDS * i);
    for (let j = 0, at = pairs + i * count; j < count; j++, at++) {
      const hop = code[i * MOST_NODES + j];
      if (hop === 0) continue;
      floats[at] = floor[i * MOST_NODES + j];
      words[at] = (words[at] & ~3) | Number((hop & CLEAR) !== 0) | (((hop >> 2) & BOTH) === BOTH ? 2 : 0);
    }
  });
  onward.forEach((masses, layer) => {
    for (let state = 0; state < 2 * count; state++) {
      const row = rows + ROW_WORDS * (2 * count * layer + state);
      const mass = masses[state];
      floats[row + 2] = mass > 0 ? Math.min(NEVER, Math.log(Math.max(1, masses[state ^ 1] / mass))) : NEVER;
      if (!isUsed(layer, state)) continue;
      words[row] = end;
      words[row + 1] = listChoices(graph, state, appeal[layer - 1], mass);
      writeAliases(words[row + 1], words, end);
      end += 2 * words[row + 1];
    }
  });
  return words.slice(0, end);
}
