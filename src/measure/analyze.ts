import { InputError } from '../core/errors.ts';
import { VALUE_KINDS } from '../io/measured/columns.ts';
import { readMeasured } from '../io/measured/index.ts';
import { MEASURED_LIMITS, type Series } from '../io/measured/types.ts';
import { quoted, type Warn } from '../core/messages.ts';
import { checkLimit } from '../scene/limits.ts';
import { checkSettings } from '../settings/check.ts';
import { delayStatistics } from '../signal/statistics.ts';
import { suggestion } from '../core/suggest.ts';
import { VERSION } from '../core/version.ts';
import { meanProfile } from './frames.ts';
import { sampledProfile } from './samples.ts';
import { sweepProfile } from './sweep.ts';
import type { Analysis, AnalysisSettings, MeasuredLink } from './types.ts';

export const MEASURED_THRESHOLD_DB = 25;
export const STEP_RANGE_NS = [0.001, 1000] as const;
const FRAME_LENGTH_NS = 200;
const NAMES = ['thresholdDb', 'maxDelayNs', 'channel', 'ports', 'values', 'stepNs'];

function settingsOf(given: Partial<AnalysisSettings>): AnalysisSettings {
  const unknown = Object.keys(given).find((name) => !NAMES.includes(name));
  if (unknown)
    throw new InputError(`settings.${unknown}`, `analyze has no such setting.${suggestion(unknown, NAMES)}`);
  const { ports, values, stepNs, ...shared } = given;
  const refuse = (name: keyof AnalysisSettings, wanted: string) => {
    throw new InputError(`settings.${name}`, `must be ${wanted}, not ${quoted(given[name])}.`);
  };
  const arePorts =
    Array.isArray(ports) && ports.length === 2 && ports.every((port) => Number.isInteger(port) && port > 0);
  if (ports !== undefined && !arePorts) refuse('ports', 'two port numbers, such as [2, 1]');
  if (values !== undefined && !VALUE_KINDS.includes(values))
    refuse('values', `one of ${VALUE_KINDS.join(', ')}`);
  const [least, most] = STEP_RANGE_NS;
  if (stepNs !== undefined && !(typeof stepNs === 'number' && stepNs >= least && stepNs <= most)) {
    refuse('stepNs', `a number from ${least} to ${most}`);
  }
  const own = { ...(ports && { ports }), ...(values && { values }), ...(stepNs && { stepNs }) };
  return { thresholdDb: MEASURED_THRESHOLD_DB, ...checkSettings(shared), ...own };
}

function linkOf(series: Series, settings: AnalysisSettings, fileName: string, warn: Warn): MeasuredLink {
  const { thresholdDb, maxDelayNs, channel } = settings;
  let link: Omit<MeasuredLink, 'stats'>;
  if (series.kind === 'frames') link = meanProfile(series, maxDelayNs ?? FRAME_LENGTH_NS);
  else if (series.kind === 'sweep') link = sweepProfile(series, channel, fileName, warn);
  else link = sampledProfile(series, fileName, warn);
  const { pdp, noiseFloorDb = -Infinity } = link;
  if (maxDelayNs !== undefined)
    pdp.power.splice(Math.max(0, Math.round((maxDelayNs - pdp.startNs) / pdp.stepNs)));
  const stats = delayStatistics(pdp, thresholdDb);
  if (stats.totalPower === null)
    warn(`${fileName}: ${quoted(link.name)} has no power, and so no statistics.`);
  if (noiseFloorDb > -thresholdDb) {
    warn(
      `${fileName}: the noise of ${quoted(link.name)} is ${(-noiseFloorDb).toFixed(0)} dB below its peak, ` +
        `inside the threshold of ${thresholdDb} dB, and may lengthen its delay spread.`,
    );
  }
  return { ...link, stats };
}

/**
 * The profiles and statistics of a DecaRanging log, a CSV file of taps or profiles, or a Touchstone sweep.
 * Bad input throws an `InputError`.
 */
export function analyze(
  content: Uint8Array | string,
  fileName: string,
  given: Partial<AnalysisSettings> = {},
): Analysis {
  const settings = settingsOf(given);
  const warnings = new Set<string>();
  const warn: Warn = (message) => void warnings.add(message);
  const { format, readAs, series, skipped } = readMeasured(content, fileName, { ...settings, warn });
  let bins = 0;
  const links = series.map((each) => {
    const link = linkOf(each, settings, fileName, warn);
    checkLimit((bins += link.pdp.power.length), MEASURED_LIMITS.bins, 'bins', fileName);
    return link;
  });
  return {
    version: 1,
    bridgewave: VERSION,
    source: fileName,
    format,
    readAs,
    settings,
    warnings: [...warnings],
    skipped,
    links,
  };
}

/** The skipped frames in a sentence for each reason, with the first few lines. */
export function describeSkipped({ skipped }: Pick<Analysis, 'skipped'>): string[] {
  return [...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
    const lines = skipped.filter((frame) => frame.reason === reason).map(({ line }) => line);
    const plural = lines.length > 1 ? 's' : '';
    const listed = `${lines.slice(0, 5).join(', ')}${lines.length > 5 ? ', ...' : ''}`;
    return `Skipped ${lines.length} frame${plural} (line${plural} ${listed}): ${reason}.`;
  });
}
