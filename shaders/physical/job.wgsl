// What a pass of rays is given. The twin of kernels/physical/job.ts, which explains the fields.

const PI = 3.14159265;
override WORKGROUP_SIZE = 64u;

struct Job {
  key: u32,
  emitted: u32,
  gathered: u32,
  maxOrder: u32,
  exactOrder: u32,
  joinOrder: u32,
  binCount: u32,
  knownMask: u32,
  cellMask: u32,
  binsPerMetre: f32,
  reach: f32,
  cellSize: f32,
  sphereRadius: f32,
  sphereVolume: f32,
  faint: f32,
  levelling: f32,
  axisCosine: f32,
  axisSine: f32,
  @align(16) transmitter: Antenna,
  receiver: Antenna,
}

struct Sheet {
  permittivity: f32,
  loss: f32,
  thickness: f32,
  scattered: f32,
  @size(16) depolarization: f32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> sheets: array<Sheet>;
