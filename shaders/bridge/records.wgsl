// The records that the host, the shaders and the CPU's kernels share. Their other layouts are made from these.

const FREE = 0u;
const REJECTION = 1u;
const EXACT = 2u;

const BROWNIAN = 0u;
const MULTIPLICATIVE = 1u;
const LANGEVIN = 2u;

// What is being drawn.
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
  // A Survivor's, and those of any Bounces after it.
  recordWords: u32,
}

struct Finish {
  gammaMean: f32,
  gammaSd: f32,
  capture: f32,
  transmittance: f32,
}

// A valid path. In realization 0 its Bounces follow it.
struct Survivor {
  // Counts on through a span's realizations.
  item: u32,
  attempt: u32,
  lengthM: f32,
  // What its surfaces leave.
  energy: f32,
}

struct Bounce {
  point: vec4f,
}

// The exact sampler's tables: this, a Patch for each node, a word for each pair, the Rows, and their Choices.
// Places in it count words.
struct Chain {
  @align(16) nodeCount: u32,
  pairs: u32,
  rows: u32,
}

const RECEIVER = 1u;
// A pair's word is its floor as a float, with these in the lowest bits: nothing is in the way; it may arrive on either side.
const CLEAR = 1u;
const EITHER_SIDE = 2u;
// In place of a material: a panel that is not alike all over, and a cluster of fragments.
const MIXED = -1;
const CLUSTER = -2;

struct Patch {
  corner: vec3f,
  // The greatest on it.
  capture: f32,
  first: vec3f,
  material: i32,
  second: vec3f,
  plane: u32,
  // The normal, and minus the offset.
  equation: vec4f,
  // A cluster's range of fragments, and of their weights.
  firstFragment: u32,
  endFragment: u32,
  weightBefore: u32,
  weight: u32,
}

// One for each layer, node and side.
struct Row {
  firstChoice: u32,
  choices: u32,
  // What it costs to arrive on this side, when the better side was bounded.
  cost: f32,
}

// A column of an alias table.
struct Choice {
  threshold: u32,
  // The node below the threshold, and the node above it, in 16 bits each.
  nodes: u32,
}

// A facet of a minor plane. One more at the end holds the whole weight.
struct Fragment {
  corner: vec3f,
  weightBefore: u32,
  first: vec3f,
  facet: u32,
  second: vec3f,
  // The most that u + v may be.
  limit: f32,
}

// One dispatch on a device: `slots` items, with `lanes` threads each.
struct Effort {
  slots: u32,
  lanes: u32,
  attemptsPerLane: u32,
  // The items are the first of those in the queue, or else those from `firstItem` on.
  isQueued: u32,
  firstItem: u32,
  // The records that there is room for.
  room: u32,
}

// An item that has no path yet, and the attempt to go on from.
struct Pending {
  item: u32,
  attempt: u32,
}

// An item's place in the queue, or FOUND.
struct Wait {
  place: u32,
  attempt: u32,
}

struct Queue {
  // For `rejection`, the survivors.
  count: atomic<u32>,
  pending: array<Pending>,
}

const FOUND = 0xffffffffu;
const NO_ITEM = 0xffffffffu;
const WORKGROUP_SIZE = 64u;
