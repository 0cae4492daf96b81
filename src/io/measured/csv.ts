import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { TAP_NS } from '../../signal/channels.ts';
import { readTable, type Row, type Table } from '../csv.ts';
import { quoted, type Warn } from '../../core/messages.ts';
import {
  type Column,
  columnsOf,
  HEADER_NAMES,
  nameOf,
  type Role,
  unitAmong,
  type ValueKind,
} from './columns.ts';
import { amplitudesOf, boundedNumber, powersOf, type Signal, signalsOf } from './signals.ts';
import { GHZ_PER_UNIT } from './touchstone-file.ts';
import { type Frame, type Measured, MEASURED_LIMITS, type Series } from './types.ts';

const NS_PER_UNIT: Record<string, number> = {
  ps: 1e-3,
  ns: 1,
  nsec: 1,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ms: 1e6,
  s: 1e9,
  sec: 1e9,
  seconds: 1e9,
};
const KIND_WORDS = {
  power: 'linear power',
  db: 'decibels',
  amplitude: 'amplitudes',
  complex: 'complex values',
};
/** A table with this many columns titled CIR0, CIR1 and so on has a frame on each row. */
const LEAST_WIDE_TAPS = 32;

export interface CsvOptions {
  /** The name of a series that has none of its own. */
  name: string;
  values?: ValueKind;
  stepNs?: number;
  warn: Warn;
}

/** Rows by the key that they give, in the order of first sight. */
function groupBy(rows: Row[], keyOf: (row: Row) => string): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

class Sheet {
  private readonly table: Table;
  private readonly columns: Column[];
  private readonly fileName: string;
  private readonly options: CsvOptions;

  constructor(content: Uint8Array | string, fileName: string, options: CsvOptions) {
    this.table = readTable(content, fileName, { names: HEADER_NAMES, warn: options.warn });
    this.columns = columnsOf(this.table, fileName, options.warn);
    this.fileName = fileName;
    this.options = options;
  }

  read(): Measured {
    const { table, columns, fileName, options } = this;
    const keys = columns.filter(({ role }) => role === 'group');
    const groups = groupBy(table.rows, ({ cells }) => keys.map(({ index }) => cells[index]).join(' → '));
    const wide = columns.filter(({ words }) => /^(cir|tap) \d+$/.test(words));
    const isWide = wide.length >= LEAST_WIDE_TAPS && !this.find('delay') && !this.find('index');
    const signals = isWide ? [] : signalsOf(table, columns, fileName, options.values);
    checkLimit(groups.size * Math.max(1, signals.length), MEASURED_LIMITS.series, 'links', fileName);
    if (!isWide && groups.size === table.rows.length) {
      throw new InputError(fileName, 'has one row for each link, and a profile needs a row for each delay.');
    }
    const series = [...groups].flatMap(([key, rows]) => {
      if (isWide) return [this.wideFrames(key || options.name, rows, wide)];
      return signals.map((signal) => {
        const name = [key, signals.length > 1 && signal.name].filter(Boolean).join(' ') || options.name;
        return this.seriesOf(name, rows, signal);
      });
    });
    const kinds = [...new Set(signals.map(({ kind }) => KIND_WORDS[kind]))].join(' and ');
    const axis = this.find('frequency') ? 'frequency' : this.find('delay') ? 'delay' : 'tap';
    const readAs = isWide
      ? 'a table with a frame of amplitudes on each row'
      : `a table of ${kinds} by ${axis}`;
    return { format: 'csv', readAs, series, skipped: [] };
  }

  /** Of two delay columns, the excess delay is the one that statistics count from. */
  private find(role: Role): Column | undefined {
    const found = this.columns.filter((column) => column.role === role);
    return found.find(({ words }) => words.startsWith('excess')) ?? found[0];
  }

  private number(row: Row, { index }: Column): number {
    return boundedNumber(this.table, row, index, this.fileName);
  }

  private get stepNs(): number {
    const { stepNs, warn } = this.options;
    if (stepNs === undefined) {
      warn(
        `${this.fileName}: has no delays, so its taps were taken as 1/998.4 MHz apart. --step-ns changes that.`,
      );
    }
    return stepNs ?? TAP_NS;
  }

  private rising(rows: Row[], column: Column, scale: number): number[] {
    const values = rows.map((row) => this.number(row, column) * scale);
    const fall = values.findIndex((value, i) => i > 0 && value <= values[i - 1]);
    if (fall < 0) return values;
    throw new InputError(
      `${this.fileName}:${rows[fall].line}`,
      `${quoted(nameOf(column))} must rise from row to row. To list several links or frames one after another, add a column "link" or "frame".`,
    );
  }

  private unitError(column: Column, example: string): InputError {
    return new InputError(
      `${this.fileName}:${(this.table.header ?? this.table.rows[0]).line}`,
      `the unit of ${quoted(nameOf(column))} is not clear. Title it like "${example}".`,
    );
  }

