// What a workgroup shares. Sums are taken in a fixed order, so a result is the same from run to run.

@group(0) @binding(0) var<uniform> wave: Wave;
@group(0) @binding(1) var<storage, read_write> echoes: array<Echo>;
@group(0) @binding(2) var<storage, read_write> summaries: array<Summary>;
@group(0) @binding(3) var<storage, read_write> profiles: array<f32>;

var<workgroup> parts: array<vec4f, TEAM>;
var<workgroup> whole: vec4f;

// The sum of every thread's part. All of them have to call it.
fn teamSum(lane: u32, part: vec4f) -> vec4f {
  parts[lane] = part;
  workgroupBarrier();
  if (lane == 0u) {
    var sum = vec4f(0.0);
    for (var i = 0u; i < TEAM; i++) { sum += parts[i]; }
    whole = sum;
  }
  return workgroupUniformLoad(&whole);
}

// The first of the threads' parts whose x is greatest.
fn teamBest(lane: u32, part: vec4f) -> vec4f {
  parts[lane] = part;
  workgroupBarrier();
  if (lane == 0u) {
    var best = part;
    for (var i = 1u; i < TEAM; i++) { best = select(best, parts[i], parts[i].x > best.x); }
    whole = best;
  }
  return workgroupUniformLoad(&whole);
}

struct Phasors {
  real: vec4f,
  imaginary: vec4f,
}

// exp(j2π·cycles), by the series of the half angle. The built-in sin and cos may be out by 2^-11.
fn phasors(cycles: vec4f) -> Phasors {
  let x = 3.141592653589793 * (cycles - round(cycles));
  var sine = vec4f(1.0);
  var cosine = vec4f(1.0);
  for (var n = 12.0; n > 0.0; n -= 2.0) {
    sine = 1.0 - sine * x * x / (n * (n + 1.0));
    cosine = 1.0 - cosine * x * x / (n * (n - 1.0));
  }
  sine *= x;
  return Phasors(cosine * cosine - sine * sine, 2.0 * sine * cosine);
}

fn logarithm(x: f32) -> f32 {
  return logarithms(vec4f(x)).x;
}
