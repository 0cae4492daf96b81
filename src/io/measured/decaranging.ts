import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { TAP_NS } from '../../signal/channels.ts';
import { localNumber } from '../numbers.ts';
import { type ChipReports, type Frame, type Measured, MEASURED_LIMITS, type Skipped } from './types.ts';

const TAP = /^(-?\d{1,9})[ \t]*[,;\t][ \t]*(-?\d{1,9})$/;
const STATUS = /RX .{0,12}WInd\(/;
const LENGTH = /^Accum Len\s+(\d{1,9})$/;
const LONGEST_LINE = 1000;

export const looksLikeDecaRanging = (start: string): boolean =>
  /created by DecaRanging|RX OK\s+WInd\(|^Accum Len\s+\d/m.test(start);

/** The number in a field such as `HLP(0744.5938)`, or NaN. */
const fieldOf = (status: string, name: string) =>
  localNumber(new RegExp(`\\b${name}\\(([^)]*)\\)`).exec(status)?.[1] ?? '');

/** A frame as far as it has been read. */
interface Draft {
  line: number;
  status?: string;
  length?: number;
  /** Real and imaginary parts by turns. */
  values: number[];
}

function faultOf({ status, length, values }: Draft): string | undefined {
  if (status === undefined) return 'its taps have no RX line before them';
  if (!/RX OK\b/.test(status)) return 'the chip reported a receive error';
  if (length === undefined) return 'no taps were logged';
  if (length > MEASURED_LIMITS.tapsInFrame) return `it claims over ${MEASURED_LIMITS.tapsInFrame} taps`;
  if (values.length < 2 * length) return 'its taps are cut short or damaged';
  if (values.length > 2 * length) return 'it has more taps than its Accum Len';
  const firstPath = fieldOf(status, 'HLP');
  if (!(firstPath > 0 && firstPath < length)) return 'its first-path index, HLP, is missing or out of range';
  if (!(fieldOf(status, 'PSC') >= 1)) return 'its preamble count, PSC, is missing or zero';
  return values.some(Boolean) ? undefined : 'its taps are all zero';
}

class Log {
  readonly frames: Frame[] = [];
  readonly skipped: Skipped[] = [];
  readonly reports: ChipReports = { rangeM: [], firstPathDbm: [], totalDbm: [] };
  channel?: number;
  private draft?: Draft;

  add(text: string, line: number): void {
    const tap = TAP.exec(text);
    if (tap) {
      const values = this.draft?.length === undefined ? undefined : this.draft.values;
      if (values && values.length <= 2 * MEASURED_LIMITS.tapsInFrame) values.push(+tap[1], +tap[2]);
      return;
    }
    const length = LENGTH.exec(text);
    if (length) {
      if (!this.draft || this.draft.length !== undefined) this.begin(line);
      (this.draft as Draft).length = +length[1];
    } else if (STATUS.test(text)) this.begin(line, text);
    else if (text.includes(' Dist:'))
      this.report('rangeM', localNumber(/ Dist:\s*(\S+)/.exec(text)?.[1] ?? ''));
    else if (text.startsWith('Mode:'))
      this.channel ??= Number(/\bChan (\d\d?)\b/.exec(text)?.[1]) || undefined;
  }

  /** Keeps or skips the frame in hand. */
  end(): void {
    const { draft } = this;
    if (!draft) return;
    this.draft = undefined;
    const reason = faultOf(draft);
    if (reason) return void this.skipped.push({ line: draft.line, reason });
    const { status = '', length = 0, values } = draft;
    // The taps are sums over the preamble symbols that were heard, and their count varies by frame.
    const symbols = fieldOf(status, 'PSC');
    const [real, imaginary] = [new Float32Array(length), new Float32Array(length)];
    for (let i = 0; i < length; i++) {
      real[i] = values[2 * i] / symbols;
      imaginary[i] = values[2 * i + 1] / symbols;
    }
    this.frames.push({ real, imaginary, firstPathIndex: fieldOf(status, 'HLP') });
    this.report('totalDbm', fieldOf(status, 'RSL'));
    this.report('firstPathDbm', fieldOf(status, 'FSL'));
  }

  private begin(line: number, status?: string): void {
    this.end();
    this.draft = { line, status, values: [] };
  }

  private report(name: keyof ChipReports, value: number): void {
    if (Math.abs(value) < MEASURED_LIMITS.magnitude) this.reports[name].push(value);
  }
}

/** Reads the channel log of Decawave's DecaRanging program. A bad frame is skipped, and listed with its line. */
export function readDecaRanging(text: string, fileName: string, name: string): Measured {
  const log = new Log();
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const content = text.slice(start, Math.min(end, start + LONGEST_LINE)).trim();
    if (content) log.add(content, line);
    if (log.skipped.length > 100_000) checkLimit(log.skipped.length, 100_000, 'bad frames', fileName);
    start = end + 1;
  }
  log.end();
  const { frames, skipped, reports, channel } = log;
  if (frames.length === 0) {
    if (skipped.length === 0) throw new InputError(fileName, 'has no frames: no line starts with "RX OK".');
    throw new InputError(
      `${fileName}:${skipped[0].line}`,
      `no frame is usable. The first of ${skipped.length} was skipped because ${skipped[0].reason}.`,
    );
  }
  return {
    format: 'decaranging',
    readAs: `a DecaRanging log${channel ? ` of channel ${channel}` : ''}`,
    series: [{ kind: 'frames', name, stepNs: TAP_NS, frames, reports, channel }],
    skipped,
  };
}