  private delaysOf(rows: Row[]): number[] {
    const [delay, index] = [this.find('delay'), this.find('index')];
    if (!delay) {
      const { stepNs } = this;
      return index ? this.rising(rows, index, stepNs) : rows.map((_, i) => i * stepNs);
    }
    const unit = unitAmong(this.table, delay, Object.keys(NS_PER_UNIT));
    const scale = unit ? NS_PER_UNIT[unit] : (this.options.stepNs ?? 1);
    const delays = this.rising(rows, delay, scale);
    if (!unit && this.options.stepNs === undefined) {
      const spanNs = delays[delays.length - 1] - delays[0];
      if (this.table.unit(delay.index) || (rows.length > 1 && spanNs < 0.01))
        throw this.unitError(delay, 'delay (s)');
      this.options.warn(
        `${this.fileName}: ${quoted(nameOf(delay))} has no unit, and was taken as the delay in ns.`,
      );
    }
    // Our own export gives each bin's start, and a measured sample counts where it stands.
    const isExport = this.columns.some(({ words }) => words === 'bridgewave') && delays.length > 1;
    return isExport ? delays.map((start) => start + (delays[1] - delays[0]) / 2) : delays;
  }

  private seriesOf(name: string, rows: Row[], signal: Signal): Series {
    const { table, fileName } = this;
    const [frequency, frame] = [this.find('frequency'), this.find('frame')];
    if (frequency && !this.find('delay')) {
      const unit = unitAmong(table, frequency, Object.keys(GHZ_PER_UNIT));
      if (!unit) throw this.unitError(frequency, 'frequency (GHz)');
      if (signal.kind !== 'complex')
        throw new InputError(fileName, 'a sweep needs the columns "real" and "imaginary".');
      checkLimit(rows.length, MEASURED_LIMITS.frequencies, 'frequencies', fileName);
      const frequencyGhz = this.rising(rows, frequency, GHZ_PER_UNIT[unit]);
      return { kind: 'sweep', name, frequencyGhz, ...amplitudesOf(table, rows, signal, fileName) };
    }
    if (frame || this.find('firstPath')) {
      const runs = [...groupBy(rows, ({ cells }) => (frame ? cells[frame.index] : '')).values()];
      return this.longFrames(name, runs, signal);
    }
    const power = powersOf(table, rows, signal, fileName);
    return {
      kind: 'power',
      name,
      delayNs: this.delaysOf(rows),
      power,
      timed: this.find('delay') !== undefined,
    };
  }

  private frameOf(row: Row, real: number[], imaginary: number[], firstTap = 0): Frame {
    const [firstPath, preamble] = [this.find('firstPath'), this.find('preamble')];
    const place = `${this.fileName}:${row.line}`;
    checkLimit(real.length, MEASURED_LIMITS.tapsInFrame, 'taps in a frame', place);
    const symbols = preamble ? this.number(row, preamble) : 1;
    const firstPathIndex = firstPath && this.number(row, firstPath) - firstTap;
    if (symbols < 1) throw new InputError(place, 'the preamble count must be 1 or more.');
    if (firstPathIndex !== undefined && (firstPathIndex < 0 || firstPathIndex >= real.length)) {
      throw new InputError(place, `the first-path index is outside the frame's ${real.length} taps.`);
    }
    const scaled = (values: number[]) => Float64Array.from(values, (value) => value / symbols);
    return { real: scaled(real), imaginary: scaled(imaginary), firstPathIndex };
  }

  private longFrames(name: string, runs: Row[][], signal: Signal): Series {
    const index = this.find('index');
    const steps = runs.map((rows) => {
      const delays = this.delaysOf(rows);
      const stepNs = (delays[delays.length - 1] - delays[0]) / (delays.length - 1);
      if (delays.every((delay, i) => Math.abs(delay - delays[0] - i * stepNs) < 0.2 * stepNs)) return stepNs;
      throw new InputError(
        `${this.fileName}:${rows[0].line}`,
        'a frame needs two or more evenly spaced taps.',
      );
    });
    const frames = runs.map((rows, i) => {
      if (Math.abs(steps[i] / steps[0] - 1) > 0.01) {
        throw new InputError(
          `${this.fileName}:${rows[0].line}`,
          "this frame's taps are not spaced as the first's.",
        );
      }
      const { real, imaginary } = amplitudesOf(this.table, rows, signal, this.fileName);
      return this.frameOf(rows[0], real, imaginary, index ? this.number(rows[0], index) : 0);
    });
    return { kind: 'frames', name, stepNs: steps[0], frames };
  }

  private wideFrames(name: string, rows: Row[], taps: Column[]): Series {
    const zeros = taps.map(() => 0);
    const frames = rows.map((row) =>
      this.frameOf(
        row,
        taps.map((tap) => this.number(row, tap)),
        zeros,
      ),
    );
    return { kind: 'frames', name, stepNs: this.stepNs, frames };
  }
}

/** Reads taps, profiles or a sweep from a table. docs/measurements.md lists the layouts. */
export const readMeasuredCsv = (
  content: Uint8Array | string,
  fileName: string,
  options: CsvOptions,
): Measured => new Sheet(content, fileName, options).read();
