import { beforeEach, describe, expect, test } from 'vitest';
import './tab.js';
import { profilesTable, statisticsTable } from '../../src/app/files/shown-tables.ts';
import { BEYOND, colourOf, tally } from '../../src/app/maps/colours.ts';
import { QUANTITIES } from '../../src/app/maps/quantities.ts';
import { clashesOf, uncovered, withGapClosed, withSharedWall } from '../../src/app/plan/clashes.ts';
import { copySelected, paste } from '../../src/app/plan/clipboard.ts';
import { legendOf, objectInks } from '../../src/app/plan/inks.ts';
import { enter, escape, nudge, removeSelected } from '../../src/app/plan/keys.ts';
import { PlanPointer } from '../../src/app/plan/pointer.ts';
import { Viewport } from '../../src/app/plan/viewport.ts';
import { currentScene, openWork, selectedItems, step } from '../../src/app/state/editor.ts';
import { aspectsOf, measuredBasis, settingsToMatch, simulatedBasis } from '../../src/app/state/likeness.ts';
import { takeTool, USUAL_MATERIALS, view } from '../../src/app/state/view.ts';
import { workOf } from '../../src/app/state/work.ts';
import { drawInRoom, ROOM } from '../../src/app/views/room-bridge.ts';
import { loadScene } from '../../src/load/scene.ts';
import { EXAMPLES } from '../../src/scene/examples.ts';
import { resolveSettings } from '../../src/settings/resolve.ts';

const sceneOf = (...objects) => ({
  objects,
  transmitters: [{ position: [1, 1, 1] }],
  receivers: [{ position: [2, 1, 1] }],
});
const room = (left, right, material) => ({ type: 'box', min: [left, 0, 0], max: [right, 4, 3], material });
const wall = (from, to, more) => ({ type: 'wall', from, to, bottom: 0, top: 3, ...more });
const DOOR = wall([4, 1], [4, 1.9], { top: 2, material: 'wood' });

