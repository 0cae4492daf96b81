// R and T by angle, which rays look up. A row is TE and then TM, each real and imaginary.

const ANGLES = 256u;
// Two rows an angle, and one for the means.
const TABLE_ROWS = 2u * ANGLES + 1u;

fn tableStart(table: u32, wall: u32, isBack: bool) -> u32 {
  return (2u * (table * job.wallCount + wall) + u32(isBack)) * TABLE_ROWS;
}

fn rowOf(pair: Coefficients, lane: u32) -> vec4f {
  let row = vec4f(pair.te.re[lane], pair.te.im[lane], pair.tm.re[lane], pair.tm.im[lane]);
  // Amplitudes this small would turn into subnormal powers, which are slow.
  return select(row, vec4f(0.0), abs(row) < vec4f(1e-9));
}

// A thread for each side of each wall, in each block of tones. A block's four tones are one frequency here.
@compute @workgroup_size(64) fn tabulate(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= 2u * job.blockCount * job.wallCount) { return; }
  let table = id.x / (2u * job.wallCount);
  let wall = id.x / 2u % job.wallCount;
  let isBack = id.x % 2u == 1u;
  if (isBack && walls[wall].layerCount == 1u) { return; }
  let start = tableStart(table, wall, isBack);
  // The shares of a wave from all directions that the wall reflects, and passes.
  var means = vec4f(0.0);
  for (var part = 0u; part < 2u; part++) {
    for (var angle = 0u; angle < ANGLES; angle += 4u) {
      let cosine = (f32(angle) + vec4f(0.5, 1.5, 2.5, 3.5)) / f32(ANGLES);
      wallCoefficients(walls[wall], isBack, table, cosine, part == 0u, 1.0);
      var pair = reflection;
      if (part == 1u) { pair = transmission; }
      let mean = dot(cosine, squaredSize(pair.te) + squaredSize(pair.tm)) / f32(ANGLES);
      means += select(vec4f(0.0, mean, 0.0, 0.0), vec4f(mean, 0.0, 0.0, 0.0), part == 0u);
      for (var lane = 0u; lane < 4u; lane++) { tables[start + 2u * (angle + lane) + part] = rowOf(pair, lane); }
    }
  }
  tables[start + 2u * ANGLES] = means;
}
