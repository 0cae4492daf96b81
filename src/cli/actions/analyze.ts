import { InputError } from '../../core/errors.ts';
import { byteLimitOf } from '../../io/measured/index.ts';
import { LAYOUTS, RANGE_UNITS, VALUE_KINDS } from '../../io/measured/reading.ts';
import { quoted } from '../../core/messages.ts';
import { analyze, describeSkipped } from '../../measure/analyze.ts';
import { ANALYSIS_EXTENSIONS, exportAnalysis } from '../../measure/export.ts';
import { STEP_RANGE_NS, TAPS_RANGE } from '../../measure/settings.ts';
import type { Analysis, MeasuredLink, MeasuredRange } from '../../measure/types.ts';
import { checkOutput, readInput, writeByRename } from '../files.ts';
import { choiceOf, numberOf } from '../flag-values.ts';
import { counted, figure, fixed, table } from '../format.ts';
import { type SettingFlags, settingsFromFlags } from '../setting-flags.ts';
import { statisticRows } from '../summary.ts';
import { print, printJson, shortName, warn, warnAll } from '../terminal.ts';

type Flags = SettingFlags &
  Partial<
    Record<'out' | 'ports' | 'values' | 'layout' | 'columns' | 'taps' | 'stepNs' | 'rangeUnit', string>
  > & { json?: boolean };

const MOST_IN_FULL = 2;
const MOST_LINES = 50;

function portsOf(text?: string): number[] | undefined {
  if (text === undefined) return undefined;
  const match = /^s?(?:([1-9])([1-9])|([1-9]\d?), ?([1-9]\d?))$/i.exec(text);
  if (match) return match.slice(1).filter(Boolean).map(Number);
  throw new InputError('--ports', `must be two port numbers, such as 2,1, not ${quoted(text)}.`);
}

function inFull(link: MeasuredLink, skipped: number): string {
  const { frames, noiseFloorDb, referenceNs, ranging, absolute, stats } = link;
  const rows: string[][] = [];
  if (frames) rows.push(['Frames', `${frames} used, ${skipped} skipped`]);
  if (noiseFloorDb !== undefined) rows.push(['Noise', `${fixed(noiseFloorDb, 1)} dB from the peak`]);
  if (link.thresholdDb !== undefined)
    rows.push(['Threshold', `raised to ${link.thresholdDb} dB below the peak`]);
  if (typeof ranging?.rangeM === 'number') rows.push(['Range', `${fixed(ranging.rangeM, 3)} m`]);
  if (typeof ranging?.totalDbm === 'number') {
    rows.push([
      'Received power',
      `${fixed(ranging.totalDbm, 1)} dBm, first path ${fixed(ranging.firstPathDbm, 1)} dBm`,
    ]);
  }
  if (absolute && stats.totalPower)
    rows.push(['Path gain', `${fixed(10 * Math.log10(stats.totalPower), 2)} dB`]);
  if (referenceNs !== undefined && stats.totalPower) rows.push(['First path', `${fixed(referenceNs, 2)} ns`]);
  if (stats.totalPower === null) rows.push(['Signal', 'none']);
  return `${shortName(link.name)}\n${table([...rows, ...statisticRows(link)])}`;
}

const rest = ({ length }: unknown[]) =>
  length > MOST_LINES ? `\n  and ${counted(length - MOST_LINES, 'link')} more; see --json.` : '';

function inLines(links: MeasuredLink[]): string {
  const rows = links
    .slice(0, MOST_LINES)
    .map(({ name, stats }) => [
      shortName(name),
      ...[stats.meanExcessDelayNs, stats.rmsDelaySpreadNs, stats.decayConstantNs].map((value) =>
        fixed(value, 2),
      ),
      figure(stats.np10dB),
    ]);
  return (
    table([['Link', 'Mean delay, ns', 'RMS spread, ns', 'Decay, ns', 'NP10dB'], ...rows], 1) + rest(links)
  );
}

function rangeLines(ranges: MeasuredRange[]): string {
  const rows = ranges
    .slice(0, MOST_LINES)
    .map(({ anchor, tag, anchorPosition, rangeM, spreadM, count }) => [
      shortName(tag ? `${anchor} → ${tag}` : anchor),
      anchorPosition?.map(figure).join(', ') ?? '-',
      fixed(rangeM, 3),
      fixed(spreadM, 3),
      String(count),
    ]);
  return (
    table([['Anchor', 'Position, m', 'Median range, m', 'Scatter, m', 'Ranges'], ...rows], 2) + rest(ranges)
  );
}

function summarize(analysis: Analysis): string {
  const { source, readAs, settings, links, skipped, ranges } = analysis;
  const title = `${shortName(source, 200)}: ${readAs}`;
  if (ranges) {
    const advice = 'Ranges have no delay statistics. calibrate can fit a scene to them.';
    return `${[title, advice, ...describeSkipped(analysis)].join('\n')}\n\n${rangeLines(ranges)}`;
  }
  const zero = links[0].zero === 'file' ? "the file's zero" : 'the first path';
  const head = [
    title,
    `Statistics are of the bins within ${settings.thresholdDb} dB of the peak${links.some((link) => link.thresholdDb !== undefined) ? ', and above the noise' : ''}. Delays count from ${zero}.`,
    ...describeSkipped(analysis),
  ];
  const body =
    links.length > MOST_IN_FULL ? [inLines(links)] : links.map((link) => inFull(link, skipped.length));
  return [head.join('\n'), ...body].join('\n\n');
}

export async function analyzeFile(path: string, flags: Flags): Promise<void> {
  const settings = {
    ...settingsFromFlags(flags),
    ports: portsOf(flags.ports),
    values: choiceOf('--values', flags.values, VALUE_KINDS),
    layout: choiceOf('--layout', flags.layout, LAYOUTS),
    columns: flags.columns,
    taps: flags.taps === undefined ? undefined : numberOf('--taps', flags.taps, ...TAPS_RANGE, true),
    rangeUnit: choiceOf('--range-unit', flags.rangeUnit, RANGE_UNITS),
    stepNs: flags.stepNs === undefined ? undefined : numberOf('--step-ns', flags.stepNs, ...STEP_RANGE_NS),
  };
  if (flags.out !== undefined) await checkOutput(flags.out, ANALYSIS_EXTENSIONS, [path]);
  const analysis = analyze(await readInput(path, byteLimitOf(path)), path, settings);
  warnAll(analysis.warnings);
  if (settings.channel && !analysis.links[0]?.absolute) warn('--channel has an effect on sweeps only.');
  if (settings.ports && !analysis.links[0]?.absolute) warn('--ports has an effect on sweeps only.');
  if (flags.out !== undefined) await writeByRename(flags.out, exportAnalysis(analysis, flags.out));
  if (flags.json) return printJson(analysis);
  await print(summarize(analysis));
  if (flags.out !== undefined) await print(`\nWrote ${flags.out}`);
}
