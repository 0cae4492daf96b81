import { bridgeSettings } from './bridge.ts';
import type { Declaration, ModelFamily, SettingsOf } from './declare.ts';
import { generalSettings } from './general.ts';
import { physicalSettings } from './physical.ts';
import { signalSettings } from './signal.ts';

export type { Declaration, ModelFamily } from './declare.ts';

const declared = { ...generalSettings, ...bridgeSettings, ...physicalSettings, ...signalSettings };

type Declared = SettingsOf<typeof declared>;
type Derived = 'threads' | 'maxOrder' | 'pulse' | 'pulseNs' | 'binNs' | 'frequencyGhz';

/** A run's settings, with the defaults filled in. */
export type Settings = Declared & Required<Pick<Declared, Derived>>;
export type SettingName = keyof typeof declared;
export type Model = Settings['model'];
export type BackendName = Exclude<Settings['backend'], 'auto'>;

export const SETTINGS: Record<SettingName, Declaration> = declared;
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export function familyOf(model: Model): ModelFamily {
  if (model === 'physical') return 'physical';
  return model === 'bbbm' || model === 'bbm' ? 'bridge' : 'statistical';
}

/** Whether `model` reads the setting. */
export function appliesTo(name: SettingName, model: Model): boolean {
  const { models } = SETTINGS[name];
  return !models || models.includes(model) || models.includes(familyOf(model));
}

/** `maxOrder` is `--max-order`. */
export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;
