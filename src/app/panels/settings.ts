import { html } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { parseSetting } from '../../settings/check.ts';
import { appliesTo, familyOf, SETTING_NAMES, SETTINGS } from '../../settings/index.ts';
import type { Model, ModelFamily, SettingName, Settings } from '../../settings/index.ts';
import { channel } from '../state/channel.ts';
import { currentScene, edit, editor, editSettings, modelOf } from '../state/editor.ts';
import { modelTitle, withModel } from '../state/models.ts';
import { selectField, textField, type Choice } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';

/** The model has a row of its own, and the distance is for runs with no scene. */
const LEFT_OUT: SettingName[] = ['model', 'distanceM'];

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
  const value = SETTINGS[name].default ?? (own === undefined ? used?.[name] : undefined);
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
    const options = { unit: setting.unit, help, placeholder: usual || 'not set', numeric: true };
    return textField(setting.label, String(value ?? ''), accept, options);
  }
  if (name === 'model') {
    const models = (setting.values as Model[]).map((model) => [model, modelTitle(model)] as const);
    return selectField(setting.label, modelOf(currentScene()), models, chooseModel, help);
  }
  const choices: Choice<unknown>[] = setting.values.map((each) => [each, String(each)]);
  if (setting.default === undefined) choices.unshift([undefined, usual ? `(${usual})` : 'not set']);
  return selectField(
    setting.label,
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
    const fields = (advanced: boolean) =>
      repeat(
        names.filter((name) => Boolean(SETTINGS[name].advanced) === advanced),
        (name) => name,
        (name) => settingField(name, used),
      );
    return html`<div class="fields">
      ${settingField('model')}
      <div class="pairs">${fields(false)}</div>
      <details>
        <summary>More settings</summary>
        <div class="pairs">${fields(true)}</div>
      </details>
    </div>`;
  }
}
customElements.define('bw-settings', SettingsForm);
