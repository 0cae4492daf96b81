// What is being drawn: the twin of kernels/bridge/job.ts. src/models/bridge/job.ts lays it out.
// The host declares MOST_POINTS and MOST_PASSES, since a simpler job needs fewer registers.
// MOST_PASSES is 1 where every surface is opaque.

const FREE = 0u;
const EXACT = 2u;
const BROWNIAN = 0u;
const MULTIPLICATIVE = 1u;

// Fixed for each pipeline, so that the other samplers' code is dropped.
override SAMPLER: u32;
override HAS_FRAGMENTS: bool;
override WORKGROUP_SIZE: u32;

struct Job {
  // Points have 1 in their fourth lane, so that a dot product with a plane is their height above it.
  transmitter: vec4f,
  receiver: vec4f,
  drift: vec4f,
  sigma: f32,
  tolerance: f32,
  // The tolerance times the greatest capture.
  reach: f32,
  decay: f32,
  spread: f32,
  samplerKind: u32,
  processKind: u32,
  linkKey: u32,
  order: u32,
  perRealization: u32,
  firstRealization: u32,
  recordWords: u32,
  // One dispatch: `items` of them, from `firstItem` on or else those in `pending`, with `lanes` threads each.
  firstItem: u32,
  items: u32,
  isListed: u32,
  lanes: u32,
  firstAttempt: u32,
  attemptsPerLane: u32,
}

struct Material {
  gammaMean: f32,
  gammaSd: f32,
  capture: f32,
  transmittance: f32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> materials: array<Material>;
// Each facet's object, in a scene with a surface that lets pulses through.
@group(0) @binding(3) var<storage, read> objects: array<u32>;
@group(0) @binding(4) var<storage, read> fragments: array<u32>;
@group(0) @binding(5) var<storage, read> chain: array<u32>;
