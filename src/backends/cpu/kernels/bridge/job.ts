// What is being drawn: the twin of shaders/bridge/job.wgsl. src/models/bridge/job.ts lays it out.

export const MOST_POINTS = 32;

export const FREE = 0;
export const EXACT = 2;
export const BROWNIAN = 0;
export const MULTIPLICATIVE = 1;

const JOB = memory.data(96, 16);

/** Points have 1 in their fourth lane, so that a dot product with a plane is their height above it. */
export function transmitter(): v128 {
  return v128.load(JOB);
}

export function receiver(): v128 {
  return v128.load(JOB, 16);
}

export function drift(): v128 {
  return v128.load(JOB, 32);
}

export let sigma: f32 = 0;
export let tolerance: f32 = 0;
/** The tolerance times the greatest capture. */
export let reach: f32 = 0;
export let decay: f32 = 0;
export let spread: f32 = 0;
export let sampler = 0;
export let processKind = 0;
export let linkKey: u32 = 0;
export let order = 0;
export let perRealization: u32 = 0;
export let firstRealization: u32 = 0;
export let recordWords: u32 = 0;

export let chain: usize = 0;
export let fragments: usize = 0;
let materials: usize = 0;
let objects: usize = 0;

export function bridgeSetTables(materialsAt: usize, objectsAt: usize, fragmentsAt: usize): void {
  materials = materialsAt;
  objects = objectsAt;
  fragments = fragmentsAt;
}

export function bridgeSetJob(job: usize, chainAt: usize): void {
  memory.copy(JOB, job, 48);
  sigma = load<f32>(job, 48);
  tolerance = load<f32>(job, 52);
  reach = load<f32>(job, 56);
  decay = load<f32>(job, 60);
  spread = load<f32>(job, 64);
  sampler = load<i32>(job, 68);
  processKind = load<i32>(job, 72);
  linkKey = load<u32>(job, 76);
  order = load<i32>(job, 80);
  perRealization = load<u32>(job, 84);
  firstRealization = load<u32>(job, 88);
  recordWords = load<u32>(job, 92);
  chain = chainAt;
}

export function gammaMeanOf(material: i32): f32 {
  return load<f32>(materials + 16 * material);
}

export function gammaSdOf(material: i32): f32 {
  return load<f32>(materials + 16 * material, 4);
}

export function captureOf(material: i32): f32 {
  return load<f32>(materials + 16 * material, 8);
}

export function transmittanceOf(material: i32): f32 {
  return load<f32>(materials + 16 * material, 12);
}

/** Only for a scene with a surface that lets pulses through. */
export function objectOf(facet: i32): u32 {
  return load<u32>(objects + 4 * facet);
}
