import { SETTING_NAMES, SETTINGS, type Settings } from './index.ts';
import { signalDefaults } from './signal.ts';

const DEFAULT_ACCURACY_DB = 0.3;

const fixedDefaults = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].default]));

/**
 * Lays checked settings over a scene's and fills in the defaults. Those that depend on the geometry, such as
 * `sigma`, are the model's to fill in.
 */
export function resolveSettings(
  ofScene: Partial<Settings>,
  given: Partial<Settings>,
  cores: number,
): Settings {
  const inherited = { ...ofScene };
  // What the caller asks for replaces the scene's other way of saying the same thing.
  if (given.accuracyDb !== undefined) delete inherited.samples;
  if (given.pulse !== undefined && inherited.pulse !== undefined && given.pulse !== inherited.pulse) {
    delete inherited.pulseNs;
  }
  const chosen = { ...fixedDefaults, ...inherited, ...given } as Settings;
  const physical = chosen.model === 'physical';
  const settings = {
    ...fixedDefaults,
    threads: cores,
    maxOrder: physical ? 100 : 3,
    ...signalDefaults(chosen),
    ...inherited,
    ...given,
  } as Settings;
  if (physical) {
    settings.specularOrder = Math.min(settings.specularOrder, settings.maxOrder);
    settings.accuracyDb =
      settings.samples === undefined ? (settings.accuracyDb ?? DEFAULT_ACCURACY_DB) : undefined;
  }
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;
}
