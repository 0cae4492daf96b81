// The walk from the transmitter, one ray a thread. The twin of kernels/physical/emit.ts.

const CROWDED_CELLS = 6.0;

fn keepGlow(first: u32, made: u32, sheet: Sheet) -> bool {
  let crowding = ray.travelled / (CROWDED_CELLS * job.cellSize);
  let chance = min(1.0, crowding * crowding + 1e-3);
  if (chance < 1.0 && draw() > chance) { return false; }
  var place = made;
  if (made >= GLOWS_PER_RAY) { place = u32(draw() * f32(made + 1u)); }
  if (place >= GLOWS_PER_RAY) { return true; }
  let sent = diffusedCoherency(sheet) / chance;
  glows[first + place] = Glow(ray.position, ray.normal, sent, ray.travelled, ray.order, 0u, 0u);
  return true;
}

fn walk(first: u32) -> u32 {
  var made = 0u;
  for (var hop = 0; hop < MOST_STEPS && look() && arrive(); hop++) {
    let sheet = sheets[materialOf(ray.slot)];
    if (sheet.scattered * ray.reflected > 1e-24) { made += u32(keepGlow(first, made, sheet)); }
    let mayGoOn = f32(ray.order + 1u < job.maxOrder);
    let way = scatter(mayGoOn * (1.0 - sheet.scattered), mayGoOn * sheet.scattered, sheet.depolarization);
    if (way == ENDED) { break; }
  }
  return made;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn emit(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.emitted) { return; }
  let first = id.x * GLOWS_PER_RAY;
  launch(job.transmitter, combine(job.key, 1u), id.x, job.emitted);
  let made = walk(first);
  let kept = min(made, GLOWS_PER_RAY);
  for (var index = first; index < first + kept; index++) {
    glows[index].coherency *= f32(made) / f32(kept);
    fileGlow(index);
    joinToReceiver(glows[index]);
  }
}
