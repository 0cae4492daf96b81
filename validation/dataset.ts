// Makes the dataset of docs/examples, reads it with NumPy, and trains the example's classifier on it.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ValidationContext } from './context.ts';

/** Prints what NumPy finds in a dataset, beside what its manifest promises. */
const READ = `
import json, pathlib, sys
import numpy as np
folder = pathlib.Path(sys.argv[1])
manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
shards = [np.load(folder / entry["file"]) for entry in manifest["shards"]]
data = {name: np.concatenate([shard[name] for shard in shards]) for name in manifest["arrays"]}
shape = lambda kind: (manifest["channels"], kind["width"]) if "width" in kind else (manifest["channels"],)
in_sight, detected = data["lineOfSight"], data["detected"]
print(json.dumps({
    "arrays": len(data),
    "unlike": [name for name, kind in manifest["arrays"].items()
               if data[name].dtype != kind["type"] or data[name].shape != shape(kind) or not np.isfinite(data[name]).all()],
    "distanceM": np.abs(np.linalg.norm(data["rxPosition"] - data["txPosition"], axis=1) - data["distanceM"]).max(),
    "inSightM": np.median(data["rangeErrorM"][in_sight & detected]),
    "hiddenM": np.median(data["rangeErrorM"][~in_sight & detected]),
}))`;

export default async function validate({ outDir, python, check }: ValidationContext): Promise<void> {
  const folder = join(outDir, 'dataset');
  rmSync(folder, { recursive: true, force: true });
  execFileSync('npm run --silent build:package', { shell: true, stdio: 'pipe' });
  execFileSync(process.execPath, ['dist/node/cli.js', 'sweep', 'docs/examples/plan.json', '--out', folder], {
    stdio: 'pipe',
  });

  const found = JSON.parse(python(['-c', READ, folder])) as { unlike: string[] } & Record<
    'arrays' | 'distanceM' | 'inSightM' | 'hiddenM',
    number
  >;
  const { arrays, unlike, distanceM, inSightM, hiddenM } = found;
  check(
    'NumPy finds the types and shapes of the manifest, and no NaN',
    unlike.length === 0,
    unlike.join(', ') || `${arrays} arrays`,
  );
  check('the distances are those between the positions', distanceM < 1e-9, `within ${distanceM} m`);
  check(
    "ranges in sight are within the chip's bias of 11 cm, and longer through walls",
    Math.abs(inSightM) < 0.11 && hiddenM > inSightM,
    `median errors ${inSightM.toFixed(3)} and ${hiddenM.toFixed(3)} m`,
  );

  const printed = python(['docs/examples/line_of_sight.py', folder]).trim();
  const score = Number(/held out: ([\d.]+)/.exec(printed)?.[1]);
  check(
    "the example's classifier is at least halfway from chance to perfect",
    score >= 0.75,
    printed.replaceAll('\n', '. '),
  );
}
