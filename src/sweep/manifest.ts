import * as z from 'zod/mini';
import { InputError } from '../core/errors.ts';
import type { Settings } from '../settings/index.ts';
import { VERSION } from '../core/version.ts';
import type { Dataset } from './dataset.ts';
import { labelsOf } from './labels.ts';
import { SWEEP_LIMITS } from './plan.ts';
import { rangeOf, shardName } from './shard.ts';

const count = z.int().check(z.gte(0));
const sha256 = z.string().check(z.regex(/^[0-9a-f]{64}$/));

const entrySchema = z.object({ file: z.string(), first: count, channels: count, bytes: count, sha256 });

/** Written beside each shard, so that parts that run at once never have to change one file together. */
export const receiptSchema = z.extend(entrySchema, { version: z.literal(1), fingerprint: sha256 });

const manifestSchema = z.looseObject({
  version: z.literal(1),
  bridgewave: z.string(),
  /** The checksum of the release, the plan and the inputs: of all that the numbers depend on. */
  fingerprint: sha256,
  complete: z.boolean(),
  channels: count,
  shardCount: count.check(z.lte(SWEEP_LIMITS.shards)),
  plan: z.looseObject({ shardSize: count }),
  /** The checksums of the scene and of each file that it or the plan names. */
  inputs: z.record(z.string(), sha256),
  /** Those that are done, in order. */
  shards: z.array(entrySchema),
});

export type ShardEntry = z.infer<typeof entrySchema>;
export type Receipt = z.infer<typeof receiptSchema>;
export type Manifest = z.infer<typeof manifestSchema>;

/** JSON that is the same whatever the order of the fields. */
export const canonicalJson = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) =>
    part instanceof Object && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );

/** The settings that all of `variants` have in common. The thread count changes no number, so it is not stored. */
function sharedSettings(variants: Partial<Settings>[]): Partial<Settings> {
  const isShared = (name: keyof Settings) =>
    name !== 'threads' && variants.every((other) => String(other[name]) === String(variants[0][name]));
  const shared = Object.entries(variants[0]).filter(([name]) => isShared(name as keyof Settings));
  return JSON.parse(canonicalJson(Object.fromEntries(shared))) as Partial<Settings>;
}

function describeArrays(dataset: Dataset): Record<string, object> {
  const taps =
    dataset.variants[0].channel === undefined
      ? { help: 'The received waveform.' }
      : { unit: 'sqrt(mW)', help: "The chip's taps, noise included." };
  const labels = Object.entries(labelsOf(dataset)).map(([name, { read: _read, ...label }]) => [name, label]);
  const elements = dataset.array && { elements: dataset.array.pairs };
  return {
    taps: { type: 'complex64', ...elements, width: dataset.taps.count, ...taps },
    ...Object.fromEntries(labels),
  };
}

/** The manifest of a dataset that has no shards yet. `checksum` gives the SHA-256 of a text. */
export function newManifest(
  dataset: Dataset,
  inputs: Record<string, string>,
  checksum: (text: string) => string,
): Manifest {
  const plan = { ...dataset.plan, settings: sharedSettings([dataset.plan.settings]) };
  // The settings count as they are run, so that to spell out a default is no change of plan.
  const settings = dataset.variants.map((variant) => ({ ...variant, threads: undefined }));
  return {
    version: 1,
    bridgewave: VERSION,
    fingerprint: checksum(canonicalJson([VERSION, { ...plan, settings }, inputs])),
    complete: false,
    channels: dataset.count,
    shardCount: dataset.shards,
    plan,
    inputs,
    settings: sharedSettings(dataset.variants),
    arrays: describeArrays(dataset),
    shards: [],
  };
}

/** What each shard says of itself: enough to read it without the manifest. */
export const aboutShards = ({ version, bridgewave, fingerprint, settings, arrays }: Manifest): object => ({
  version,
  bridgewave,
  fingerprint,
  settings,
  arrays,
});

export function entryFor(manifest: Manifest, shard: number, bytes: number, checksum: string): ShardEntry {
  const range = rangeOf(shard, manifest.plan.shardSize, manifest.channels);
  return { file: shardName(shard), ...range, bytes, sha256: checksum };
}

/** Parses a small file of our own. Gives nothing for one that is damaged or of another kind. */
export function parseStored<T>(schema: z.ZodMiniType<T>, text: string | undefined): T | undefined {
  try {
    return schema.parse(JSON.parse(text ?? ''));
  } catch {
    return undefined;
  }
}

/** Gives nothing for a manifest that is damaged or not a dataset's, and refuses one of a later version. */
export function parseManifest(text: string, source: string): Manifest | undefined {
  const head = parseStored(z.object({ version: z.number(), bridgewave: z.string() }), text);
  if (head && head.version > 1) {
    throw new InputError(
      source,
      `was written by Bridgewave ${head.bridgewave}, and this is the older ${VERSION}.`,
    );
  }
  return parseStored(manifestSchema, text);
}

/** The paths of the fields in which two objects differ. */
function differences(was: unknown, now: unknown, path: string): string[] {
  if (canonicalJson(was) === canonicalJson(now)) return [];
  const isRecord = (value: unknown): value is Record<string, unknown> =>
    value instanceof Object && !Array.isArray(value);
  if (!isRecord(was) || !isRecord(now)) return [path];
  const names = Object.keys({ ...was, ...now });
  return names.flatMap((name) => differences(was[name], now[name], path ? `${path}.${name}` : name));
}

/** What has changed since `stored` was written, in words. */
export function describeChange(stored: Manifest, wanted: Manifest): string {
  if (stored.bridgewave !== wanted.bridgewave) {
    return `it was made by Bridgewave ${stored.bridgewave}, and this is ${wanted.bridgewave}`;
  }
  const fields = differences(stored.plan, wanted.plan, '');
  if (fields.length > 0) return `the plan has changed, in ${fields.join(', ')}`;
  const files = differences(stored.inputs, wanted.inputs, '');
  return files.length > 0 ? `${files.join(', ')} has changed` : 'the plan has changed';
}