describe('on the plan', () => {
  const viewport = new Viewport(1000, 1000, [0, 0], 50);
  let pointer;
  const at = (point, keys) => {
    const [clientX, clientY] = viewport.toScreen(point);
    const currentTarget = { setPointerCapture() {}, getBoundingClientRect: () => ({ left: 0, top: 0 }) };
    return {
      clientX,
      clientY,
      button: 0,
      pointerId: 1,
      currentTarget,
      target: { closest: () => null },
      ...keys,
    };
  };
  function drag(from, to, keys) {
    pointer.onDown(at(from, keys));
    pointer.onMove(at(to, keys));
    pointer.onUp(at(to, keys));
  }
  const click = (point, keys) => drag(point, point, keys);
  const pressEnter = () => enter(viewport.centre, pointer.hasUsed(view.state.tool));
  const walls = () => currentScene().objects.map(({ from, to }) => [...from, ...to]);

  beforeEach(() => {
    pointer = new PlanPointer({ viewport, editable: true, lookAt() {}, requestUpdate() {} });
    view.set({ toolMaterials: USUAL_MATERIALS });
    openWork(workOf(sceneOf()));
  });

  test('Enter ends a run of walls and then puts the tool down, and adds nothing', () => {
    takeTool('wall');
    for (const corner of [[0, 0], [3, 0], [3, 2]]) click(corner); // prettier-ignore
    pressEnter();
    expect(view.state).toMatchObject({ tool: 'wall', corner: undefined });
    pressEnter();
    expect(view.state.tool).toBe('select');
    expect(walls()).toEqual([[0, 0, 3, 0], [3, 0, 3, 2]]); // prettier-ignore
  });

  test.each([
    ['Esc', escape, 1],
    ['undo', () => step('undo'), 0],
  ])('%s leaves no corner active', (_, backOut, left) => {
    takeTool('wall');
    click([0, 0]);
    click([3, 0]);
    backOut();
    click([5, 5]);
    expect(walls()).toHaveLength(left);
    click([7, 5]);
    expect(walls().at(-1)).toEqual([5, 5, 7, 5]);
  });

  test('a tool stays chosen, and keeps its material', async () => {
    view.set({ toolMaterials: { ...USUAL_MATERIALS, room: 'stud_wall' } });
    takeTool('room');
    drag([0, 0], [4, 4]);
    drag([4, 0], [8, 4]);
    takeTool('clutter');
    drag([0, 0], [4, 4]);
    takeTool('person');
    click([6, 2]);
    click([6, 2]);
    expect(currentScene().objects.map(({ type, material }) => material ?? type)).toEqual([
      'stud_wall',
      'stud_wall',
      'clutter',
      'person',
    ]);
    const { clutter, people } = await loadScene(currentScene());
    expect([clutter[0].top, people[0].position]).toEqual([2, [6, 2, 0]]);
  });

  test('several things are selected, moved with their doors, and deleted', () => {
    openWork(workOf(sceneOf(room(0, 4), DOOR, wall([6, 0], [6, 4]), wall([8, 0], [8, 4]))));
    drag([5, -1], [9, 5], { shiftKey: true });
    click([8, 2], { shiftKey: true });
    click([0, 2], { shiftKey: true });
    expect(selectedItems().map(({ index }) => index)).toEqual([2, 0]);
    nudge(selectedItems(), { key: 'ArrowUp', shiftKey: true });
    expect(currentScene().objects.map(({ min, from }) => (min ?? from)[1])).toEqual([1, 2, 1, 0]);
    removeSelected();
    expect(walls()).toEqual([[8, 0, 8, 4]]);
  });

  test("a copy goes to another scene with its door and its material, and leaves that scene's alone", async () => {
    openWork(workOf({ ...sceneOf(room(0, 4, 'brick'), DOOR), materials: { brick: { thickness: 0.36 } } }));
    click([0, 2]);
    copySelected();
    openWork(workOf(sceneOf(wall([0, 0], [0, 4], { material: 'brick' }))));
    await paste([12, 2]);
    expect(currentScene().objects[2]).toMatchObject({ from: [14, 1], to: [14, 1.9] });
    expect(legendOf(objectInks(currentScene())).map(({ text }) => text)).toEqual([
      'brick 12 to 36 cm',
      'wood 4 cm',
    ]);
  });
});

describe('rooms side by side', () => {
  /** The materials that the loader leaves in the plane x = 4, at a point of it. */
  async function materialAt(scene, y) {
    const { surfaces, materials } = await loadScene(scene);
    const holds = (i) => {
      const corners = [0, 3, 6].map((k) => surfaces.positions.slice(9 * i + k, 9 * i + k + 2));
      return (
        corners.every(([x]) => x === 4) && corners.some(([, v]) => v < y) && corners.some(([, v]) => v > y)
      );
    };
    return materials[surfaces.material[[...surfaces.material.keys()].findLast(holds)]].name;
  }

  test('a shared wall of two materials is flagged until one is chosen, and its door stays', async () => {
    const scene = sceneOf(room(0, 4, 'plasterboard'), room(4, 8, 'concrete'), DOOR);
    const clashes = clashesOf(scene.objects);
    expect(clashes).toMatchObject([{ kind: 'shared', stretch: [[4, 0], [4, 4]] }]); // prettier-ignore
    const mended = withSharedWall(scene, clashes[0], 'plasterboard');
    expect([await materialAt(scene, 3), await materialAt(mended, 3), await materialAt(mended, 1.5)]).toEqual([
      'concrete',
      'plasterboard',
      'wood',
    ]);
    expect(clashesOf(mended.objects)).toEqual([]);
  });

  test('a gap of 10 cm is flagged and can be closed, and a corridor is no gap', async () => {
    const scene = sceneOf(room(0, 4), DOOR, room(4.1, 8));
    const clashes = clashesOf(scene.objects);
    expect(clashes).toMatchObject([{ kind: 'gap' }]);
    const mended = withGapClosed(scene, clashes[0]);
    expect(mended.objects).toEqual([room(0, 4), room(4, 8), DOOR]);
    expect([clashesOf(mended.objects), clashesOf([room(0, 4), room(5, 8)])]).toEqual([[], []]);
  });

  test.each(Object.keys(EXAMPLES))('nothing is flagged in the example %s', (name) => {
    expect(clashesOf(EXAMPLES[name].objects)).toEqual([]);
  });

  test('a door that a later room hides is flagged', async () => {
    const scene = sceneOf(room(0, 4), DOOR, room(4, 8));
    const [clash] = clashesOf(scene.objects);
    expect([clash.kind, await materialAt(uncovered(scene, clash), 1.5)]).toEqual(['covered', 'wood']);
  });
});

