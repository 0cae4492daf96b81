import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { suggestion } from '../core/suggest.ts';
import { LAYOUTS, RANGE_UNITS, type ReadSettings, VALUE_KINDS } from '../io/measured/reading.ts';
import { MEASURED_LIMITS } from '../io/measured/types.ts';
import { checkSettings } from '../settings/check.ts';
import type { AnalysisSettings } from './types.ts';

export const MEASURED_THRESHOLD_DB = 25;
export const STEP_RANGE_NS = [0.001, 1000] as const;
export const TAPS_RANGE = [2, MEASURED_LIMITS.values] as const;

type Rule = [wanted: string, isMet: (value: unknown) => boolean];

const oneOf = (choices: readonly unknown[]): Rule => [
  `one of ${choices.join(', ')}`,
  (value) => choices.includes(value),
];
const between = ([least, most]: readonly [number, number], whole = false): Rule => [
  `a ${whole ? 'whole ' : ''}number from ${least} to ${most}`,
  (value) =>
    typeof value === 'number' && value >= least && value <= most && (!whole || Number.isInteger(value)),
];

const RULES: Record<keyof ReadSettings, Rule> = {
  ports: [
    'two port numbers, such as [2, 1]',
    (value) =>
      Array.isArray(value) && value.length === 2 && value.every((port) => Number.isInteger(port) && port > 0),
  ],
  values: oneOf(VALUE_KINDS),
  layout: oneOf(LAYOUTS),
  columns: ['a span such as "3-42", or a name', (value) => typeof value === 'string' && value.trim() !== ''],
  taps: between(TAPS_RANGE, true),
  stepNs: between(STEP_RANGE_NS),
  rangeUnit: oneOf(RANGE_UNITS),
};
const NAMES = ['thresholdDb', 'maxDelayNs', 'channel', ...Object.keys(RULES)];

/** The settings of an analysis, checked, with the default threshold. */
export function settingsOf(given: Partial<AnalysisSettings>): AnalysisSettings {
  const unknown = Object.keys(given).find((name) => !NAMES.includes(name));
  if (unknown)
    throw new InputError(`settings.${unknown}`, `analyze has no such setting.${suggestion(unknown, NAMES)}`);
  const own = Object.entries(given).filter(([name, value]) => name in RULES && value !== undefined);
  for (const [name, value] of own) {
    const [wanted, isMet] = RULES[name as keyof ReadSettings];
    if (!isMet(value)) throw new InputError(`settings.${name}`, `must be ${wanted}, not ${quoted(value)}.`);
  }
  const shared = Object.fromEntries(Object.entries(given).filter(([name]) => !(name in RULES)));
  return { thresholdDb: MEASURED_THRESHOLD_DB, ...checkSettings(shared), ...Object.fromEntries(own) };
}
