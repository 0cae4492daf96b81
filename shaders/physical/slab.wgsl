// Reflection and transmission by a wall (docs/physical-model.md, eq. 2 to 4), for four frequencies or four angles.

struct Coefficients {
  te: Complex,
  tm: Complex,
}

// What `wallCoefficients` found. Transmission is less the air that the wall replaces.
var<private> reflection: Coefficients;
var<private> transmission: Coefficients;

// What a slab does to a wave on one crossing, whatever its polarization.
struct Inside {
  u: Complex,
  // Of exp(-jq): its size, and its phase in turns.
  size: vec4f,
  turns: vec4f,
  // exp(-2jq), and one less that.
  twice: Complex,
  echo: Complex,
}

var<private> inside: Inside;

fn enterSlab(layer: Layer, cosine: vec4f) {
  inside.u = squareRoot(Complex(layer.permittivity - 1.0 + cosine * cosine, -layer.loss));
  inside.size = decay(-2.0 * PI * layer.thickness * inside.u.im);
  inside.turns = -layer.thickness * inside.u.re;
  inside.twice = scaled(phasor(2.0 * inside.turns), inside.size * inside.size);
  // With no thickness this is exactly 0, whatever the rounding of the cosine.
  inside.echo = Complex(select(vec4f(0.0), 1.0 - inside.twice.re, layer.thickness > vec4f(0.0)), -inside.twice.im);
}

// R, or else T without its exp(-jq). `outside` is cos θ for TE, and η·cos θ for TM.
fn slab(outside: Complex, reflects: bool) -> Complex {
  // r = a - b and 1 - r² = 4ab, with a + b = 1. The product keeps its precision on metal, where r² is near 1.
  let perSum = inverseOf(plus(outside, inside.u));
  let a = product(outside, perSum);
  let b = product(inside.u, perSum);
  let rest = scaled(product(a, b), vec4f(4.0));
  let back = product(minus(a, b), inside.echo);
  let top = Complex(select(rest.re, back.re, reflects), select(rest.im, back.im, reflects));
  return product(top, inverseOf(plus(inside.echo, product(rest, inside.twice))));
}

fn slabPair(layer: Layer, cosine: vec4f, reflects: bool) -> Coefficients {
  return Coefficients(slab(realLanes(cosine), reflects), slab(Complex(layer.permittivity * cosine, -layer.loss * cosine), reflects));
}

struct Stacked {
  reflected: Complex,
  // What the stack's T is multiplied by, without the slab's exp(-jq).
  passed: Complex,
}

// Puts the slab in hand before a stack that reflects `behind`.
fn stackOn(r: Complex, t: Complex, behind: Complex) -> Stacked {
  let through = product(t, inverseOf(minus(realLanes(vec4f(1.0)), product(r, behind))));
  return Stacked(plus(r, product(product(product(through, t), inside.twice), behind)), through);
}

// Finds a wall's R, or the `part` of its T that is 1 or a half.
fn wallCoefficients(wall: Wall, isBack: bool, block: u32, cosine: vec4f, reflects: bool, part: f32) {
  let first = block * job.layerCount + wall.firstLayer;
  let isLone = wall.layerCount == 1u;
  var size = vec4f(1.0);
  var turns = vec4f(0.0);
  // From the far side to the near.
  for (var i = 0u; i < wall.layerCount; i++) {
    let layer = layers[first + select(wall.layerCount - 1u - i, i, isBack)];
    enterSlab(layer, cosine);
    size *= inside.size;
    turns += inside.turns + layer.thickness * cosine;
    // One place for the formulas keeps a shader small: R and then T, or the one that a lone slab needs.
    var r = reflection;
    var t = transmission;
    for (var which = u32(isLone && !reflects); which < 2u - u32(isLone && reflects); which++) {
      t = slabPair(layer, cosine, which == 0u);
      if (which == 0u) { r = t; }
    }
    if (i > 0u) {
      let te = stackOn(r.te, t.te, reflection.te);
      let tm = stackOn(r.tm, t.tm, reflection.tm);
      r = Coefficients(te.reflected, tm.reflected);
      t = Coefficients(product(transmission.te, te.passed), product(transmission.tm, tm.passed));
    }
    reflection = r;
    transmission = t;
  }
  if (reflects) { return; }
  if (part < 1.0) {
    // The delay's phase is halved by itself, so that the root has no jump across the band.
    transmission = Coefficients(squareRoot(transmission.te), squareRoot(transmission.tm));
    size = sqrt(size);
  }
  let once = scaled(phasor(part * turns), select(vec4f(0.0), size, size > vec4f(1e-12)));
  transmission = Coefficients(product(transmission.te, once), product(transmission.tm, once));
}

// The length that a wall adds to a path's delay.
fn lagOf(wall: u32, cosine: f32) -> f32 {
  return walls[wall].thickness * (sqrt(walls[wall].permittivity - 1.0 + cosine * cosine) - cosine);
}