test('materials differ in colour, and a wall is drawn at its own thickness', () => {
  const materials = { side: { capture: 2 }, end: { capture: 10 } };
  const objects = ['concrete', 'brick', 'plasterboard', 'glass', 'side', 'end'].map((material) =>
    wall([0, 0], [1, 0], { material }),
  );
  const inks = objectInks({ objects: [...objects, wall([0, 0], [1, 0], { thickness: 0.3 })], materials });
  expect(new Set(inks.map(({ colour }) => colour)).size).toBe(6);
  expect(legendOf(inks)[0].text).toBe('concrete 20 to 30 cm');
});

test("a run and a log on another channel are said to differ, until the log's settings are matched", () => {
  const basisOf = (settings) => simulatedBasis(resolveSettings(settings, {}, 1));
  const [scene, log] = [
    { model: 'physical', pulse: 'gaussian2', frequencyGhz: 8 },
    measuredBasis(0.2504, 25, 2),
  ];
  const differences = (own) => aspectsOf([own, log]).flatMap(({ name, differs }) => (differs ? name : []));
  expect(differences(basisOf(scene))).toEqual(['Pulse', 'Frequency', 'Bin width', 'Threshold']);
  const matched = basisOf(JSON.parse(JSON.stringify({ ...scene, ...settingsToMatch(basisOf(scene), log) })));
  expect([matched.frequencyGhz, differences(matched), settingsToMatch(matched, log)]).toEqual([
    3.9936,
    [],
    undefined,
  ]);
});

test('the exported tables have every profile on show, with what it was made with', () => {
  const curve = (label, stepNs) => ({
    label,
    stats: { rmsDelaySpreadNs: 5 },
    basis: measuredBasis(stepNs, 25),
    pdp: { startNs: 0, stepNs, power: [1, 0.5] },
  });
  const curves = [curve('run', 0.5), curve('log', 2)];
  const { header, rows } = statisticsTable(curves);
  expect(rows.map((row) => row[header.indexOf('Bin width')])).toEqual(['0.5 ns', '2 ns']);
  expect(profilesTable(curves).rows.slice(1, 3)).toEqual([['run', 0.75, 0.5], ['log', 1, 1]]); // prettier-ignore
});

test('on every map bright is good, and what lies beyond the scale is marked and counted', () => {
  const green = (value, quantity) => (colourOf(value, QUANTITIES[quantity]) >> 8) & 255;
  expect(green(-50, 'pathGainDb')).toBeGreaterThan(green(-90, 'pathGainDb'));
  expect(green(0.1, 'positionErrorM')).toBeGreaterThan(green(0.9, 'positionErrorM'));
  expect(colourOf(3, QUANTITIES.positionErrorM)).toBe(BEYOND.worse);
  expect(tally([0.1, 3, null, 1], QUANTITIES.positionErrorM)).toEqual({
    worse: 1,
    better: 0,
    missing: 1,
    worst: 3,
  });
});

test("the Method view's bridge is pinned at both antennas, and bounces on the walls", () => {
  for (let seed = 1; seed <= 5; seed++) {
    const { bridge, bounces } = drawInRoom(seed);
    expect([bridge[0], bridge.at(-1)]).toEqual([ROOM.tx, ROOM.rx]);
    for (const point of bounces.slice(1, -1))
      expect(point.some((c, axis) => c === 0 || c === ROOM.size[axis])).toBe(true);
  }
});
