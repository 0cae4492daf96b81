import { html, nothing } from 'lit';
import { add, distance, type Vec3 } from '../../math/vector.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { AntennaEntry } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { chooseFiles, keep } from '../files/transfer.ts';
import { withAntenna } from '../plan/edits.ts';
import { tidy } from '../plan/geometry.ts';
import { antennaName } from '../plan/antennas.ts';
import { currentScene, defined, edit, editor } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { view, type Role } from '../state/view.ts';
import { numberField, selectField, textField, type Choice } from '../ui/controls.ts';
import { positionFields } from './object-fields.ts';

/** Gives an antenna the gain table in a file, if the file reads as one. */
async function chooseGainTable(role: Role, index: number): Promise<void> {
  const before = editor.present;
  const [file] = await chooseFiles('.csv,.txt,.tsv');
  if (!file) return;
  const files = { ...before.files, [file.name]: await keep(file) };
  const antenna = { ...before.scene[role][index], pattern: { file: file.name } };
  const scene = withAntenna(before.scene, role, index, antenna);
  await engine.check(sourceOf({ scene, files }));
  if (currentScene() !== before.scene)
    throw new Error('The scene changed meanwhile. Choose the table again.');
  edit({ scene, files });
}

const SIDES: Choice<string>[] = [
  ['', 'Not said'],
  ['1,0,0', 'Right, +x'],
  ['-1,0,0', 'Left, −x'],
  ['0,1,0', 'Up the plan, +y'],
  ['0,-1,0', 'Down the plan, −y'],
  ['0,0,1', 'The ceiling, +z'],
  ['0,0,-1', 'The floor, −z'],
];

type Change = (fields: Partial<AntennaEntry>) => void;

function facingField({ facing }: AntennaEntry, change: Change) {
  const own = String(facing ?? '');
  const choices = SIDES.some(([side]) => side === own) ? SIDES : [...SIDES, [own, own] as const];
  const set = (side: string) => change({ facing: side ? (side.split(',').map(Number) as Vec3) : undefined });
  return selectField('Facing', own, choices, set, 'For an antenna on a wall: the side that it is on.');
}

/** Just under half a wavelength on channel 5, as boards for the angle of arrival have it. */
const USUAL_SPACING_M = 0.0208;

/** An array as a row along the antenna's own y axis. Any other shape is typed under JSON. */
function arrayFields({ elements = [[0, 0, 0]] }: AntennaEntry, change: Change) {
  const spacing = elements.length > 1 ? distance(elements[0], elements[1]) : USUAL_SPACING_M;
  const lay = (count: number, apart: number) => {
    const row = Array.from({ length: count }, (_, i): Vec3 => [0, tidy((i - (count - 1) / 2) * apart), 0]);
    change({ elements: count > 1 ? row : undefined });
  };
  const help = 'Two or more make a row across the direction of its yaw, and a chip then reports an angle.';
  return html`<div class="row">
    ${numberField('Elements', elements.length, (count) => lay(count, spacing), { min: 1, max: LIMITS.elements, whole: true, help })}
    ${elements.length > 1 ? numberField('Spacing', 1000 * spacing, (mm) => lay(elements.length, mm / 1000), { unit: 'mm', min: 1, max: 300 }) : nothing}
  </div>`;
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
    ${facingField(antenna, change)} ${arrayFields(antenna, change)}
    <p class="hint">
      Only the physical model uses the pattern, the polarization, the angles and the elements.
    </p>`;
}
