// node scripts/run.js validation/tracer/print.ts SCENE.json [RAYS] [SEED]: a scene's reference values, by the plain tracer.
import { readFileSync } from 'node:fs';
import { traceWindows } from './windows.ts';

const [file, rays = '4e6', seed = '1'] = process.argv.slice(2);
if (!file || !(Number(rays) > 0) || !Number.isInteger(Number(seed))) {
  console.error('Usage: node scripts/run.js validation/tracer/print.ts SCENE.json [RAYS] [SEED]');
  process.exit(2);
}
const { paths, pathsDb, windows } = traceWindows(JSON.parse(readFileSync(file, 'utf8')), {
  rays: Number(rays),
  seed: Number(seed),
});
console.log(`${paths} mirror paths of up to three reflections: ${pathsDb.toFixed(2)} dB`);
for (const { fromNs, toNs, db, errorDb } of windows) {
  console.log(`${fromNs} to ${toNs} ns: ${db.toFixed(2)} ± ${errorDb.toFixed(2)} dB`);
}
