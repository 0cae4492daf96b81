import type { Vec3 } from '../math/vector.ts';
import type { BackendName, Settings } from '../settings/index.ts';
import type { LinkSignal } from '../signal/types.ts';

/** A direction in the scene's frame: azimuth from +x towards +y, elevation above the horizontal. */
export interface Direction {
  azimuthDeg: number;
  elevationDeg: number;
}

/** A place where a path meets a surface or an edge. */
export interface Interaction {
  type: 'reflection' | 'transmission' | 'diffraction';
  point: Vec3;
  /** The index in the scene's `objects`. */
  object: number;
  material: string;
}

export interface Path {
  kind: 'direct' | 'bridge' | 'specular' | 'diffracted' | 'diffuse' | 'ray';
  /** The number of reflections. */
  order: number;
  /** Absolute. */
  delayNs: number;
  lengthM: number;
  /** Real and imaginary parts. With a `both` receiver, this is for V. */
  amplitude: [number, number];
  amplitudeH?: [number, number];
  /** The transmitter, the bounces, the edges and the receiver. Empty for the statistical models. */
  points: Vec3[];
  interactions?: Interaction[];
  departure?: Direction;
  /** The direction that the wave comes from, seen from the receiver. */
  arrival?: Direction;
  /** With a velocity: the rate at which the path shortens, over the wavelength. */
  dopplerHz?: number;
}

export interface LinkResult extends LinkSignal {
  tx: string;
  rx: string;
  lineOfSight: boolean;
  /** The absolute delay at the profile's zero. */
  referenceNs: number;
  /** The first realization, by delay. */
  paths: Path[];
  /** The straight-line distance between the antennas, when there is a scene. */
  distanceM?: number;
  /** Physical model: `stats.totalPower` in dB, and its standard error. Null when nothing arrives. */
  pathGainDb?: number | null;
  pathGainErrorDb?: number | null;
  /** Physical model: the fractions of the power in the straight path, the other exact paths and the tail. */
  shares?: { direct: number; mirror: number; tail: number } | null;
  /** Physical model: the RMS relative standard error of the bins within 40 dB of the peak. */
  noiseDb?: number | null;
  /** Physical model: false when too few rays arrived for the standard errors to be trusted. */
  converged?: boolean;
  /** Physical model: the rays launched for the tail. */
  samples?: number;
  /** Bridge models: the candidates drawn, and the valid paths among them, over all realizations. */
  sampling?: { candidates: number; valid: number };
}

export interface Timing {
  /** The whole run, loading the scene aside. */
  computeMs: number;
  /** The parts of that spent on packing, uploading and compiling, and on reading back from a device. */
  setupMs: number;
  readbackMs: number;
  /** The time that the compute passes took on the device, where the adapter can measure it. */
  deviceMs?: number;
}

export interface Result {
  version: 1;
  /** The release of Bridgewave that made it. */
  bridgewave: string;
  /** The one that ran. */
  backend: BackendName;
  /** The device's name, when one was used. */
  adapter?: { name: string; software: boolean };
  settings: Settings;
  timing: Timing;
  warnings: string[];
  links: LinkResult[];
}

export interface Progress {
  /** From 0 to 1, over the whole run. */
  fraction: number;
  /** The index of the link in hand, and how many there are. */
  link: number;
  links: number;
  /** Makes that link's estimate so far, for the models that have one. Call it during the callback. */
  preview?: () => LinkResult;
}
