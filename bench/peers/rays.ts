import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BufferAttribute, BufferGeometry, DoubleSide, Ray } from 'three';
import { MeshBVH, SAH } from 'three-mesh-bvh';
import { Kernels } from '../../src/backends/cpu/memory.ts';
import { kernelModule } from '../../src/backends/cpu/module.ts';
import { Random } from '../../src/math/random.ts';
import { add, normalize, scale, type Vec3 } from '../../src/math/vector.ts';
import { loadScene } from '../../src/load/scene.ts';
import { packedGeometry } from '../../src/scene/packed/index.ts';
import { median, table, timesOf } from '../report.ts';
import { installSystemPackage } from './system.ts';

const HALF_ROOM: Vec3 = [6, 4, 1.5];
const BALLS = 8;
/** A ball of n rings has 4n(n - 1) triangles. */
const RINGS = [3, 25, 177];
const RAYS = 500_000;
const RUNS = 5;

interface Timed {
  meanDistance: number;
  ms: number;
}

/** A room about the origin with lumpy balls in it. No two of their triangles share a plane, which is our worst case. */
async function roomWithBalls(rings: number): Promise<Float32Array> {
  const room = { type: 'box' as const, min: scale(HALF_ROOM, -1), max: HALF_ROOM };
  const positions = [
    ...(await loadScene({ objects: [room], transmitters: [], receivers: [] }, { antennasOptional: true }))
      .surfaces.positions,
  ];
  for (let ball = 0; ball < BALLS; ball++) {
    const at = (ring: number, step: number) => {
      const [theta, phi] = [(Math.PI * ring) / rings, (Math.PI * step) / rings];
      const unit: Vec3 = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
      const radius = 0.85 + 0.12 * Math.sin(5 * unit[0] + ball) * Math.cos(4 * unit[1] + 3 * unit[2]);
      return add([-4.5 + 3 * (ball >> 1), ball % 2 ? 2 : -2, -0.4], scale(unit, radius));
    };
    for (let ring = 0; ring < rings; ring++) {
      for (let step = 0; step < 2 * rings; step++) {
        if (ring < rings - 1)
          positions.push(...at(ring, step), ...at(ring + 1, step), ...at(ring + 1, step + 1));
        if (ring > 0) positions.push(...at(ring, step), ...at(ring + 1, step + 1), ...at(ring, step + 1));
      }
    }
  }
  return Float32Array.from(positions);
}

/** From anywhere in the room, in any direction. */
function incoherentRays(): Float32Array {
  const random = new Random(1);
  const rays = new Float32Array(8 * RAYS);
  for (let i = 0; i < RAYS; i++) {
    rays.set(
      HALF_ROOM.map((half) => 0.999 * half * (2 * random.uniform() - 1)),
      8 * i,
    );
    rays.set(normalize([random.normal(), random.normal(), random.normal()]), 8 * i + 4);
  }
  return rays;
}

async function bridgewave(positions: Float32Array, rays: Float32Array): Promise<Timed> {
  const indices = new Uint32Array(positions.length / 9);
  const kernels = new Kernels(await kernelModule());
  kernels.begin(
    packedGeometry({
      positions: Float64Array.from(positions),
      material: indices,
      object: indices,
      min: scale(HALF_ROOM, -1),
      max: HALF_ROOM,
    }),
  );
  const [input, hits] = [kernels.put(rays), kernels.reserve(8 * RAYS)];
  const ms = median(await timesOf(() => kernels.core.traceRays(input, RAYS, hits), RUNS, 2));
  return {
    ms,
    meanDistance:
      kernels.view(Float32Array, hits, 2 * RAYS).reduce((sum, value, i) => sum + (i % 2) * value, 0) / RAYS,
  };
}

async function threeMeshBvh(positions: Float32Array, rays: Float32Array): Promise<Timed> {
  const bvh = new MeshBVH(new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3)), {
    strategy: SAH,
  });
  const ray = new Ray();
  let total = 0;
  const traceAll = () => {
    total = 0;
    for (let i = 0; i < RAYS; i++) {
      ray.origin.fromArray(rays, 8 * i);
      ray.direction.fromArray(rays, 8 * i + 4);
      total += bvh.raycastFirst(ray, DoubleSide)?.distance ?? 0;
    }
  };
  return { ms: median(await timesOf(traceAll, RUNS)), meanDistance: total / RAYS };
}

function compileEmbree(folder: string): string {
  const find = () => [4, 3].find((version) => existsSync(`/usr/include/embree${version}`));
  if (!find()) installSystemPackage('libembree-dev');
  const program = join(folder, 'embree');
  execFileSync('cc', ['-O3', '-march=native', 'bench/peers/embree.c', '-o', program, `-lembree${find()}`], {
    stdio: 'inherit',
  });
  return program;
}

function embree(program: string, positions: Float32Array, rays: Float32Array): Timed {
  const files = [`${program}.triangles`, `${program}.rays`];
  writeFileSync(files[0], positions);
  writeFileSync(files[1], rays);
  const [meanDistance, ...times] = execFileSync(program, [...files, String(RUNS)], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map(Number);
  return { meanDistance, ms: median(times) };
}

/** The same rays through the same triangles, on one thread. */
export async function rayRates(folder: string): Promise<string> {
  const program = compileEmbree(folder);
  const rays = incoherentRays();
  const rows: number[][] = [];
  for (const rings of RINGS) {
    const positions = await roomWithBalls(rings);
    const [ours, ...peers] = [
      await bridgewave(positions, rays),
      embree(program, positions, rays),
      await threeMeshBvh(positions, rays),
    ];
    // Our rays stop a skin short of a surface, and facets are grown by a hair.
    if (peers.some(({ meanDistance }) => Math.abs(meanDistance - ours.meanDistance) > 5e-3)) {
      throw new Error(`The tracers disagree on the mean distance: ${JSON.stringify([ours, ...peers])}`);
    }
    rows.push([
      positions.length / 9,
      ...[ours, ...peers].map(({ ms }) => RAYS / ms / 1000),
      ...peers.map(({ ms }) => ms / ours.ms),
    ]);
  }
  return table(
    [
      'Triangles',
      'Bridgewave, M rays/s',
      'Embree',
      'three-mesh-bvh',
      'Ours over Embree',
      'Ours over three-mesh-bvh',
    ],
    rows,
  );
}
