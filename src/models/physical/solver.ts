import type { Kernels } from '../../backends/cpu/memory.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { directionOf, distance, scale, vectorAt, type Vec3 } from '../../math/vector.ts';
import type { Interaction, Path } from '../../result/link.ts';
import { toWorld } from '../../scene/packed/index.ts';
import type { FrequencyGrid, Spectrum } from '../../signal/grid.ts';
import { StagedKernels } from './kernels.ts';
import type { Stage } from './records.ts';
import { blockFloats, blocksOf, type Tone } from './materials.ts';

/** Tones laid out in the kernels' memory. */
export interface Blocks {
  address: number;
  count: number;
}

/** A spectrum being summed in the kernels' memory. */
export interface SpectrumSum extends Blocks {
  grid: FrequencyGrid;
  sum: number;
}

/** Turns chains of planes into paths, one at a time, inside a worker. */
export class PathSolver extends StagedKernels {
  /** The straight-line distance, and the length of the path in hand. */
  straightM = 0;
  lengthM = 0;
  private readonly blockBytes: number;
  private readonly ports: number;

  constructor(memory: Kernels, stage: Stage, lowGhz: number) {
    super(memory, stage);
    this.blockBytes = 4 * blockFloats(stage.materials);
    this.ports = stage.ends.rx.polarization === 'both' ? 2 : 1;
    this.prepareToSolve(lowGhz);
    this.moveReceiver(stage.ends.rx.position);
  }

  moveReceiver(position: Vec3): void {
    const from = this.stage.ends.tx.position;
    this.call.setEnds(from[0], from[1], from[2], position[0], position[1], position[2]);
    this.straightM = distance(from, position);
  }

  /** Takes the listed chain at this address in hand, and tells whether it has a path. */
  find(chain: number): boolean {
    return (this.lengthM = this.call.findPath(chain)) > 0;
  }

  get excessNs(): number {
    // The straight path's two lengths can differ by a rounding.
    return Math.max(0, this.lengthM - this.straightM) / LIGHT_M_PER_NS;
  }

  blocks(tones: Tone[]): Blocks {
    return {
      address: this.memory.put(blocksOf(this.stage.materials, tones)),
      count: Math.ceil(tones.length / 4),
    };
  }

  /** The path's power, summed over weighted tones. */
  power({ address, count }: Blocks): number {
    return this.call.pathPower(address, count, this.blockBytes);
  }

  newSpectrum(grid: FrequencyGrid): SpectrumSum {
    const tones = Array.from({ length: grid.count }, (_, k) => ({
      frequencyGhz: grid.startGhz + k * grid.stepGhz,
      weight: 1,
    }));
    const blocks = this.blocks(tones);
    return { ...blocks, grid, sum: this.memory.zeros(32 * this.ports * blocks.count) };
  }

  addTo({ address, count, grid, sum }: SpectrumSum): void {
    const { excessNs } = this;
    this.call.addSpectrum(
      address,
      count,
      this.blockBytes,
      grid.startGhz * excessNs,
      grid.stepGhz * excessNs,
      sum,
    );
  }

  /** Gives the sum, once for each port, and clears it. */
  take({ count, grid, sum }: SpectrumSum): Spectrum[] {
    const rows = this.memory.view(Float32Array, sum, 8 * this.ports * count);
    const row = (index: number) => rows.slice(4 * count * index, 4 * count * index + grid.count);
    const spectra = Array.from({ length: this.ports }, (_, port) => ({
      real: row(2 * port),
      imaginary: row(2 * port + 1),
    }));
    rows.fill(0);
    return spectra;
  }

  /** The path in hand as users see it, with its amplitude at the first tone of `centre`. */
  describe(centre: Blocks, ends: [Vec3, Vec3]): Path {
    const { call, memory, lengthM } = this;
    const { geometry, materials } = this.stage;
    const { polarization } = this.stage.ends.rx;
    call.pathField(centre.address);
    const ports = memory.view(Float32Array, call.PORTS.value as number, 16);
    const amplitudeAt = (port: number): [number, number] => [ports[8 * port] + 0, ports[8 * port + 4] + 0];
    const shape = memory.view(Float64Array, call.SHAPE.value as number, 7);
    const places = memory.view(Float64Array, call.PLACES.value as number, 5 * call.pathEvents());
    const interactions: Interaction[] = [];
    for (let at = 0; at < places.length; at += 5) {
      interactions.push({
        type: places[at + 4] ? 'reflection' : 'transmission',
        point: toWorld(geometry, vectorAt(places, at)),
        object: geometry.facets.object[places[at + 3]],
        material: materials[geometry.facets.material[places[at + 3]]].name,
      });
    }
    const bounces = interactions.filter(({ type }) => type === 'reflection').map(({ point }) => point);
    return {
      kind: bounces.length === 0 ? 'direct' : 'specular',
      order: bounces.length,
      delayNs: lengthM / LIGHT_M_PER_NS,
      lengthM,
      amplitude: amplitudeAt(polarization === 'H' ? 1 : 0),
      ...(polarization === 'both' && { amplitudeH: amplitudeAt(1) }),
      points: [ends[0], ...bounces, ends[1]],
      interactions,
      departure: directionOf(vectorAt(shape, 1)),
      arrival: directionOf(scale(vectorAt(shape, 4), -1)),
    };
  }
}
