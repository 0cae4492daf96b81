import { distance } from '../math/vector.ts';
import { openPool } from '../models/backend.ts';
import type { LinkResult, Result } from '../result/link.ts';
import { LEAST_SEPARATION_M } from '../scene/antennas.ts';
import { simulateLoaded } from '../run/simulate.ts';
import type { Channel, Dataset } from './dataset.ts';
import type { RowLink } from './labels.ts';
import { withDrawn } from './randomize.ts';
import { rangeOf, Shard } from './shard.ts';

const COINCIDENT =
  'Some transmitters and receivers are in one place. Their channels are empty: received is false.';

function rowLink(link: LinkResult): RowLink {
  return { ...link, taps: (link.elements ?? [link]).map(({ cir, waveform }) => cir ?? waveform) };
}

async function simulateChannel(
  { scene, plan }: Dataset,
  channel: Channel,
): Promise<{ channel: Channel; result?: Result }> {
  const { tx, rx, settings, draw } = channel;
  if (distance(tx.position, rx.position) < LEAST_SEPARATION_M) return { channel };
  const drawn = draw && plan.randomize ? withDrawn(scene, plan.randomize, draw.values) : scene;
  // The channel's settings have the scene's in them already.
  const alone = { ...drawn, transmitters: [tx], receivers: [rx], settings: {}, warnings: [] };
  return { channel, result: await simulateLoaded(alone, settings) };
}

/**
 * Simulates the shards with these numbers, in ascending order, and gives each when it is full. Several channels
 * are in flight at a time, across the ends of shards too, so that no worker waits.
 */
export async function* generateShards(
  dataset: Dataset,
  numbers: number[],
  onProgress: (done: number, total: number) => void,
): AsyncGenerator<Shard> {
  const { shardSize } = dataset.plan;
  const total = numbers.reduce((sum, shard) => sum + rangeOf(shard, shardSize, dataset.count).channels, 0);
  // Only the dataset's last shard can be short, so this holds for every turn.
  const shardOf = (turn: number) => numbers[Math.floor(turn / shardSize)];
  const start = (turn: number) =>
    simulateChannel(dataset, dataset.channelAt(shardOf(turn) * shardSize + (turn % shardSize)));

  const pool = await openPool(dataset.variants[0].threads);
  let shard: Shard | undefined;
  let done = 0;
  for await (const { channel, result } of pool.inOrder(total, start)) {
    shard ??= new Shard(dataset, shardOf(done));
    shard.add(channel, result && rowLink(result.links[0]));
    for (const message of result?.warnings ?? [COINCIDENT]) shard.warn(message);
    onProgress(++done, total);
    if (!shard.isFull) continue;
    yield shard;
    shard = undefined;
  }
}
