// The uniform theory of diffraction at a wedge (eq. 6). Each of its four terms is weighed by the jump that it heals,
// taken at an angle that is right on that term's boundary and the same for both ways along the path.

// A wave that runs along a face is taken this far off it at the most, in radians.
const MOST_LIFT = 0.5;

// The lanes are the terms of the two shadow boundaries, and of the reflections from the first face and the last.
struct Bend {
  // Each term is weight · knifeEdge(ν), with ν = √(zone/λ).
  weights: vec4f,
  zones: vec4f,
}

var<private> bends: array<Bend, 2>;

// Takes the field's basis about a hit's axis, and returns it.
fn turnAt(index: u32, basis: vec3f) -> vec3f {
  let direction = hits[index].direction;
  let other = across(hits[index].axis, direction);
  let cosine = dot(basis, other);
  let sine = dot(cross(basis, direction), other);
  // What is left of a right angle by rounding would give crossed antennas a path.
  hits[index].cosine = select(cosine, 0.0, abs(cosine) < 1e-6);
  hits[index].sine = select(sine, 0.0, abs(sine) < 1e-6);
  return other;
}

fn faceAt(index: u32, kind: u32, face: Face, direction: vec3f, basis: vec3f) -> vec3f {
  hits[index] = Hit(vec3f(0.0), kind, direction, 0u, face.normal, face.plane, face.wall, face.isBack, 1.0, 0.0);
  if (kind == SKIPPED) { return basis; }
  return turnAt(index, basis);
}

fn backToEdge(index: u32, edge: Edge, direction: vec3f, basis: vec3f) {
  hits[index] = Hit(vec3f(0.0), TURN, direction, 0u, edge.axis, 0u, 0u, 0u, 1.0, 0.0);
  turnAt(index, basis);
}

// The direction of a wave that comes to the edge from this angle round it, with this part along it.
fn comingFrom(edge: Edge, angle: f32, rise: f32) -> vec3f {
  let turned = circle(angle / (2.0 * PI));
  let outward = turned.x * cross(edge.first.normal, edge.axis) + turned.y * edge.first.normal;
  return rise * edge.axis - sqrt(max(1.0 - rise * rise, 1e-8)) * outward;
}

fn angleRound(edge: Edge, direction: vec3f) -> f32 {
  let angle = angleOf(dot(direction, edge.first.normal), dot(direction, cross(edge.first.normal, edge.axis)));
  // Rounding can put a direction along a face just inside the wedge.
  return select(min(angle, edge.n * PI), 0.0, angle > (1.0 + 0.5 * edge.n) * PI);
}

fn reflectAt(index: u32, edge: Edge, face: Face, angle: f32, rise: f32) {
  let direction = comingFrom(edge, angle, rise);
  let basis = faceAt(index, REFLECT, face, direction, across(edge.axis, direction));
  backToEdge(index + 1u, edge, mirrored(direction, face.normal, vec3f(0.0)), basis);
}

fn passKind(edge: Edge, face: Face) -> u32 {
  return select(PASS, ENTER, face.isSolid != 0u && edge.n < 1.999);
}

// Prepares edge `number` of a path. `before` and `after` are the lengths to the next edge or antenna, and the lifts
// take a wave off a face that it runs along. `size` is the path's spreading over that of a straight one.
fn prepareBend(number: u32, edge: Edge, incoming: vec3f, outgoing: vec3f, before: f32, after: f32, lifts: vec3f, size: f32) {
  let whole = edge.n * PI;
  let source = clamp(angleRound(edge, -incoming), lifts.x, whole - lifts.x);
  let observer = clamp(angleRound(edge, outgoing), lifts.y, whole - lifts.y);
  let rise = dot(incoming, edge.axis);
  let slant = sqrt(max(1.0 - rise * rise, 1e-8));
  let apart = observer - source;
  let together = observer + source;

  let angles = PI + vec4f(apart, -apart, -together, together);
  // From each term's boundary, and positive on its lit side.
  let past = angles - 2.0 * whole * round(angles / (2.0 * whole));
  let margin = 0.03 * job.skin / min(before, after);
  // A path that touches an edge is blocked by it, and a bounce on a mirror's edge counts.
  let isLit = past > vec4f(margin, margin, -margin, -margin);
  let away = max(abs(past), vec4f(1e-4));
  let half = abs(sinTurns(away / (4.0 * PI)));
  let ratio = phasor(away / (4.0 * whole));
  let reach = before * after * slant * slant / (before + after);
  let weights = -ratio.re / ratio.im * half * (size * sqrt(reach) / (edge.n * slant));
  bends[number] = Bend(select(-weights, weights, isLit), 8.0 * reach * half * half);

  let first = MOST_HITS + number * HITS_PER_EDGE;
  let through = comingFrom(edge, 0.5 * together - select(-0.5, 0.5, apart > 0.0) * PI, rise);
  var basis = across(edge.axis, through);
  if (apart > 0.0) {
    basis = faceAt(first, passKind(edge, edge.first), edge.first, through, basis);
    basis = faceAt(first + 1u, select(SKIPPED, passKind(edge, edge.last), edge.n < 1.999), edge.last, through, basis);
  } else {
    basis = faceAt(first, select(SKIPPED, passKind(edge, edge.last), edge.n < 1.999), edge.last, through, basis);
    basis = faceAt(first + 1u, passKind(edge, edge.first), edge.first, through, basis);
  }
  backToEdge(first + 2u, edge, through, basis);
  reflectAt(first + 3u, edge, edge.first, 0.5 * (PI - apart), rise);
  reflectAt(first + 5u, edge, edge.last, whole - 0.5 * (PI + apart), rise);
}

fn bendTerm(number: u32, term: u32, perWavelength: vec4f) -> Complex {
  return scaled(knifeEdge(sqrt(bends[number].zones[term] * perWavelength)), vec4f(bends[number].weights[term]));
}
