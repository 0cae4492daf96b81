export type ModelFamily = 'bridge' | 'physical' | 'statistical';

interface Described {
  /** The form control's label, without the unit. */
  label: string;
  /** One or two sentences, for `--help`, the form, the JSON Schema and the docs. */
  help: string;
  unit?: string;
  /** The models or families of models that read the setting; all when absent. */
  models?: readonly string[];
  /** What stands in when there is no fixed `default`, in words. */
  otherwise?: string;
  /** Folded away in the app's form. */
  advanced?: boolean;
}

export interface NumberSetting extends Described {
  /** `integers` is a list, and the limits hold for each of its items. */
  type: 'number' | 'integer' | 'integers';
  min: number;
  max: number;
  default?: number;
}

export interface ChoiceSetting extends Described {
  type: 'choice';
  values: readonly (string | number)[];
  default?: string | number;
}

/** A setting's one declaration. Its type, check, flag, form control, schema and docs all come from it. */
export type Declaration = NumberSetting | ChoiceSetting;

type ValueOf<D> = D extends { values: readonly (infer V)[] }
  ? V
  : D extends { type: 'integers' }
    ? number[]
    : number;

/** The settings that a group declares: those with a fixed default are always present. */
export type SettingsOf<G> = {
  -readonly [K in keyof G as G[K] extends { default: unknown } ? K : never]: ValueOf<G[K]>;
} & {
  -readonly [K in keyof G as G[K] extends { default: unknown } ? never : K]?: ValueOf<G[K]>;
};

export const declareSettings = <const G extends Record<string, Declaration>>(group: G): G => group;
