import { packRecords, type RecordOf } from '../../backends/records.ts';
import { InputError } from '../../core/errors.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { subtract, type Vec3 } from '../../math/vector.ts';
import { packedGeometry, toLocal, type Geometry } from '../../scene/packed/index.ts';
import type { Antenna } from '../../scene/types.ts';
import type { Run } from '../types.ts';
import { Band } from './band.ts';
import { type Job, MOST_VOLUMES, Volume } from './layouts.ts';
import { shapesOf, type Shapes } from './shapes/index.ts';
import { MOST_EDGES } from './shapes/edges.ts';
import { clutterVolumes, columnVolume, personVolume } from './volumes.ts';
import { opacityOf, stacksOf, validityWarning, wallRecords, type Stack } from './walls.ts';

export type JobRecord = RecordOf<typeof Job>;

/** A scene's materials and contents, under one run's settings. */
export interface Contents {
  stacks: Stack[];
  /** `Wall` and `Volume` records. */
  walls: Uint8Array;
  volumes: Uint8Array;
  /** What every kernel is told. */
  job: JobRecord;
  /** The surfaces reach this far from the geometry's origin, along each axis. */
  halfSize: Vec3;
  /** Whether anything sends power out diffusely. */
  scatters: boolean;
}

/** What all the solver's stages are given. A worker keeps each part for as long as it stays the same. */
export type World = { geometry: Geometry; shapes: Shapes; contents: Contents };

const LEAST_FREE_PATH_M = 0.05;
/** For a scene that is flat or empty. */
const OPEN_FREE_PATH_M = 2.5;

function contentsOf({ scene, settings, warn }: Run, geometry: Geometry, shapes: Shapes): Contents {
  const band = new Band(settings);
  const hasWaves = settings.diffraction === 'on';
  const stacks = stacksOf(geometry, scene.materials);
  const given = [
    ...(scene.clutter ?? []).flatMap((clutter) => clutterVolumes(clutter, geometry.origin)),
    ...(scene.people ?? []).map((person) => personVolume(person, geometry.origin)),
  ];
  const columns = shapes.columns.filter(({ wall }) => opacityOf(stacks[wall], band.lowGhz) > 0);
  const volumes = [...given, ...columns.map(columnVolume)];
  if (volumes.length > MOST_VOLUMES) {
    throw new InputError(
      'objects',
      `the clutter, people and round columns make ${volumes.length} pieces, and the limit is ${MOST_VOLUMES}. An outline of four corners is one piece; join neighbouring racks into one.`,
    );
  }
  const validity = validityWarning(scene.materials, band.lowGhz, band.highGhz);
  if (validity) warn(validity);
  if (shapes.leftOut > 0)
    warn(`Only the ${MOST_EDGES} longest edges diffract, and ${shapes.leftOut} more do not.`);

  const isSlow = hasWaves && (band.pulse !== null || settings.channel !== undefined);
  const isRough = ({ material }: Stack) => material.scattering > 0 || Boolean(material.backscatter);
  return {
    stacks,
    walls: wallRecords(stacks, band.lowGhz, band.centreGhz),
    volumes: packRecords(Volume, volumes),
    job: {
      wallCount: stacks.length,
      layerCount: stacks.reduce((count, { slabs }) => count + slabs.length, 0),
      volumeCount: volumes.length,
      hasWaves: Number(hasWaves),
      slowness: Number(isSlow),
      wavelength: LIGHT_M_PER_NS / band.centreGhz,
      centreGhz: band.centreGhz,
      skin: geometry.skin,
      maxOrder: settings.maxOrder,
      span: settings.maxDelayNs * LIGHT_M_PER_NS,
      binWidth: band.pulse ? 0 : settings.binNs * LIGHT_M_PER_NS,
    },
    halfSize: subtract(scene.surfaces.max, geometry.origin),
    scatters:
      given.length > 0 || (settings.maxOrder > 0 && stacks.length > 0 && (hasWaves || stacks.some(isRough))),
  };
}

const worlds = new WeakMap<Run, World>();

export function worldOf(run: Run): World {
  const known = worlds.get(run);
  if (known) return known;
  const began = performance.now();
  const geometry = packedGeometry(run.scene.surfaces);
  const shapes = shapesOf(run.scene.surfaces, run.settings.diffraction === 'on');
  const world = { geometry, shapes, contents: contentsOf(run, geometry, shapes) };
  run.timing.setupMs += performance.now() - began;
  worlds.set(run, world);
  return world;
}

/**
 * The mean distance between surfaces, 4V/S, in the box round them and some points. It sets the sizes of the tail's
 * estimators.
 */
export function freePathOf({ geometry, contents }: World, points: Vec3[] = []): number {
  const volume = contents.halfSize.reduce((product, half, axis) => {
    const places = points.map((point) => point[axis]);
    return product * (Math.max(half, ...places) - Math.min(-half, ...places));
  }, 1);
  const freePath = (4 * volume) / geometry.area;
  return freePath > 0 && freePath < Infinity ? Math.max(LEAST_FREE_PATH_M, freePath) : OPEN_FREE_PATH_M;
}

/** The antenna with its position about the geometry's origin. */
export const inWorld = ({ geometry }: World, antenna: Antenna): Antenna => ({
  ...antenna,
  position: toLocal(geometry, antenna.position),
});
