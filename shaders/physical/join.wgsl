// Joins a diffuse bounce straight to the receiver, through any walls. The twin of kernels/physical/join.ts.

const NEAR_CELLS = 4.0;

fn isJoined(glow: Glow) -> bool {
  return glow.order < job.joinOrder && distance(glow.position, job.receiver.position) > NEAR_CELLS * job.cellSize;
}

fn distanceTo(slot: u32) -> f32 {
  return -heights(slot >> 2u, ray.position)[slot & 3u] / dot(normalOf(slot), ray.direction);
}

fn join(glow: Glow) {
  let span = distance(glow.position, job.receiver.position);
  let direction = (glow.position - job.receiver.position) / span;
  let cosine = -dot(direction, glow.normal);
  if (cosine <= 0.0) { return; }
  let count = findCrossings(job.receiver.position, glow.position, scene.skin / 2.0);
  if (count == MOST_CROSSINGS) { return; }
  aim(job.receiver, direction);
  for (var left = count; left > 0u; left--) {
    var nearest = 0u;
    for (var i = 1u; i < left; i++) {
      if (distanceTo(crossings[i]) < distanceTo(crossings[nearest])) { nearest = i; }
    }
    ray.slot = crossings[nearest];
    crossings[nearest] = crossings[left - 1u];
    meet();
    if (ray.passed < 1e-20) { return; }
    applyCoefficients(ray.coefficients.transmission);
  }
  let spreading = cosine / (4.0 * PI * PI * span * span);
  deposit(glow.travelled + span, spreading * dot(glow.coherency, sensitivity(uprightCoherency())));
}
