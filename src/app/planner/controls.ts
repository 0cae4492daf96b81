import { html, nothing } from 'lit';
import { MOST_PLACED, USUAL } from '../../planner/usual.ts';
import type { Planning, Zone } from '../../planner/types.ts';
import { RANGING_NAMES } from '../../planner/words.ts';
import { MOST_ZONES, PLANNING_CHOICES, PLANNING_LIMITS } from '../../scene/planning.ts';
import { SETTINGS, type Settings } from '../../settings/index.ts';
import { settingField } from '../panels/settings.ts';
import { without } from '../plan/groups.ts';
import { antennaName } from '../plan/antennas.ts';
import { currentScene, defined, edit, editSettings } from '../state/editor.ts';
import { checkbox, type Choice, iconButton, numberField, selectField, textField } from '../ui/controls.ts';
import { lockAnchor, placeAnchors, stopPlacing } from './actions.ts';
import { editPlanning, planner, planning } from './state.ts';

const MOUNT_NAMES = { both: 'Walls and ceilings', walls: 'Walls', ceiling: 'Ceilings' };
const MOST_NAME_LETTERS = 200;

/** A number of the requirement. A share is typed in percent. Emptied, it goes back to `usual`. */
function planningField(
  label: string,
  name: keyof typeof PLANNING_LIMITS,
  unit: 'm' | '%',
  usual?: number,
  help?: string,
) {
  const factor = unit === '%' ? 100 : 1;
  const [min, max] = PLANNING_LIMITS[name].map((limit) => factor * limit);
  const value = planning()[name] ?? usual;
  const accept = (typed?: number) =>
    editPlanning({ [name]: typed === undefined ? undefined : Number((typed / factor).toFixed(6)) });
  return numberField(label, value === undefined ? undefined : factor * value, accept, {
    unit,
    min,
    max,
    help,
    placeholder: 'auto',
    clear: accept,
  });
}

function addButton(label: string, what: 'zones' | 'keepOut' | 'anchor', disabled = false) {
  const isOn = planner.state.adding === what;
  return html`<button
    aria-pressed=${isOn}
    ?disabled=${disabled}
    @click=${() => planner.set({ adding: isOn ? undefined : what })}
  >
    ${label}
  </button>`;
}

function areaFields(list: 'zones' | 'keepOut', noun: string) {
  const areas: Zone[] = planning()[list] ?? [];
  const store = (changed: Zone[]) => editPlanning({ [list]: changed.length > 0 ? changed : undefined });
  const row = (area: Zone, i: number) => {
    const change = (fields: Partial<Zone>) => store(areas.with(i, defined({ ...area, ...fields })));
    const allow = (withinM?: number) => change({ withinM });
    const [min, max] = PLANNING_LIMITS.withinM;
    const placeholder = String(planning().withinM ?? USUAL.withinM);
    return html`<div class="area">
      ${textField(`${noun} ${i + 1}`, area.name ?? '', (name) => change({ name: name.slice(0, MOST_NAME_LETTERS) || undefined }))}
      ${list === 'zones' ? numberField('Its limit', area.withinM, allow, { unit: 'm', min, max, placeholder, clear: allow }) : nothing}
      ${iconButton('trash', `Remove ${noun.toLowerCase()} ${i + 1}`, () => store(areas.toSpliced(i, 1)))}
    </div>`;
  };
  return html`${areas.map(row)} ${addButton(`Draw a ${noun.toLowerCase()}`, list, areas.length >= MOST_ZONES)}`;
}

function requirementFields() {
  return html`<h2>Requirement</h2>
    <div class="row">
      ${planningField('Within', 'withinM', 'm', USUAL.withinM)}
      ${planningField('Time', 'confidence', '%', USUAL.confidence, 'How often a place has to be within the error.')}
      ${planningField('Area', 'share', '%', USUAL.share, 'How much of each zone has to pass.')}
    </div>
    ${planning().zones?.length ? nothing : html`<p class="hint">It has to hold wherever a tag can be, unless you draw zones.</p>`}
    ${areaFields('zones', 'Zone')}`;
}

function placeFields() {
  const { count, placing } = planner.state;
  const setCount = (typed?: number) => planner.set({ count: typed });
  const mounts = PLANNING_CHOICES.mounts.map((each): Choice<Planning['mounts']> => [each, MOUNT_NAMES[each]]);
  return html`<h2>Place anchors</h2>
    <div class="row">
      ${numberField('How many', count, setCount, { min: 1, max: MOST_PLACED, whole: true, placeholder: 'the fewest', clear: setCount })}
      ${planningField('Mounting height', 'mountHeightM', 'm')}
    </div>
    ${selectField('Fix them to', planning().mounts ?? 'both', mounts, (chosen) => editPlanning({ mounts: chosen }))}
    ${areaFields('keepOut', 'Keep-out area')}
    ${
      placing
        ? html`<button @click=${stopPlacing}>Stop, and keep the best so far</button>`
        : html`<button class="primary" @click=${placeAnchors}>Place anchors</button>`
    }
    <p class="hint">This replaces the anchors that are not locked. Undo brings them back.</p>`;
}

function anchorFields() {
  const scene = currentScene();
  const row = (index: number) => {
    const [item, name] = [
      { list: 'transmitters', index } as const,
      antennaName(scene, 'transmitters', index),
    ];
    return html`<div class="area">
      ${checkbox(`Lock ${name}`, scene.transmitters[index].locked ?? false, (locked) => lockAnchor(index, locked))}
      ${iconButton('trash', `Remove ${name}`, () => edit({ scene: without(scene, [item]) }), scene.transmitters.length === 1)}
    </div>`;
  };
  return html`<details>
    <summary>Add, lock or remove anchors</summary>
    <div class="anchor-list">
      ${addButton('Add an anchor', 'anchor')} ${[...scene.transmitters.keys()].map(row)}
    </div>
  </details>`;
}

function radioFields() {
  const { requirement, settings } = planner.state.assessment ?? {};
  const methods = PLANNING_CHOICES.ranging.map((each): Choice<Planning['ranging']> => [
    each,
    RANGING_NAMES[each],
  ]);
  // The planner's own default chip is not the setting's.
  const chips = ('values' in SETTINGS.chip ? SETTINGS.chip.values : []).map(
    (each) => [each, String(each)] as Choice<Settings['chip']>,
  );
  return html`<details>
    <summary>Radio and tags</summary>
    <div class="fields">
      ${selectField('Ranging', planning().ranging ?? USUAL.ranging, methods, (ranging) => editPlanning({ ranging }))}
      <div class="row">
        ${selectField('Chip', currentScene().settings?.chip ?? USUAL.chip, chips, (chip) => editSettings({ chip }))}
        ${settingField('channel', settings)}
      </div>
      <div class="row">${settingField('dataRateKbps', settings)} ${settingField('txPowerDbm', settings)}</div>
      <div class="row">
        ${planningField('Tag height', 'heightM', 'm', requirement?.heightM)}
        ${planningField('Cell size', 'stepM', 'm', requirement?.stepM)}
      </div>
    </div>
  </details>`;
}

export const plannerControls = () =>
  html`<div class="fields">${requirementFields()} ${placeFields()} ${anchorFields()} ${radioFields()}</div>`;
