import { InputError } from '../core/errors.ts';
import { SETTING_NAMES, SETTINGS, type Settings } from './index.ts';
import { defaultPulse, signalDefaults } from './signal.ts';

const fixedDefaults = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].default]));

/** The scene's settings, less those that say in another way what the caller has asked for. */
function inherit(ofScene: Partial<Settings>, given: Partial<Settings>): Partial<Settings> {
  const inherited = { ...ofScene };
  const model = given.model ?? ofScene.model ?? String(fixedDefaults.model);
  const pulse = given.pulse ?? ofScene.pulse ?? defaultPulse(model);
  const scenePulse = ofScene.pulse ?? defaultPulse(ofScene.model ?? model);
  if (given.accuracyDb !== undefined) delete inherited.samples;
  if (given.paths !== undefined) delete inherited.pathsPerOrder;
  const counts = inherited.pathsPerOrder;
  if (given.maxOrder !== undefined && counts && counts.length > 1) {
    // A list would set maxOrder to its own length, so it is cut short, or dropped if it does not reach.
    if (given.maxOrder < 1 || given.maxOrder > counts.length) delete inherited.pathsPerOrder;
    else inherited.pathsPerOrder = counts.slice(0, given.maxOrder);
  }
  if (given.channel !== undefined) delete inherited.frequencyGhz;
  if (pulse !== scenePulse || (given.channel !== undefined && pulse === 'rrc')) delete inherited.pulseNs;
  return inherited;
}

/** Refuses a pulse that the model cannot send. */
function checkPulse({ model, pulse, pulseNs, frequencyGhz }: Settings): void {
  if (model !== 'physical') return;
  if (pulse === 'sinc') {
    throw new InputError(
      'pulse',
      'sinc reaches down to 0 Hz, where the physical model has no answer. Use rrc, gaussian2 or none.',
    );
  }
  if (pulse === 'rrc' && frequencyGhz * pulseNs <= 0.75) {
    throw new InputError(
      'pulseNs',
      `an rrc pulse of ${pulseNs} ns about ${frequencyGhz} GHz reaches below 0 Hz. Lengthen it, or raise frequencyGhz.`,
    );
  }
}

/** The settings that have a value, in the order of their declarations, so that equal runs give equal bytes. */
export function inDeclaredOrder(settings: Settings): Settings {
  const names = SETTING_NAMES.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(names.map((name) => [name, settings[name]])) as Settings;
}

/**
 * Lays checked settings over a scene's and fills in the defaults. Those that depend on the geometry, such as
 * `sigma`, are the model's to fill in.
 */
export function resolveSettings(
  ofScene: Partial<Settings>,
  given: Partial<Settings>,
  cores: number,
): Settings {
  const inherited = inherit(ofScene, given);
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
  checkPulse(settings);
  if (physical) {
    settings.specularOrder = Math.min(settings.specularOrder, settings.maxOrder);
    if (settings.samples !== undefined) settings.accuracyDb = undefined;
  }
  return inDeclaredOrder(settings);
}
