import { Records, type RecordOf } from '../../../backends/records.ts';
import { norm, scale, subtract } from '../../../math/vector.ts';
import { Chain, Choice, CLEAR as IS_CLEAR, EITHER_SIDE, Patch as PatchRecord, Row } from '../layouts.ts';
import { CLEAR, FIRST_PATCH, MOST_NODES, type Graph } from './graph.ts';
import { NEGLIGIBLE, type Messages, type Traffic } from './messages.ts';
import type { Patch } from './patch.ts';
import { BOTH } from './plane-grid.ts';
import type { Survey } from './survey.ts';

const ROW_WORDS = Row.bytes / 4;
const CHOICE_WORDS = Choice.bytes / 4;
const THRESHOLD = Choice.fields.threshold.word;
const NODES = Choice.fields.nodes.word;
/** A choice with less of its row's weight than this is below what 32 random bits can resolve. */
const LEAST_SHARE = 1e-13;
const NEVER = 1e30;

function recordOf(
  survey: Survey,
  { centre, halves, material, panel, cluster }: Patch,
): RecordOf<typeof PatchRecord> {
  if (cluster) {
    const { from, to } = cluster;
    return {
      material,
      firstFragment: survey.firstFragment[from],
      endFragment: survey.firstFragment[to],
      weightBefore: survey.weightBefore(from),
      weight: survey.weightBefore(to) - survey.weightBefore(from),
    };
  }
  if (!panel) return { material };
  const { grid, capture } = panel;
  // Points keep half a skin from a panel's edges, so that rounding cannot put one through the next wall.
  const [u, v] = halves.map((half) => scale(half, Math.max(0.5, 1 - grid.margin / norm(half))));
  return {
    corner: subtract(subtract(centre, u), v),
    first: scale(u, 2),
    second: scale(v, 2),
    capture,
    material,
    plane: grid.plane,
    equation: [...grid.normal, -grid.offset],
  };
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
    words[at + CHOICE_WORDS * i + NODES] = targets[i] * 0x10001;
  }
  while (light > 0 && heavy < count) {
    const column = worklist[--light];
    const donor = worklist[heavy];
    words[at + CHOICE_WORDS * column + THRESHOLD] = Math.min(2 ** 32 - 1, shares[column] * 2 ** 32 + 0.5);
    words[at + CHOICE_WORDS * column + NODES] = targets[column] | (targets[donor] << 16);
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

/** What the kernels walk: the Chain of shaders/bridge/records.wgsl. */
export function packChain(graph: Graph, { onward, appeal }: Messages, { visits }: Traffic): Uint32Array {
  const { nodes, code, floor, survey } = graph;
  const count = nodes.length;
  const pairs = (Chain.bytes + PatchRecord.bytes * count) / 4;
  const rows = pairs + count * count;
  let end = rows + ROW_WORDS * 2 * count * onward.length;
  const isUsed = (layer: number, state: number) =>
    layer > 0 && visits[layer][state] >= NEGLIGIBLE && onward[layer][state] > 1e-300;
  let most = end;
  onward.forEach((layer, i) =>
    layer.forEach((_, state) => (most += isUsed(i, state) ? CHOICE_WORDS * count : 0)),
  );
  const words = new Uint32Array(most);
  const floats = new Float32Array(words.buffer);

  new Records(Chain, words.buffer).set(0, { nodeCount: count, pairs, rows });
  const patches = new Records(PatchRecord, words.buffer, Chain.bytes);
  const { firstChoice, choices, cost } = Row.fields;
  nodes.forEach((node, i) => {
    patches.set(i, recordOf(survey, node));
    for (let j = 0, at = pairs + i * count; j < count; j++, at++) {
      const hop = code[i * MOST_NODES + j];
      if (hop === 0) continue;
      floats[at] = floor[i * MOST_NODES + j];
      words[at] =
        (words[at] & ~(IS_CLEAR | EITHER_SIDE)) |
        (hop & CLEAR ? IS_CLEAR : 0) |
        (((hop >> 2) & BOTH) === BOTH ? EITHER_SIDE : 0);
    }
  });
  onward.forEach((masses, layer) => {
    for (let state = 0; state < 2 * count; state++) {
      const row = rows + ROW_WORDS * (2 * count * layer + state);
      const mass = masses[state];
      floats[row + cost.word] =
        mass > 0 ? Math.min(NEVER, Math.log(Math.max(1, masses[state ^ 1] / mass))) : NEVER;
      if (!isUsed(layer, state)) continue;
      words[row + firstChoice.word] = end;
      words[row + choices.word] = listChoices(graph, state, appeal[layer - 1], mass);
      writeAliases(words[row + choices.word], words, end);
      end += CHOICE_WORDS * words[row + choices.word];
    }
  });
  return words.slice(0, end);
}
