// Load time and memory against the number of triangles, for each format:
//   npm run bench:load -- [--sizes 100000,300000,1000000] [--runs 3]
// Every load runs in a fresh process, so that its peak memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadScene } from '../src/load/scene.ts';
import { sceneFromMesh } from '../src/load/mesh-scene.ts';
import { packedGeometry } from '../src/scene/packed/index.ts';
import { binaryPly, binaryStl, boxRoom, glb, gltfParts, obj, type Polygons } from './mesh-files.ts';
import { machine, median } from './report.ts';

const WRITERS = { obj, ply: binaryPly, stl: binaryStl, glb: (mesh: Polygons) => glb(gltfParts(mesh)) };
const MEASURES = ['loadMs', 'packMs', 'loadMb', 'peakMb'] as const;
type Measurement = Record<(typeof MEASURES)[number] | 'triangles', number>;

async function measure(file: string): Promise<Measurement> {
  const before = process.memoryUsage.rss();
  const grownMb = () => (1024 * process.resourceUsage().maxRSS - before) / 1e6;
  const antennas = { transmitters: [{ position: [1, 1, 1.2] }], receivers: [{ position: [9, 6, 1.2] }] };
  const start = performance.now();
  const { surfaces } = await loadScene({ ...sceneFromMesh(file), ...antennas }, { readFile });
  const [loaded, loadMb] = [performance.now(), grownMb()];
  packedGeometry(surfaces);
  return {
    triangles: surfaces.material.length,
    loadMs: loaded - start,
    packMs: performance.now() - loaded,
    loadMb,
    peakMb: grownMb(),
  };
}

function runProgram(...args: string[]): string {
  return execFileSync(process.execPath, [process.argv[1], ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function medianOf(file: string, runs: number): Measurement {
  const all = Array.from({ length: runs }, () => JSON.parse(runProgram('--measure', file)) as Measurement);
  const middle = { ...all[0] };
  for (const name of MEASURES) middle[name] = median(all.map((run) => run[name]));
  return middle;
}

function report(sizes: number[], runs: number, folder: string): void {
  console.log(`${machine()}; a 12 × 8 × 3 m room, medians of ${runs} cold runs.`);
  console.log('Memory is the growth of the peak resident size, after loading and after packing too.\n');
  console.log(
    '| Format | Triangles | File, MB | Load, ms | Pack, ms | Load, MB | Both, MB |\n|---|---|---|---|---|---|---|',
  );
  // A child inherits its parent's peak memory, so the files are written by another child.
  for (const size of sizes) runProgram('--write', join(folder, String(size)), '--sizes', String(size));
  const growth = Object.keys(WRITERS).map((format) => {
    const rows = sizes.map((size) => {
      const file = join(folder, `${size}.${format}`);
      const row = medianOf(file, runs);
      const cells = [row.triangles, statSync(file).size / 1e6, ...MEASURES.map((name) => row[name])];
      console.log(`| ${format} | ${cells.map((cell) => cell.toFixed(0)).join(' | ')} |`);
      return row;
    });
    const ratio = (name: keyof Measurement) => (rows[rows.length - 1][name] / rows[0][name]).toFixed(1);
    return `${format}: ${ratio('triangles')} times the triangles takes ${ratio('loadMs')} times as long to load, ${ratio('packMs')} to pack, and ${ratio('peakMb')} times the memory.`;
  });
  console.log(`\n${growth.join('\n')}`);
}

const { values } = parseArgs({
  options: {
    sizes: { type: 'string', default: '100000,300000,1000000' },
    runs: { type: 'string', default: '3' },
    measure: { type: 'string' },
    write: { type: 'string' },
  },
});
if (values.measure) {
  console.log(JSON.stringify(await measure(values.measure)));
} else if (values.write) {
  const room = boxRoom([12, 8, 3], Math.round(Math.sqrt(Number(values.sizes) / 12)));
  for (const [format, write] of Object.entries(WRITERS))
    writeFileSync(`${values.write}.${format}`, write(room));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'bridgewave-load-'));
  try {
    report(values.sizes.split(',').map(Number), Number(values.runs), folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
