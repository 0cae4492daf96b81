// Joins a diffuse bounce straight to an antenna, through any walls. The twin of kernels/physical/join.ts.

const NEAR_CELLS = 4.0;

fn isNearerTransmitter(point: vec3f) -> bool {
  return distance(point, job.transmitter.position) < distance(point, job.receiver.position);
}

fn isJoined(glow: Glow) -> bool {
  let isFar = distance(glow.position, job.receiver.position) > NEAR_CELLS * job.cellSize;
  return glow.order < job.joinOrder && (glow.order == 0u || isFar);
}

fn distanceTo(slot: u32) -> f32 {
  return -heights(slot >> 2u, ray.position)[slot & 3u] / dot(normalOf(slot), ray.direction);
}

fn reach(antenna: Antenna, point: vec3f, normal: vec3f) -> f32 {
  let span = distance(point, antenna.position);
  let direction = (point - antenna.position) / max(span, 1e-9);
  let cosine = -dot(direction, normal);
  if (cosine <= 0.0) { return 0.0; }
  let count = findCrossings(antenna.position, point, scene.skin / 2.0);
  if (count == MOST_CROSSINGS) { return 0.0; }
  aim(antenna, direction);
  ray.travelled = span;
  for (var left = count; left > 0u; left--) {
    var nearest = 0u;
    for (var i = 1u; i < left; i++) {
      if (distanceTo(crossings[i]) < distanceTo(crossings[nearest])) { nearest = i; }
    }
    ray.slot = crossings[nearest];
    crossings[nearest] = crossings[left - 1u];
    meet();
    if (ray.passed < 1e-20) { return 0.0; }
    applyCoefficients(ray.coefficients.transmission);
  }
  return cosine / (4.0 * PI * PI * span * span);
}

fn joinToReceiver(glow: Glow) {
  if (!isJoined(glow) || (glow.order == 0u && !isNearerTransmitter(glow.position))) { return; }
  let spreading = reach(job.receiver, glow.position, glow.normal);
  if (spreading == 0.0) { return; }
  deposit(glow.travelled + ray.travelled, spreading * dot(glow.coherency, sensitivity(uprightCoherency())));
}

fn joinToTransmitter() {
  if (isNearerTransmitter(ray.position)) { return; }
  let weights = sensitivity(uprightCoherency()) * f32(job.emitted) / f32(job.gathered);
  let saved = ray;
  let spreading = reach(job.transmitter, saved.position, saved.normal);
  if (spreading > 0.0) {
    ray.slot = saved.slot;
    meet();
    let sent = diffusedCoherency(sheets[materialOf(saved.slot)]);
    deposit(saved.travelled + ray.travelled, spreading * dot(sent, weights));
  }
  ray = saved;
}
