// The diffuse bounces of the transmitter's rays, filed by where they are. The twin of kernels/physical/glows.ts.

struct Glow {
  position: vec3f,
  normal: vec3f,
  coherency: vec4f,
  travelled: f32,
  order: u32,
  cell: u32,
  // One more than the index of the next glow in its bucket, or 0.
  next: u32,
}

const GLOWS_PER_RAY = 16u;
const CELL_DEPTH = 4.0;

@group(0) @binding(4) var<storage, read_write> glows: array<Glow>;
@group(0) @binding(5) var<storage, read_write> heads: array<atomic<u32>>;

var<private> perCellArea: f32;

fn cellOf(position: vec3f, normal: vec3f) -> u32 {
  let size = abs(normal);
  var place = position / job.cellSize;
  var facing = normal;
  var axis = 0u;
  if (size.y > size.x && size.y >= size.z) {
    place = place.yzx;
    facing = normal.yzx;
    axis = 2u;
  } else if (size.z > size.x) {
    place = place.zxy;
    facing = normal.zxy;
    axis = 4u;
  }
  place += vec3f(toUniform(combine(job.key, 11u)), toUniform(combine(job.key, 12u)), toUniform(combine(job.key, 13u)));
  let corner = floor(place.yz);
  let depth = floor((place.x - dot(corner + 0.5 - place.yz, facing.yz) / facing.x) / CELL_DEPTH);
  perCellArea = abs(facing.x) / (job.cellSize * job.cellSize);
  let layer = 8u * u32(i32(depth)) + axis + u32(facing.x < 0.0);
  return combine(u32(i32(corner.x)) * 0x10001u + layer * 0x9e3779b1u, u32(i32(corner.y)));
}

// The order of a bucket depends on the threads, but nothing depends on the order of a bucket.
fn fileGlow(index: u32) {
  let cell = cellOf(glows[index].position, glows[index].normal);
  glows[index].cell = cell;
  glows[index].next = atomicExchange(&heads[cell & job.cellMask], index + 1u);
}

fn firstGlow(cell: u32) -> u32 {
  return atomicLoad(&heads[cell & job.cellMask]);
}
