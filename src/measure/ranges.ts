import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { wordsOf } from '../io/measured/columns.ts';
import { stemOf } from '../io/measured/index.ts';
import type { RangeSeries } from '../io/measured/types.ts';
import { median } from './numeric.ts';
import type { Analysis, MeasuredRange } from './types.ts';

/** The standard deviation of a normal distribution, in median absolute deviations. */
const DEVIATIONS = 1.4826;

export function summaryOf({ rangesM, ...ends }: RangeSeries): MeasuredRange {
  const rangeM = median(rangesM) ?? 0;
  const spreadM = DEVIATIONS * (median(rangesM.map((range) => Math.abs(range - rangeM))) ?? 0);
  return { ...ends, rangeM, spreadM, count: rangesM.length };
}

export interface RangePlaces {
  /** Where the tag stood, if the log does not say. */
  tag?: readonly number[];
  /** These win over the log's positions, which are in the frame that the anchors were set up in. */
  anchors?: readonly { name: string; position: readonly number[] }[];
}

/** `anchor1`, `Anchor 1` and `1` are one name, and so are `0x1A2B`, `DW1A2B` and `1a2b`. */
const keyOf = (name: string) =>
  wordsOf(name.toLowerCase().replace(/^(0x|dw)/, '')).replace(/^(anchor|an|a) (?=\d+$)/, '');

/** A log's ranges as links to calibrate with. */
export function linksOfRanges(
  { source, ranges = [] }: Pick<Analysis, 'source' | 'ranges'>,
  { tag, anchors = [] }: RangePlaces = {},
) {
  const used = new Map<string, number>();
  return ranges.map(({ anchor, tag: tagName = stemOf(source), anchorPosition, tagPosition, rangeM }) => {
    const known =
      anchors.find(({ name }) => name === anchor) ??
      anchors.find(({ name }) => keyOf(name) === keyOf(anchor));
    const [tx, rx] = [known?.position ?? anchorPosition, tagPosition ?? tag];
    if (!tx)
      throw new InputError(
        source,
        `does not say where the anchor ${quoted(anchor)} is. Give a transmitter of the scene that name.`,
      );
    if (!rx) throw new InputError(source, 'does not say where the tag stood.');
    const name = `${anchor} → ${tagName}`;
    const turn = (used.get(name) ?? 0) + 1;
    used.set(name, turn);
    return { name: turn > 1 ? `${name} ${turn}` : name, tx: [...tx], rx: [...rx], rangeM };
  });
}
