// The twin of shaders/physical/antenna.wgsl. src/models/physical/records.ts writes the record.
import { dot } from '../vector';

export const POLARIZATION_H = 1;
export const POLARIZATION_BOTH = 2;

@unmanaged
export class Antenna {
  position: v128;
  xAxis: v128;
  yAxis: v128;
  zAxis: v128;
  /** Where its gain table starts among the patterns, in floats. No rows means isotropic. */
  table: i32;
  rows: i32;
  columns: i32;
  polarization: i32;
}

let patterns: usize = 0;

export function setPatterns(address: usize): void {
  patterns = address;
}

function gainAt(antenna: Antenna, row: i32, column: i32): f32 {
  return load<f32>(
    patterns + ((<usize>(antenna.table + row * antenna.columns + (column % antenna.columns))) << 2),
  );
}

function tabledGain(antenna: Antenna, direction: v128): f32 {
  const x = dot(direction, antenna.xAxis);
  const y = dot(direction, antenna.yAxis);
  const theta = Mathf.atan2(sqrt<f32>(x * x + y * y), dot(direction, antenna.zAxis));
  const down: f32 = (theta / Mathf.PI) * <f32>(antenna.rows - 1);
  const round: f32 =
    antenna.columns > 1 ? (Mathf.atan2(y, x) / (2 * Mathf.PI) + 1) * <f32>antenna.columns : <f32>0;
  const row = min(<i32>down, antenna.rows - 2);
  const column = <i32>round;
  const right = round - <f32>column;
  const upper = gainAt(antenna, row, column) * (1 - right) + gainAt(antenna, row, column + 1) * right;
  const lower = gainAt(antenna, row + 1, column) * (1 - right) + gainAt(antenna, row + 1, column + 1) * right;
  return max<f32>(0, upper + (lower - upper) * (down - <f32>row));
}

/** The power gain towards a direction. */
export function gain(antenna: Antenna, direction: v128): f32 {
  return antenna.rows == 0 ? 1 : tabledGain(antenna, direction);
}
