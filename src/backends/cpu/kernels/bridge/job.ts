// What is being drawn: the twin of shaders/bridge/job.wgsl. records.wgsl there says what each field means.
import { Finish, Job } from './generated';

export const MOST_POINTS = 32;

const JOB = memory.data(<i32>Job.BYTES, 16);

export function transmitter(): v128 {
  return changetype<Job>(JOB).transmitter;
}

export function receiver(): v128 {
  return changetype<Job>(JOB).receiver;
}

export function drift(): v128 {
  return changetype<Job>(JOB).drift;
}

export let sigma: f32 = 0;
export let tolerance: f32 = 0;
export let reach: f32 = 0;
export let decay: f32 = 0;
export let spread: f32 = 0;
export let sampler: u32 = 0;
export let processKind: u32 = 0;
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

export function bridgeSetJob(jobAt: usize, chainAt: usize): void {
  memory.copy(JOB, jobAt, Job.BYTES);
  const job = changetype<Job>(JOB);
  sigma = job.sigma;
  tolerance = job.tolerance;
  reach = job.reach;
  decay = job.decay;
  spread = job.spread;
  sampler = job.samplerKind;
  processKind = job.processKind;
  linkKey = job.linkKey;
  order = job.order;
  perRealization = job.perRealization;
  firstRealization = job.firstRealization;
  recordWords = job.recordWords;
  chain = chainAt;
}

export function finishOf(material: i32): Finish {
  return changetype<Finish>(materials + Finish.BYTES * material);
}

/** Only for a scene with a surface that lets pulses through. */
export function objectOf(facet: i32): u32 {
  return load<u32>(objects + 4 * facet);
}
