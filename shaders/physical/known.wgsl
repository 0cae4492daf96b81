// Keys for chains of mirrors, and a set of them. The twin of kernels/physical/known.ts, which explains them.

@group(0) @binding(7) var<storage, read> known: array<u32>;

fn axesOf(normal: vec3f) -> vec3<bool> {
  let turned = vec3f(job.axisCosine * normal.xy + job.axisSine * vec2f(normal.y, -normal.x), normal.z);
  return abs(turned) > vec3f(1e-4);
}

fn chainKey(hashes: vec3u) -> u32 {
  return dot(hashes, vec3u(0x2c1b3c6du, 0x297a2d39u, 0x1b873593u));
}

fn extendHashes(hashes: vec3u, axes: vec3<bool>, plane: u32) -> vec3u {
  return select(hashes, vec3u(combine(chainKey(select(vec3u(0u), hashes, axes)), plane)), axes);
}

fn isKnown(key: u32) -> bool {
  var index = key & job.knownMask;
  while (known[index] != 0u && known[index] != key) { index = (index + 1u) & job.knownMask; }
  return known[index] != 0u;
}
