import { familyOf, type Model, type ModelFamily, type Settings } from '../../settings/index.ts';
import { defined } from './editor.ts';

type FamilySettings = Pick<Partial<Settings>, 'maxOrder' | 'realizations'>;

/** Enough for a smooth mean, where the model has no other way to one. */
const STARTING: Record<ModelFamily, FamilySettings> = {
  bridge: { realizations: 200 },
  statistical: { realizations: 200 },
  physical: {},
};

const PLACES = ['home LOS', 'home NLOS', 'office LOS', 'office NLOS', 'outdoor LOS', 'outdoor NLOS'].concat([
  'industry LOS',
  'industry NLOS',
  'farm',
]);

export function modelTitle(model: Model): string {
  const [, standard, number] = /^(\w+)-cm(\d)$/.exec(model) ?? [];
  if (standard)
    return `802.15.${standard} CM${number}${standard === '4a' ? `, ${PLACES[Number(number) - 1]}` : ''}`;
  const titles: Partial<Record<Model, string>> = {
    bbbm: 'Bridge between walls',
    bbm: 'Bridge in free space',
    physical: 'Physical',
    sv: 'Saleh-Valenzuela',
  };
  return titles[model] ?? model;
}

/**
 * The settings for another model. An order of 3 or of 100, or a thousand realizations, suits one family of models
 * and not the next, so those two are exchanged for `earlier`: what that family last had.
 */
export function withModel(
  settings: Partial<Settings> = {},
  model: Model,
  earlier: FamilySettings = STARTING[familyOf(model)],
): Partial<Settings> {
  if (familyOf(settings.model ?? 'bbbm') === familyOf(model)) return { ...settings, model };
  return defined({ ...settings, model, maxOrder: earlier.maxOrder, realizations: earlier.realizations });
}
