// What a pass of rays is given. The twin of shaders/physical/job.wgsl; src/models/physical/records.ts writes it.
import { add, splat } from '../vector';
import { Antenna } from './antenna';
import { COEFFICIENTS, slab } from './slab';

@unmanaged
export class Job {
  key: u32;
  /** The rays that leave the transmitter, and the receiver. */
  emitted: i32;
  gathered: i32;
  maxOrder: i32;
  /** Mirror paths up to this order are all known exactly. */
  exactOrder: i32;
  /** Diffuse bounces after fewer reflections than this are joined straight to the receiver. */
  joinOrder: i32;
  binCount: i32;
  /** One less than the sizes of the two hash tables. */
  knownMask: u32;
  cellMask: u32;
  binsPerMetre: f32;
  /** The longest path that the profile holds. */
  reach: f32;
  cellSize: f32;
  sphereRadius: f32;
  /** The part of the sphere that the transmitter sees, in cubic metres. */
  sphereVolume: f32;
  /** Rays weaker than this play Russian roulette. */
  faint: f32;
  /** From 0, for rays spread evenly, towards 1, for rays crowded about the horizontal. */
  levelling: f32;
  /** The heading of the building's first axis. */
  axisCosine: f32;
  axisSine: f32;
}

/** A material at the pass's frequency. */
@unmanaged
export class Sheet {
  permittivity: f32;
  loss: f32;
  /** In wavelengths. */
  thickness: f32;
  /** S². */
  scattered: f32;
  depolarization: f32;
}

const SHEET_BYTES: usize = 32;
const JOB_BYTES: usize = 80;
const ANTENNA_BYTES: usize = 80;
const RECORD = memory.data(80 + 2 * 80, 16);
/** R and T are looked up by the cosine of the angle, in this many steps. */
const ANGLES = 512;

export const job = changetype<Job>(RECORD);
export const transmitter = changetype<Antenna>(RECORD + JOB_BYTES);
export const receiver = changetype<Antenna>(RECORD + JOB_BYTES + ANTENNA_BYTES);

let sheets: usize = 0;
let tables: usize = 0;

export function sheetOf(material: i32): Sheet {
  return changetype<Sheet>(sheets + <usize>material * SHEET_BYTES);
}

/** The address of R, for TE and TM as a field is laid out, with T in the 16 bytes after it. */
export function coefficientsOf(material: i32, cosine: f32): usize {
  return tables + ((<usize>(material * ANGLES + min(<i32>(cosine * <f32>ANGLES), ANGLES - 1))) << 5);
}

export function setJob(address: usize): void {
  memory.copy(RECORD, address, JOB_BYTES + 2 * ANTENNA_BYTES);
}

export function tableBytes(materials: i32): i32 {
  return materials * ANGLES * 32;
}

/** Takes the materials, and tabulates their R and T in `space`. */
export function setSheets(address: usize, materials: i32, space: usize): void {
  sheets = address;
  tables = space;
  for (let material = 0; material < materials; material++) {
    const sheet = sheetOf(material);
    for (let angle = 0; angle < ANGLES; angle += 4) {
      const cosine = f32x4.div(add(splat(<f32>angle), f32x4(0.5, 1.5, 2.5, 3.5)), splat(<f32>ANGLES));
      for (let through: usize = 0; through < 2; through++) {
        slab(splat(sheet.permittivity), splat(sheet.loss), splat(sheet.thickness), cosine, through == 1);
        const out = space + ((<usize>(material * ANGLES + angle)) << 5) + 16 * through;
        for (let i: usize = 0; i < 16; i++) {
          // Amplitudes this small would turn into subnormal powers, which are slow.
          const value = load<f32>(4 * i, COEFFICIENTS);
          store<f32>(out + 32 * (i & 3) + 4 * (i >> 2), abs(value) < 1e-9 ? 0 : value);
        }
      }
    }
  }
}
