// Fresnel's integrals over rectangles: what a small mirror returns, a short edge diffracts, and a body lets by.

const MOST_APERTURES = 8u;
const SMALL_MIRROR = 0u;
const SHORT_EDGE = 1u;
const SCREEN = 2u;
// The most that creeping round a body costs beyond a knife edge, in nepers: 12 dB.
const MOST_CREEP = 1.38;
// An edge's wave has faded by this many wavelengths of detour. It would arrive later than the path that carries it.
const FADED_WAVELENGTHS = 40.0;

struct Aperture {
  // By way of each side: the low and the high along one axis, then along the other. A side below the ray is negative.
  detours: vec4f,
  // What each side's wave is multiplied by.
  keep: vec4f,
  kind: u32,
}

var<private> apertures: array<Aperture, MOST_APERTURES>;
var<private> apertureCount: u32;

// A knife edge's field at ν ≥ 0 into its shadow, without the phase of the detour: ½ at ν = 0. The auxiliary functions
// f and g of the Fresnel integrals are rational fits with the right limits, good to 0.4%.
fn knifeEdge(nu: vec4f) -> Complex {
  let f = (1.0 + nu * (1.010843 + nu * 0.747229)) / (2.0 + nu * (2.227284 + nu * (3.288357 + nu * (0.747229 * PI))));
  let g = (1.0 + nu * 1.967961) / (2.0 + nu * (7.702041 + nu * (15.575829 + nu * (3.527372 + nu * (1.967961 * PI * PI)))));
  return Complex(0.5 * (g + f), 0.5 * (g - f));
}

// The share of a wave that passes above a side.
fn shareAbove(detour: f32, keep: f32, perWavelength: vec4f) -> Complex {
  let turns = abs(detour) * perWavelength;
  let fade = max(vec4f(0.0), 1.0 - turns * turns / (FADED_WAVELENGTHS * FADED_WAVELENGTHS));
  let wave = scaled(product(knifeEdge(2.0 * sqrt(turns)), phasor(-turns)), keep * fade * fade);
  if (detour >= 0.0) { return wave; }
  return minus(realLanes(vec4f(1.0)), wave);
}

fn apertureFactor(index: u32, perWavelength: vec4f) -> Complex {
  let kind = apertures[index].kind;
  var factor = realLanes(vec4f(1.0));
  var last = factor;
  for (var side = 0u; side < select(4u, 2u, kind == SHORT_EDGE); side++) {
    let above = shareAbove(apertures[index].detours[side], apertures[index].keep[side], perWavelength);
    if (side % 2u == 1u) { factor = product(factor, minus(last, above)); }
    last = above;
  }
  if (kind == SCREEN) { return minus(realLanes(vec4f(1.0)), factor); }
  return factor;
}

// The detours by way of points this far to the side of a ray, which has these lengths before and after them.
fn detoursBy(offsets: vec4f, before: f32, after: f32) -> vec4f {
  let squares = offsets * offsets;
  let size = squares / (sqrt(squares + before * before) + before + 1e-9) + squares / (sqrt(squares + after * after) + after + 1e-9);
  return select(size, -size, offsets < vec4f(0.0));
}

fn addAperture(kind: u32, detours: vec4f, keep: vec4f) {
  if (apertureCount == MOST_APERTURES) { return; }
  apertures[apertureCount] = Aperture(detours, keep, kind);
  apertureCount++;
}

// Physical optics (eq. 7).
fn addSmallMirror(mirror: Mirror, point: vec3f, direction: vec3f, before: f32, after: f32) {
  // Of a plane with many small patches we know only their size.
  let offset = select(mirror.centre - point, vec3f(0.0), (mirror.flags & SCATTERED) != 0u);
  let u = dot(offset, mirror.u);
  let v = dot(offset, mirror.v);
  let slants = vec4f(dot(direction, mirror.u), dot(direction, mirror.v), 0.0, 0.0).xxyy;
  let sides = vec4f(u - mirror.sizeU, u + mirror.sizeU, v - mirror.sizeV, v + mirror.sizeV);
  addAperture(SMALL_MIRROR, detoursBy(sides * sqrt(max(1.0 - slants * slants, vec4f(0.0))), before, after), vec4f(1.0));
}

// An edge no longer than a Fresnel zone or two diffracts less. With half of each end's wave, the four edges of a
// rectangle add up to physical optics.
fn addShortEdge(edge: Edge, point: vec3f, slant: f32, before: f32, after: f32) {
  let zone = sqrt(0.5 * job.wavelength * before * after / (before + after));
  let keep = 0.5 * clamp(2.5 - 0.5 * edge.length * slant / zone, 0.0, 1.0);
  let place = dot(point - edge.start, edge.axis);
  let sides = vec4f(min(-place, -1e-6), max(edge.length - place, 0.0), 0.0, 0.0) * slant;
  if (keep > 0.0) { addAperture(SHORT_EDGE, detoursBy(sides, before, after), vec4f(keep)); }
}

// A body beside a hop, as an upright screen whose sides' waves creep (eq. 8). `before` and `after` are the path's
// lengths beyond the hop's ends. Returns whether the hop goes through the body.
fn addBody(body: Volume, start: vec3f, direction: vec3f, span: f32, before: f32, after: f32) -> bool {
  let level = direction * vec3f(1.0, 1.0, 0.0);
  let flat = dot(level, level);
  let toAxis = body.foot - start;
  let nearest = dot(toAxis, level) / max(flat, 1e-9);
  if (nearest <= 0.0 || nearest >= span) { return false; }
  let aside = (toAxis.x * direction.y - toAxis.y * direction.x) / sqrt(flat);
  let height = start.z + nearest * direction.z;
  if (height < body.foot.z) { return false; }
  let toTop = (body.top - height) * sqrt(flat);
  let near = before + nearest;
  let far = after + span - nearest;
  let sides = vec4f(aside - body.radius, aside + body.radius, -1e3, toTop);
  let detours = detoursBy(sides, near, far);
  let faded = FADED_WAVELENGTHS * job.wavelength;
  if (detours.x > faded || min(detours.y, detours.w) < -faded) { return false; }
  let hidden = max(sides * vec4f(-1.0, 1.0, 0.0, 1.0), vec4f(0.0));
  let bend = hidden / sqrt(hidden * hidden + near * near) + hidden / sqrt(hidden * hidden + far * far);
  let creep = 1.44 * pow(PI * body.radius / job.wavelength, 1.0 / 3.0) * bend;
  addAperture(SCREEN, detours, decay(min(creep, vec4f(MOST_CREEP))));
  return abs(aside) < body.radius && toTop > 0.0;
}
