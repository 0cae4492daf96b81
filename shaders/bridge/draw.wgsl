// Attempts at paths, and the survivors' records: the twin of kernels/bridge/draw.ts.

// Seeks an item's first valid attempt from `first` on, and writes its record, by default in `place`.
fn bridgeSearch(item: u32, first: u32, attempts: u32, place: u32) {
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
  if (!isValid) {
    if (SAMPLER == EXACT) { writeSurvivor(place * job.recordWords, Survivor(NO_ITEM, 0u, 0.0, 0.0)); }
    return;
  }
  var at = place;
  if (SAMPLER == REJECTION) {
    at = atomicAdd(&queue.count, 1u);
    if (at >= effort.room) { return; }
  }
  at *= job.recordWords;
  writeSurvivor(at, Survivor(item, attempt, pathLength(), passedEnergy * reflection()));
  for (var j = 0u; j < job.order && job.recordWords > SURVIVOR_WORDS; j++) {
    writeBounce(at + SURVIVOR_WORDS + j * BOUNCE_WORDS, Bounce(points[j + 1u]));
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn bridgeDraw(@builtin(global_invocation_id) id: vec3u) {
  let slot = id.x / effort.lanes;
  if (slot >= effort.slots) { return; }
  var next = Pending(effort.firstItem + slot, 0u);
  if (effort.isQueued != 0u) {
    if (slot >= atomicLoad(&queue.count)) { return; }
    next = queue.pending[slot];
  }
  let first = next.attempt + (id.x % effort.lanes) * effort.attemptsPerLane;
  bridgeSearch(next.item, first, effort.attemptsPerLane, effort.firstItem + id.x);
}
