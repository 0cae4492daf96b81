// What code made from WGSL calls. A three-vector's fourth lane may hold anything.
import { add, cross, dot, mul, scale, xOf } from './vector';

const LANES = memory.data(16, 16);

/** Unlike `min` and `max`, these spend nothing on NaN. */
export function least(a: f32, b: f32): f32 {
  return xOf(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)));
}

export function most(a: f32, b: f32): f32 {
  return xOf(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)));
}

export function dot3(a: v128, b: v128): f32 {
  const product = mul(a, b);
  const two = add(product, v128.shuffle<f32>(product, product, 1, 1, 1, 1));
  return xOf(add(two, v128.shuffle<f32>(product, product, 2, 2, 2, 2)));
}

export function dot4(a: v128, b: v128): f32 {
  return dot(a, b);
}

export function length3(a: v128): f32 {
  return sqrt<f32>(dot3(a, a));
}

export function length4(a: v128): f32 {
  return sqrt<f32>(dot(a, a));
}

export function normalize3(a: v128): v128 {
  return scale(a, 1 / length3(a));
}

export function cross3(a: v128, b: v128): v128 {
  return cross(a, b);
}

/** An integer left in the fourth lane would be a subnormal float, and those are slow. */
export function firstThree(a: v128): v128 {
  return v128.and(a, i32x4(-1, -1, -1, 0));
}

export function storeThree(address: usize, a: v128): void {
  v128.store(address, v128.shuffle<f32>(a, v128.load(address), 0, 1, 2, 7));
}

export function laneAt<T>(vector: v128, lane: u32): T {
  v128.store(LANES, vector);
  return load<T>((<usize>lane) << 2, LANES);
}

export function atomicLoad(address: usize): u32 {
  return load<u32>(address);
}

export function atomicStore(address: usize, value: u32): void {
  store<u32>(address, value);
}

export function atomicExchange(address: usize, value: u32): u32 {
  const old = load<u32>(address);
  store<u32>(address, value);
  return old;
}

export function atomicAdd(address: usize, value: u32): u32 {
  return atomicExchange(address, load<u32>(address) + value);
}

export function atomicMax(address: usize, value: u32): u32 {
  return atomicExchange(address, max(load<u32>(address), value));
}
