import { type Command, Option } from 'commander';
import { InputError } from '../core/errors.ts';
import { locator } from '../io/json.ts';
import { parseSetting } from '../settings/check.ts';
import { appliesTo, flagOf, SETTING_NAMES, SETTINGS } from '../settings/index.ts';
import type { Declaration, Model, SettingName, Settings } from '../settings/index.ts';
import type { SceneInput } from './scene-input.ts';
import { warn } from './terminal.ts';

/** What commander gives an action: each flag's text, under its name in camel case. */
export type SettingFlags = Partial<Record<SettingName, string>>;

function headingOf({ models }: Declaration): string {
  if (models?.length === 1 && models[0] === 'bridge') return 'Settings of bbbm and bbm:';
  if (models?.length === 1 && models[0] === 'physical') return 'Settings of the physical model:';
  if (!models || models.includes('bridge') || models.includes('physical')) return 'Settings:';
  return models.some((model) => model.startsWith('bb'))
    ? 'Settings of bbbm and bbm:'
    : 'Settings of the statistical models:';
}

function optionFor(name: SettingName): Option {
  const setting = SETTINGS[name];
  const isChoice = setting.type === 'choice';
  const word = isChoice && typeof setting.values[0] === 'string' ? 'name' : (setting.unit ?? 'n');
  const value = setting.type === 'integers' ? 'n,n,...' : word;
  const range = isChoice ? `One of ${setting.values.join(', ')}.` : `From ${setting.min} to ${setting.max}.`;
  const usual = setting.default ?? setting.otherwise;
  const help = `${setting.help} ${range}${usual === undefined ? '' : ` Default: ${usual}.`}`;
  return new Option(`${flagOf(name)} <${value}>`, help).helpGroup(headingOf(setting));
}

/** Gives a command a flag for every setting. Those that are not `listed` work, but stay out of its help. */
export function addSettingFlags(
  command: Command,
  listed: (name: SettingName) => boolean = () => true,
): Command {
  for (const name of SETTING_NAMES) command.addOption(optionFor(name).hideHelp(!listed(name)));
  return command;
}

/** The settings that were given as flags, checked. */
export function settingsFromFlags(flags: SettingFlags): Partial<Settings> {
  const given = SETTING_NAMES.filter((name) => flags[name] !== undefined);
  return Object.assign({}, ...given.map((name) => parseSetting(name, String(flags[name]), flagOf(name))));
}

/** Warns of flags that the model does not read, which usually means that `--model` was forgotten. */
export function warnOfUnused(given: Partial<Settings>, model: Model): void {
  for (const name of Object.keys(given) as SettingName[]) {
    if (!appliesTo(name, model)) warn(`${flagOf(name)} has no effect on the model ${model}.`);
  }
}

/** Throws a run's error again, naming the flag or the place in the scene that gave the setting at fault. */
export const layAtSource =
  (flags: object, input?: SceneInput) =>
  (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    const name = error.place.replace(/^settings\./, '');
    if (Object.hasOwn(flags, name)) throw new InputError(flagOf(name), error.reason);
    if (!input || !Object.hasOwn(input.file.settings ?? {}, name)) throw error;
    throw new InputError(locator(input.file, input.source)('settings', name), error.reason);
  };
