import { InputError } from '../core/errors.ts';
import { suggestion } from '../core/suggest.ts';
import type { NumberSetting } from './declare.ts';
import { SETTING_NAMES, SETTINGS, type SettingName, type Settings } from './index.ts';

const MOST_LIST_ITEMS = 100;

const show = (value: unknown) =>
  (typeof value === 'string' || (typeof value === 'object' && value)
    ? JSON.stringify(value)
    : String(value)
  ).slice(0, 60);

function numberProblem({ type, min, max }: NumberSetting, value: unknown): string | undefined {
  const whole = type !== 'number';
  if (typeof value === 'number' && value >= min && value <= max && (!whole || Number.isInteger(value)))
    return;
  return `must be a ${whole ? 'whole ' : ''}number from ${min} to ${max}, not ${show(value)}.`;
}

/** What is wrong with `value` for the setting, if anything. */
function settingProblem(name: SettingName, value: unknown): string | undefined {
  const setting = SETTINGS[name];
  if (setting.type === 'choice') {
    if (setting.values.includes(value as string)) return;
    const near =
      typeof value === 'string'
        ? suggestion(
            value,
            setting.values.filter((v) => typeof v === 'string'),
          )
        : '';
    return `must be one of ${setting.values.join(', ')}, not ${show(value)}.${near}`;
  }
  if (setting.type !== 'integers') return numberProblem(setting, value);
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (items.length < 1 || items.length > MOST_LIST_ITEMS) return `must list 1 to ${MOST_LIST_ITEMS} numbers.`;
  return items.map((item) => numberProblem(setting, item)).find(Boolean);
}

/** Checks a user's settings. `placeOf` names where one of them came from, for the message. */
export function checkSettings(
  given: unknown,
  placeOf: (name: string) => string = (name) => `settings.${name}`,
): Partial<Settings> {
  if (given === undefined || given === null) return {};
  if (typeof given !== 'object' || Array.isArray(given)) {
    throw new InputError('settings', `must be an object, not ${show(given)}.`);
  }
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(SETTINGS, name)) {
      throw new InputError(placeOf(name), `there is no such setting.${suggestion(name, SETTING_NAMES)}`);
    }
    if (value === undefined || value === null) continue;
    const problem = settingProblem(name as SettingName, value);
    if (problem) throw new InputError(placeOf(name), problem);
    checked[name] = SETTINGS[name as SettingName].type === 'integers' ? [value].flat() : value;
  }
  return checked;
}

/** Reads a setting from what was typed after a flag or in a form. */
export function parseSetting(name: SettingName, text: string, place: string): Partial<Settings> {
  const toValue = (word: string) =>
    word.trim() !== '' && Number.isFinite(Number(word)) ? Number(word) : word;
  const value = SETTINGS[name].type === 'integers' ? text.split(',').map(toValue) : toValue(text);
  return checkSettings({ [name]: value }, () => place);
}
