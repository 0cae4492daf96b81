import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';

/** A 6 x 4 x 3 m room, with a wall across its south half and a cupboard in its north-east corner. */
export const ROOM = {
  objects: [
    { type: 'box', min: [0, 0, 0], max: [6, 4, 3] },
    { type: 'wall', from: [3, 0], to: [3, 2], bottom: 0, top: 3, material: 'brick' },
    { type: 'box', min: [5, 3, 0.01], max: [5.99, 3.99, 2], material: 'wood' },
  ],
  transmitters: [{ position: [1, 1, 1.5] }],
  receivers: [{ position: [4, 1, 1.5] }],
};

/** Settings that make a channel in a few milliseconds. */
export const QUICK = {
  model: 'physical',
  channel: 5,
  samples: 256,
  specularOrder: 1,
  maxOrder: 4,
  diffraction: 'off',
  maxDelayNs: 60,
};

export const planOf = (channels, shardSize, extra = {}) => ({
  scene: 'room.json',
  receivers: { random: channels },
  shardSize,
  settings: QUICK,
  ...extra,
});

export const shardFiles = (folder) =>
  existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => name.endsWith('.npz'))
        .sort()
    : [];

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));

/** The SHA-256 of every shard in a folder, by name. */
export const checksums = (folder) =>
  Object.fromEntries(
    shardFiles(folder).map((name) => [
      name,
      createHash('sha256')
        .update(readFileSync(join(folder, name)))
        .digest('hex'),
    ]),
  );

export const leftovers = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.tmp'));

/** The manifest says that all is done, and its checksums are those of the files. */
export function expectWhole(folder) {
  const { complete, shards, shardCount } = readManifest(folder);
  expect([complete, shards.length]).toEqual([true, shardCount]);
  expect(Object.fromEntries(shards.map(({ file, sha256 }) => [file, sha256]))).toEqual(checksums(folder));
  expect(leftovers(folder)).toEqual([]);
}

const TYPES = { f8: Float64Array, c8: Float32Array, i4: Int32Array, u4: Uint32Array, b1: Uint8Array };

/** A .npy file as a list of rows. Complex numbers stay as pairs of neighbours. */
function readNpy(bytes) {
  const end = 10 + bytes[8] + 256 * bytes[9];
  const header = new TextDecoder().decode(bytes.subarray(10, end));
  const type = /'descr': '.(\w+)'/.exec(header)[1];
  const rows = Number(/'shape': \((\d*)/.exec(header)[1] || 1);
  const values = Array.from(new (TYPES[type] ?? Uint32Array)(bytes.slice(end).buffer));
  const width = values.length / rows;
  return Array.from({ length: rows }, (_, i) => {
    const row = values.slice(i * width, (i + 1) * width);
    if (type.startsWith('U')) return String.fromCodePoint(...row.filter(Boolean));
    return width > 1 ? row : type === 'b1' ? row[0] === 1 : row[0];
  });
}

/** Every array of a dataset, with its shards joined. */
export function readDataset(folder) {
  const arrays = {};
  for (const file of shardFiles(folder)) {
    for (const [name, bytes] of Object.entries(unzipSync(new Uint8Array(readFileSync(join(folder, file)))))) {
      (arrays[name.replace('.npy', '')] ??= []).push(...readNpy(bytes));
    }
  }
  return arrays;
}
