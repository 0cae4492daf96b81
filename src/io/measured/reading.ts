import { InputError } from '../../core/errors.ts';
import type { Warn } from '../../core/messages.ts';
import { TAP_NS } from '../../signal/channels.ts';
import type { Skipped } from './types.ts';

const VALUE_LABELS = {
  power: 'Linear power',
  db: 'Power in dB',
  amplitude: 'Amplitudes',
  complex: 'Real and imaginary parts by turns',
  halves: 'All real parts, then all imaginary parts',
};
const LAYOUT_LABELS = {
  rows: 'A frame on each row',
  columns: 'A frame in each column',
  links: 'A link in each column',
};
export const METRES_PER_RANGE_UNIT = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048 };

export type ValueKind = keyof typeof VALUE_LABELS;
export type Layout = keyof typeof LAYOUT_LABELS;
export type RangeUnit = keyof typeof METRES_PER_RANGE_UNIT;
export const VALUE_KINDS = Object.keys(VALUE_LABELS) as ValueKind[];
export const LAYOUTS = Object.keys(LAYOUT_LABELS) as Layout[];
export const RANGE_UNITS = Object.keys(METRES_PER_RANGE_UNIT) as RangeUnit[];

/** What a user can say of a file that does not say it itself. */
export interface ReadSettings {
  /** The S-parameter of a sweep, as [to, from]. [2, 1] by default. */
  ports?: number[];
  /** What the numbers are. */
  values?: ValueKind;
  /** Which way the frames run. */
  layout?: Layout;
  /** What holds the taps: a span of columns counted from 1, such as `3-42`, or a title or an array's name. */
  columns?: string;
  /** The taps in a frame, when frames follow one another with nothing between them. */
  taps?: number;
  /** The spacing of taps that have no delays. */
  stepNs?: number;
  /** The unit of ranges whose titles name none. */
  rangeUnit?: RangeUnit;
}

export interface Choice {
  label: string;
  settings: ReadSettings;
}

/** A file that could be read in several ways. Each of `choices` settles it. */
export class AmbiguityError extends InputError {
  readonly choices: Choice[];

  constructor(place: string, reason: string, choices: Choice[]) {
    super(place, reason);
    this.choices = choices;
  }
}

export const valueChoices = (kinds: ValueKind[]): Choice[] =>
  kinds.map((values) => ({ label: VALUE_LABELS[values], settings: { values } }));
export const layoutChoices = (layouts: Layout[]): Choice[] =>
  layouts.map((layout) => ({ label: LAYOUT_LABELS[layout], settings: { layout } }));

/** One file as it is being read. */
export interface Reading {
  fileName: string;
  /** The name of a link that has none of its own. */
  name: string;
  settings: ReadSettings;
  warn: Warn;
  /** Takes a clause that tells what was decided from the data, and why. */
  note(clause: string): void;
  skipped: Skipped[];
}

/** The spacing of taps that have no delays. */
export function tapStepNs({ settings, warn, fileName }: Reading): number {
  if (settings.stepNs === undefined) {
    warn(`${fileName}: has no delays, so its taps were taken as 1/998.4 MHz apart. --step-ns changes that.`);
  }
  return settings.stepNs ?? TAP_NS;
}
