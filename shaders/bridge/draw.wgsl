// Attempts at paths, and the survivors' records: the twin of kernels/bridge/draw.ts.

struct Survivors {
  count: atomic<u32>,
  // Records in no order. There is room for one from every thread.
  @align(16) records: array<vec4u>,
}

@group(0) @binding(6) var<storage, read> pending: array<u32>;
@group(0) @binding(7) var<storage, read_write> survivors: Survivors;

// Seeks an item's first valid attempt from `first` on, and adds its record.
fn bridgeSearch(item: u32, first: u32, attempts: u32) {
  let orderKey = combine(combine(job.linkKey, job.firstRealization + item / job.perRealization), job.order);
  let pathKey = combine(orderKey, item % job.perRealization);
  var attempt = first;
  var isValid = false;
  for (; attempt - first < attempts; attempt++) {
    openStream(combine(pathKey, attempt), orderKey + attempt * 0x9e3779b9u);
    beginPath();
    if (SAMPLER == EXACT) { isValid = proposeExact(); } else { isValid = proposeFree(); }
    if (isValid) { break; }
  }
  // After the loop, so that the threads of a group do this part together.
  if (!isValid) { return; }
  let at = atomicAdd(&survivors.count, 1u) * (job.recordWords / 4u);
  survivors.records[at] = vec4u(item, attempt, bitcast<u32>(pathLength()), bitcast<u32>(passedEnergy * reflection()));
  for (var j = 1u; j < job.recordWords / 4u; j++) { survivors.records[at + j] = bitcast<vec4u>(points[j]); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn bridgeDraw(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.items * job.lanes) { return; }
  let index = id.x / job.lanes;
  var item = job.firstItem + index;
  if (job.isListed != 0u) { item = pending[index]; }
  bridgeSearch(item, job.firstAttempt + (id.x % job.lanes) * job.attemptsPerLane, job.attemptsPerLane);
}
