// Long mirror paths that no search has solved. The twin of kernels/physical/sphere.ts.

@group(0) @binding(7) var<storage, read> known: array<u32>;

fn isKnown(chain: u32) -> bool {
  var index = chain & job.knownMask;
  while (known[index] != 0u && known[index] != chain) { index = (index + 1u) & job.knownMask; }
  return known[index] != 0u;
}

fn catchMirror(span: f32, volume: f32) {
  let receiver = job.receiver;
  let toReceiver = receiver.position - ray.position;
  let along = dot(toReceiver, ray.direction);
  let aside = toReceiver - along * ray.direction;
  let missed = dot(aside, aside);
  if (missed >= job.sphereRadius * job.sphereRadius) { return; }
  let halfChord = sqrt(job.sphereRadius * job.sphereRadius - missed);
  let enter = max(0.0, along - halfChord);
  let leave = min(span, along + halfChord);
  if (leave <= enter || isKnown(ray.chain)) { return; }
  let middle = ray.position + ray.direction * (enter + leave) / 2.0;
  if (findCrossings(middle, receiver.position, scene.skin / 2.0) > 0u) { return; }

  let parts = coherency(rebase(ray.field, ray.basis, ray.direction, across(receiver.zAxis, ray.direction)));
  let ports = vec2f(f32(receiver.polarization != 0u), f32(receiver.polarization != POLARIZATION_H));
  let weight = gain(receiver, -ray.direction) * (leave - enter) / (4.0 * PI * volume);
  let unfolded = ray.travelled + along;
  deposit(sqrt(unfolded * unfolded + missed), dot(parts.xy, ports) * weight);
}
