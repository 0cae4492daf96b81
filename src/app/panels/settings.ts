import { html } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { parseSetting } from '../../settings/check.ts';
import { appliesTo, familyOf, SETTING_NAMES, SETTINGS } from '../../settings/index.ts';
import type { Model, ModelFamily, SettingName, Settings } from '../../settings/index.ts';
import { channel } from '../state/channel.ts';
import { currentScene, edit, editor, editSettings, modelOf } from '../state/editor.ts';
import { PULSE_TITLES } from '../state/likeness.ts';
import { modelTitle, withModel } from '../state/models.ts';
import { BACKEND_TITLES } from '../shell/status-bar.ts';
import { selectField, textField, type Choice } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';

/** The model has a row of its own, and the distance is for runs with no scene. */
const LEFT_OUT: SettingName[] = ['model', 'distanceM'];

const MODEL_HELP =
  'Physical follows waves through your walls. The bridges are the random paths of the paper. The rest are statistical, and do not see the walls.';

/** The radio comes first, then what the model makes of the room, and last how it is computed. */
const RADIO: SettingName[] = ['chip', 'channel', 'dataRateKbps', 'frequencyGhz', 'pulse', 'pulseNs', 'binNs'];
const COMPUTING: SettingName[] = ['accuracyDb', 'realizations', 'sampler', 'seed', 'backend'];

/** Words for the values that a file gives as codes. */
const VALUE_TITLES: Record<string, string | undefined> = {
  ...PULSE_TITLES,
  ...BACKEND_TITLES,
  auto: 'The fastest',
  dw1000: 'DW1000',
  dw3000: 'DW3000',
};

const valueTitle = (value: unknown) =>
  VALUE_TITLES[String(value)] ?? String(value).replace(/^./, (letter) => letter.toUpperCase());

/** What each family of models last had, for each work. */
const earlier = new Map<`${string} ${ModelFamily}`, Partial<Settings> | undefined>();

export function chooseModel(model: Model): void {
  const { id, scene } = editor.present;
  earlier.set(`${id} ${familyOf(modelOf(scene))}`, scene.settings ?? {});
  edit({
    scene: { ...scene, settings: withModel(scene.settings, model, earlier.get(`${id} ${familyOf(model)}`)) },
  });
}

/** What a setting is when it is left empty: its default, or what the last run made of it. */
function fallback(name: SettingName, used: Partial<Settings> | undefined): string {
  const own = currentScene().settings?.[name];
  const value = (own === undefined ? used?.[name] : undefined) ?? SETTINGS[name].default;
  return typeof value === 'number' ? String(Number(value.toPrecision(5))) : String(value ?? '');
}

/** A setting's control, made from its declaration. */
export function settingField(name: SettingName, used?: Partial<Settings>) {
  const setting = SETTINGS[name];
  const value = currentScene().settings?.[name];
  const help = setting.otherwise ? `${setting.help} Default: ${setting.otherwise}.` : setting.help;
  const usual = fallback(name, used);
  if (setting.type !== 'choice') {
    const accept = (text: string) => {
      const typed = setting.type === 'number' ? text.replace(',', '.') : text;
      editSettings(text.trim() === '' ? { [name]: undefined } : parseSetting(name, typed, ''));
    };
    const options = {
      unit: setting.unit,
      help,
      placeholder: usual || (name === 'accuracyDb' ? 'automatic' : 'not set'),
      numeric: true,
    };
    return textField(setting.label, String(value ?? ''), accept, options);
  }
  if (name === 'model') {
    const models = (setting.values as Model[]).map((model) => [model, modelTitle(model)] as const);
    return selectField(setting.label, modelOf(currentScene()), models, chooseModel, MODEL_HELP);
  }
  const choices: Choice<unknown>[] = setting.values.map((each) => [each, valueTitle(each)]);
  if (setting.default === undefined)
    choices.unshift([undefined, usual ? `(${valueTitle(usual)})` : 'not set']);
  return selectField(
    setting.unit ? `${setting.label} (${setting.unit})` : setting.label,
    value ?? setting.default,
    choices,
    (chosen) => editSettings({ [name]: chosen }),
    help,
  );
}

/** The settings that the scene's model reads. */
class SettingsForm extends AppElement {
  protected override watched = [editor, channel];
  private used?: Settings;

  protected override render() {
    const model = modelOf(currentScene());
    const { shown } = channel.state;
    if (shown?.final) this.used = shown.run?.settings;
    const used = this.used?.model === model ? this.used : undefined;
    const names = SETTING_NAMES.filter((name) => !LEFT_OUT.includes(name) && appliesTo(name, model));
    const fields = (chosen: SettingName[]) =>
      html`<div class="pairs">${repeat(chosen, String, (name) => settingField(name, used))}</div>`;
    const usual = names.filter((name) => !SETTINGS[name].advanced);
    const echoes = usual.filter((name) => !RADIO.includes(name) && !COMPUTING.includes(name));
    const hasChip = (currentScene().settings?.chip ?? 'ideal') !== 'ideal';
    return html`<div class="fields">
      ${settingField('model')}
      <h3>Radio</h3>
      ${fields(RADIO.filter((name) => usual.includes(name) && (hasChip || name !== 'dataRateKbps')))}
      <h3 ?hidden=${echoes.length === 0}>Echoes</h3>
      ${fields(echoes)}
      <h3>Computing</h3>
      ${fields(COMPUTING.filter((name) => usual.includes(name)))}
      <details>
        <summary>More settings</summary>
        ${fields(names.filter((name) => SETTINGS[name].advanced))}
      </details>
    </div>`;
  }
}
customElements.define('bw-settings', SettingsForm);
