// The items that still need a path. The device keeps the list itself, so the host does not wait between tries.

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(6) var<uniform> effort: Effort;
@group(0) @binding(7) var<storage, read_write> queue: Queue;
// For `exact` a record for each thread, for `free` one for each item, and for `rejection` the survivors in no order.
@group(0) @binding(8) var<storage, read_write> drawn: array<u32>;
// For `exact`, by item.
@group(0) @binding(9) var<storage, read_write> settled: array<u32>;
@group(0) @binding(10) var<storage, read_write> waits: array<Wait>;

// Keeps each item's earliest valid attempt of the last dispatch, and queues the items that still have none.
@compute @workgroup_size(WORKGROUP_SIZE)
fn bridgeSettle(@builtin(global_invocation_id) id: vec3u) {
  let item = id.x;
  if (item >= effort.room) { return; }
  var wait = Wait(item, 0u);
  if (effort.isQueued != 0u) { wait = waits[item]; }
  if (wait.place == FOUND) { return; }
  if (wait.place < effort.slots) {
    for (var lane = 0u; lane < effort.lanes; lane++) {
      let at = (wait.place * effort.lanes + lane) * job.recordWords;
      if (readSurvivor(at).item == NO_ITEM) { continue; }
      for (var k = 0u; k < job.recordWords; k++) { settled[item * job.recordWords + k] = drawn[at + k]; }
      waits[item].place = FOUND;
      return;
    }
    wait.attempt += effort.lanes * effort.attemptsPerLane;
  }
  wait.place = atomicAdd(&queue.count, 1u);
  queue.pending[wait.place] = Pending(item, wait.attempt);
  waits[item] = wait;
}
