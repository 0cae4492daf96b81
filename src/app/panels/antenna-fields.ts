import { html } from 'lit';
import { add, type Vec3 } from '../../math/vector.ts';
import type { AntennaEntry } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { chooseFiles, keep } from '../files/transfer.ts';
import { withAntenna } from '../plan/edits.ts';
import { tidy } from '../plan/geometry.ts';
import { antennaName } from '../plan/layers.ts';
import { currentScene, defined, edit, editor } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { view, type Role } from '../state/view.ts';
import { numberField, selectField, textField, type Choice } from '../ui/controls.ts';
import { positionFields } from './object-fields.ts';

/** Gives an antenna the gain table in a file, if the file reads as one. */
async function chooseGainTable(role: Role, index: number): Promise<void> {
  const [file] = await chooseFiles('.csv,.txt,.tsv');
  if (!file) return;
  const files = { ...editor.present.files, [file.name]: await keep(file) };
  const antenna = { ...currentScene()[role][index], pattern: { file: file.name } };
  const scene = withAntenna(currentScene(), role, index, antenna);
  await engine.check(sourceOf({ scene, files }));
  edit({ scene, files });
}

export function antennaFields(role: Role, index: number) {
  const scene = currentScene();
  const antenna = scene[role][index];
  const { position, pattern = 'isotropic', polarization = 'V', orientationDeg = [0, 0, 0] } = antenna;
  const change = (fields: Partial<AntennaEntry>) =>
    edit({ scene: withAntenna(scene, role, index, defined({ ...antenna, ...fields })) });
  const rename = (name: string) => {
    if (scene[role].some((other) => other !== antenna && other.name === name))
      throw new Error('That name is taken.');
    change({ name: name || undefined });
  };
  const patterns: Choice<AntennaEntry['pattern']>[] = [
    ['isotropic', 'Isotropic'],
    ['dipole', 'Half-wave dipole'],
    ...(typeof pattern === 'object' ? [[pattern, pattern.file] as const] : []),
    [undefined, 'Gain table from a file…'],
  ];
  const setPattern = (chosen: AntennaEntry['pattern']) => {
    if (chosen) return change({ pattern: chosen });
    view.set({});
    void attempt(() => chooseGainTable(role, index));
  };
  const polarizations = (['V', 'H', 'both'] as const)
    .slice(0, role === 'receivers' ? 3 : 2)
    .map((each) => [each, each] as const);
  const turn = (axis: number) => (typed: number) =>
    change({ orientationDeg: orientationDeg.with(axis, typed) as Vec3 });
  return html`${textField('Name', antenna.name ?? '', rename, { placeholder: antennaName(scene, role, index) })}
    ${positionFields(position, (by) => change({ position: add(position, by).map(tidy) as Vec3 }))}
    <div class="row">
      ${selectField('Pattern', pattern, patterns, setPattern)}
      ${selectField('Polarization', polarization, polarizations, (chosen) => change({ polarization: chosen }))}
    </div>
    <div class="row">
      ${['Yaw', 'Pitch', 'Roll'].map((label, axis) =>
        numberField(label, orientationDeg[axis], turn(axis), { unit: '°', min: -360, max: 360 }),
      )}
    </div>
    <p class="hint">Only the physical model uses the pattern, the polarization and the angles.</p>`;
}
