// The walk from the receiver, one ray a thread. The twin of kernels/physical/gather.ts.

fn isBeside(glow: Glow) -> bool {
  let apart = distance(glow.position, ray.position);
  if (apart > 5.0 * job.cellSize) { return false; }
  let lift = 0.5 * apart * distance(glow.normal, ray.normal);
  return findCrossings(ray.position + lift * ray.normal, glow.position + lift * glow.normal, scene.skin / 2.0) == 0u;
}

fn collect() {
  let cell = cellOf(ray.position, ray.normal);
  let weights = sensitivity(uprightCoherency()) * perCellArea / (PI * f32(job.gathered));
  for (var next = firstGlow(cell); next != 0u; next = glows[next - 1u].next) {
    if (glows[next - 1u].cell != cell) { continue; }
    let glow = glows[next - 1u];
    if (glow.order + ray.order >= job.maxOrder || (ray.order == 0u && isJoined(glow)) || !isBeside(glow)) { continue; }
    let detour = dot(glow.position - ray.position, ray.direction);
    deposit(glow.travelled + ray.travelled + detour, dot(glow.coherency, weights));
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.gathered) { return; }
  launch(job.receiver, combine(job.key, 2u), id.x, job.gathered);
  let volume = job.sphereVolume * f32(job.gathered) / f32(job.emitted);
  for (var hop = 0; hop < MOST_STEPS; hop++) {
    let hit = look();
    if (ray.order > job.exactOrder) { catchMirror(job.transmitter, volume); }
    if (!hit || !arrive()) { break; }
    let scattered = sheets[materialOf(ray.slot)].scattered;
    if (scattered > 0.0) { collect(); }
    if (scattered > 0.0 && ray.order == 0u) { joinToTransmitter(); }
    if (scatter(select(0.0, 1.0 - scattered, ray.order < job.maxOrder), 0.0, 0.0) == ENDED) { break; }
  }
}
