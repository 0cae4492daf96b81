// The packed scene in memory. src/scene/packed describes the layouts.
import { vec3 } from './vector';

export const NODE_BYTES: usize = 128;
export const PACKET_BYTES: usize = 256;
export const FACET_BYTES: usize = 80;
export const PLANE_BYTES: usize = 32;

export let nodes: usize = 0;
export let packets: usize = 0;
export let facetShapes: usize = 0;
export let planeEquations: usize = 0;
export let skin: f32 = 0;

export function setGeometry(
  nodesAt: usize,
  packetsAt: usize,
  shapesAt: usize,
  equationsAt: usize,
  skinM: f32,
): void {
  nodes = nodesAt;
  packets = packetsAt;
  facetShapes = shapesAt;
  planeEquations = equationsAt;
  skin = skinM;
}

// A slot is the address of one facet's lane in a packet. It is never 0.

export function normalOf(slot: usize): v128 {
  return vec3(load<f32>(slot), load<f32>(slot, 16), load<f32>(slot, 32));
}

export function facetOf(slot: usize): i32 {
  return load<i32>(slot, 208);
}

export function planeOf(slot: usize): i32 {
  return load<i32>(slot, 224);
}

export function materialOf(slot: usize): i32 {
  return load<i32>(slot, 240) & 0xfff;
}

export function wallOf(slot: usize): i32 {
  return (load<i32>(slot, 240) >> 12) & 0xfff;
}

/** Whether the facet is a face of a solid, and not a sheet. */
export function isSolid(slot: usize): bool {
  return (load<i32>(slot, 240) & (1 << 24)) != 0;
}

/** The normal on the side that the facet is wound anticlockwise from: out of a solid. */
export function outwardOf(slot: usize): v128 {
  return v128.xor(normalOf(slot), i32x4.splat((load<i32>(slot, 240) >> 25) << 31));
}

/** The plane is the points p with `normalOf · p = offsetOf`. */
export function offsetOf(slot: usize): f32 {
  return load<f32>(slot, 48);
}
