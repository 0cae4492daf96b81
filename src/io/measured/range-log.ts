import { InputError } from '../../core/errors.ts';
import type { Vec3 } from '../../math/vector.ts';
import { checkLimit } from '../../scene/limits.ts';
import type { Reading } from './reading.ts';
import { type Measured, MEASURED_LIMITS, type RangeSeries } from './types.ts';

const NUMBER = String.raw`(-?\d{1,6}\.\d{1,6})`;
const PLACE = [NUMBER, NUMBER, NUMBER].join(', ?');
/** The shell writes two decimals, so a range with fewer was cut off. */
const RANGE = String.raw`(-?\d{1,6}\.\d{2,6})(?![\d.])`;
/** What the DWM1001's shell prints of an anchor after `les`, and after `lec`. */
const SHELL = new RegExp(
  String.raw`\b([\dA-F]{4})\[${PLACE}\]=${RANGE}|\bAN\d{1,2}, ?([\dA-F]{4}), ?${PLACE}, ?${RANGE}`,
  'gi',
);
/** What Decawave's ranging examples print. */
const EXAMPLE = new RegExp(String.raw`\b(?:DIST|Distance|Range) ?[:=] {0,4}${NUMBER} ?m\b`, 'i');
const LONGEST_LINE = 2000;

export const looksLikeRangeLog = (start: string): boolean =>
  start.search(SHELL) >= 0 || start.split(EXAMPLE, 7).length > 6 || /^(dwm> )?POS,-?\d/m.test(start);

/** Reads a terminal's log of ranges. Prompts, clocks and the tag's own estimates are passed over. */
export function readRangeLog(text: string, { fileName, skipped }: Reading): Measured {
  const anchors = new Map<string, RangeSeries>();
  const add = (anchor: string, rangeM: number, anchorPosition?: Vec3) => {
    const key = `${anchor} ${anchorPosition}`;
    if (!anchors.get(key)?.rangesM.push(rangeM))
      anchors.set(key, { anchor, ...(anchorPosition && { anchorPosition }), rangesM: [rangeM] });
    checkLimit(anchors.size, MEASURED_LIMITS.series, 'anchors', fileName);
  };
  text.split('\n').forEach((whole, i) => {
    const line = whole.slice(0, LONGEST_LINE);
    const entries = [...line.matchAll(SHELL)].map((match) => match.slice(1).filter(Boolean));
    const promised = Number(/\bDIST,(\d+),/.exec(line)?.[1] ?? line.split(/\b[\dA-F]{4}\[/i).length - 1);
    if (entries.length !== promised)
      skipped.push({ line: i + 1, reason: 'its ranges are cut short or damaged' });
    else
      for (const [id, x, y, z, range] of entries)
        add(id.toUpperCase(), Number(range), [Number(x), Number(y), Number(z)]);
    const lone = EXAMPLE.exec(line);
    if (lone) add('anchor', Number(lone[1]));
  });
  const ranges = [...anchors.values()];
  if (ranges.length === 0) {
    throw new InputError(
      fileName,
      "has no whole line of ranges. In the DWM1001's shell, log les or lec: lep gives positions only.",
    );
  }
  const readAs = ranges[0].anchorPosition ? "a log of ranges from a DWM1001's shell" : 'a log of ranges';
  return { format: 'ranges', readAs, series: [], ranges, skipped };
}
