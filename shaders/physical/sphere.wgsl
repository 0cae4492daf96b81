// Long mirror paths that no search has solved. The twin of kernels/physical/sphere.ts.

fn catchMirror(antenna: Antenna, volume: f32) {
  let toAntenna = antenna.position - ray.position;
  let along = dot(toAntenna, ray.direction);
  let aside = toAntenna - along * ray.direction;
  let missed = dot(aside, aside);
  if (missed >= job.sphereRadius * job.sphereRadius) { return; }
  let halfChord = sqrt(job.sphereRadius * job.sphereRadius - missed);
  let enter = max(0.0, along - halfChord);
  let leave = min(ray.span, along + halfChord);
  if (leave <= enter || isKnown(chainKey(ray.hashes))) { return; }
  let middle = ray.position + ray.direction * (enter + leave) / 2.0;
  if (findCrossings(middle, antenna.position, scene.skin / 2.0) > 0u) { return; }

  let parts = coherencyAbout(antenna.zAxis);
  let ports = vec2f(f32(antenna.polarization != 0u), f32(antenna.polarization != POLARIZATION_H));
  let weight = gain(antenna, -ray.direction) * (leave - enter) / (4.0 * PI * volume);
  let unfolded = ray.travelled + along;
  deposit(sqrt(unfolded * unfolded + missed), dot(parts.xy, ports) * weight);
}
