import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { useApp } from './session.js';
import { BUILD } from './support.js';

const session = useApp();

const HTML_NAME = '<img src=x onerror=alert(1)>';

/** A 5 x 4 x 3 m room in millimetres, with y up. */
const ROOM_OBJ = `mtllib room.mtl\nusemtl brick
v 0 0 0\nv 5000 0 0\nv 5000 0 -4000\nv 0 0 -4000\nv 0 3000 0\nv 5000 3000 0\nv 5000 3000 -4000\nv 0 3000 -4000
f 1 2 3 4\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;

async function startRoom(app) {
  await app.menu('Open', 'New scene');
  await app.dragFloor([0, 0], [6, 4]);
}

test('a user draws a room, sets a door, drags an antenna, undoes, reloads and shares', async () => {
  const app = await session.open();
  await startRoom(app);
  await app.click('Door');
  await app.clickFloor([2.45, 0]);
  await app.type('Name', HTML_NAME);
  await app.clickFloor([0, 2]);
  await app.type('y', -1);
  await app.type('Depth', 5);
  await app.dragFloor([5, 3], [4, 1]);
  await app.settled();
  const drawn = await app.scene();
  expect(drawn.objects).toEqual([
    { type: 'box', name: 'room 1', min: [0, -1, 0], max: [6, 4, 2.7], material: 'concrete' },
    { type: 'wall', name: HTML_NAME, from: [2, -1], to: [2.9, -1], bottom: 0, top: 2.05, material: 'wood' },
  ]);
  expect(drawn.receivers[0].position).toEqual([expect.closeTo(4, 1), expect.closeTo(1, 1), 1.2]);
  expect(await app.barriers()).toEqual([]);

  await app.click('Undo');
  expect((await app.scene()).receivers[0].position).toEqual([5, 3, 1.2]);
  await app.page.keyboard.press('Control+Shift+Z');
  await app.choose('Selected', 'The whole scene');
  await app.type('Name of the scene', HTML_NAME);
  await app.page.locator('.saved.saved', { hasText: 'Saved' }).waitFor();

  await app.page.reload();
  await app.settled();
  expect(await app.scene()).toEqual({ ...drawn, name: HTML_NAME });
  expect(await app.text('h1')).toBe(HTML_NAME);
  expect(await app.page.locator('img').count()).toBe(0);

  const { links } = await app.result();
  await app.click('Share');
  expect(await app.barriers()).toEqual([]);
  const visitor = await session.open({ fragment: new URL(await app.field('Link').inputValue()).hash });
  await visitor.settled();
  expect((await visitor.result()).links).toEqual(links);
});

test('the keyboard alone draws and moves, and the JSON shows its errors in place', async () => {
  const app = await session.open({ viewport: { width: 375, height: 740 }, colorScheme: 'dark' });
  const { keyboard } = app.page;
  await app.menu('Open', 'New scene');
  await app.page.locator('svg.plan').focus();
  for (const key of [
    'r',
    'Enter',
    'Shift+ArrowLeft',
    'n',
    'Enter',
    'f',
    'Enter',
    'Delete',
    'Tab',
    'ArrowUp',
  ]) {
    await keyboard.press(key);
  }
  const scene = await app.scene();
  expect(scene.objects).toMatchObject([{ min: [1, 1.5, 0], max: [7, 5.5, 2.7] }, { material: 'glass' }]);
  expect(scene.transmitters[0].position).toEqual([1, 1.1, 2]);

  await app.click('JSON');
  const area = app.field('Scene as JSON');
  const text = await area.inputValue();
  await area.fill(text.replace('"min"', '"mni"'));
  await app.page.locator('.faulty').waitFor();
  expect(await app.text('.faulty')).toContain('"mni"');
  expect(await app.text('#json-status')).toMatch(/^Line 5, objects\[0\].*Did you mean "min"/);
  expect(await app.scene()).toEqual(scene);
  expect(await app.barriers()).toEqual([]);
  await area.fill(text.replace('New scene', 'Typed'));
  await expect.poll(() => app.text('h1'), { timeout: 30_000 }).toBe('Typed');
  expect(await app.page.evaluate(() => document.querySelector('.view').scrollWidth)).toBe(375);
});

test('an antenna takes a gain table, and three anchors give a map of the position error', async () => {
  const app = await session.open();
  await app.menu('Open', 'New scene');
  await app.choose('Selected', 'Tag T1');
  const [chooser] = await Promise.all([
    app.page.waitForEvent('filechooser'),
    app.choose('Pattern', 'Gain table from a file…'),
  ]);
  const buffer = Buffer.from('theta,gain\n0,-6\n90,-6\n180,-6\n');
  await chooser.setFiles({ name: 'gain.csv', mimeType: 'text/csv', buffer });
  await app.page.locator('option', { hasText: 'gain.csv' }).waitFor({ state: 'attached' });
  const freeSpaceDb = 20 * Math.log10(0.299792458 / 6.4896 / (4 * Math.PI * Math.hypot(4, 2, 0.8)));
  expect((await app.result()).links[0].pathGainDb).toBeCloseTo(freeSpaceDb - 6, 1);

  await app.click('Room');
  await app.dragFloor([0, 0], [6, 4]);
  for (const x of [3, 5.5]) {
    await app.click('Anchor');
    await app.clickFloor([x, x === 3 ? 3.7 : 0.5]);
  }
  await app.click('Map');
  await app.type('Cell size', 2);
  await app.choose('Show', 'Position error');
  await app.page.locator('.floor[data-status=done] .colour-bar').waitFor();
  await app.clickFloor([3, 1]);
  // Every anchor is in sight, so each range is right to a few centimetres.
  expect(parseFloat(await app.text('.side .facts div:has-text("Position error") dd'))).toBeLessThan(0.15);
  expect(decode((await app.download(() => app.click('Export the map as PNG'))).bytes).width).toBeGreaterThan(
    600,
  );
});

test('a large map shows a draft first, which cannot be exported', async () => {
  const app = await session.open();
  await startRoom(app);
  await app.click('Map');
  await app.type('Cell size', 0.03);
  await app.page.getByText('This is a coarse draft').waitFor();
  await app.page.locator('.floor[data-status=running] .heat:not(.old)').waitFor();
  expect(await app.button('Export the map as CSV').isDisabled()).toBe(true);
  await app.type('Cell size', 2);
  await app.page.getByText('3 × 2 cells').waitFor();
  expect(await app.text('.map-legend .message')).toMatch(/^Click a cell/);
});

test('a held antenna gets a quick estimate, which then refines', async () => {
  const app = await session.open();
  await app.menu('Open', 'Flat');
  await app.click('Plan');
  await app.settled();
  const from = await app.pixel([6.7, 6.9]);
  await app.page.evaluate(() => {
    const effort = document.querySelector('.effort');
    window.noises = [];
    const note = () => window.noises.push(Number(/noise ([\d.]+)/.exec(effort.textContent)[1]));
    new MutationObserver(note).observe(effort, { characterData: true, subtree: true });
  });
  await app.page.mouse.move(...from);
  await app.page.mouse.down();
  await app.page.mouse.move(...(await app.pixel([4.9, 3.8])));
  await app.page.waitForFunction(() => window.noises.length > 1);
  await app.settled();
  const noises = await app.page.evaluate(() => window.noises);
  expect(noises[0]).toBeGreaterThan(2 * noises.at(-1));
  expect(await app.text('.facts')).toMatch(/^Distance 5\.1\d m/);
});

test('a picture is scaled by a known length, and travels in the archive', async () => {
  const app = await session.open();
  await app.menu('Open', 'New scene');
  await app.drop({ 'plan.png': encode({ width: 40, height: 20, data: new Uint8Array(3200).fill(200) }) });
  await app.page.locator('image.traced').waitFor();
  await app.dragFloor([3, 4], [9, 4]);
  await app.type('Real length of the line', 3);
  const archive = await app.download(() => app.menu('Save', 'with its files'));
  const place = JSON.parse(Buffer.from(unzipSync(archive.bytes)['traced-picture.json']));
  expect(place.size).toEqual([expect.closeTo(6, 1), expect.closeTo(3, 1)]);

  await app.click('Remove');
  await app.drop({ [archive.name]: archive.bytes });
  await app.page.locator('image.traced').waitFor();
  expect(Number(await app.field('Width of the picture').inputValue())).toBeCloseTo(6, 1);
});

test('the first plot needs under 300 kB of script, and after it nothing needs the network', async () => {
  const { requests } = session.server;
  requests.length = 0;
  const noteFirstPlot = () =>
    new MutationObserver(() => {
      if (document.querySelector('[data-plot=profile] canvas')) window.firstPlotAt ??= Date.now();
    }).observe(document, { childList: true, subtree: true });
  const app = await session.open({ before: (page) => page.addInitScript(noteFirstPlot) });
  await app.loaded();
  const firstPlotAt = await app.page.evaluate(() => window.firstPlotAt);
  const scripts = requests.filter(({ file }) => file.endsWith('.js'));
  const early = scripts.filter(({ at }) => at <= firstPlotAt);
  expect(early.map(({ file }) => file).join()).toContain('worker');
  expect(early.reduce((sum, { gzipSize }) => sum + gzipSize(), 0)).toBeLessThan(300_000);
  const built = readdirSync(join(BUILD, 'assets')).filter((name) => name.endsWith('.js'));
  const unused = (name) => name.includes('browser-external');
  expect(built.filter((name) => !unused(name) && !scripts.some(({ file }) => file.endsWith(name)))).toEqual(
    [],
  );

  await app.page.context().setOffline(true);
  const seen = requests.length;
  const addresses = [];
  app.page.context().on('request', (request) => addresses.push(request.url()));

  await app.drop({ 'room.obj': ROOM_OBJ, 'room.mtl': 'newmtl brick\n' });
  await app.page.getByText('Its unit is likely mm').waitFor();
  await app.choose('Unit', 'millimetres');
  await app.choose('Up axis', 'y');
  await app.page.getByText('5 × 4 × 3 m', { exact: true }).waitFor();
  await app.click('Open the room');
  await app.settled();
  const { links } = await app.result();
  expect(links[0].paths.filter(({ order }) => order <= 2)).toHaveLength(25);
  for (const [item, start] of Object.entries({
    NumPy: 'PK',
    MATLAB: 'MATLAB',
    Touchstone: '!',
    Profile: 'tx,',
  })) {
    const { bytes } = await app.download(() => app.menu('Save', item));
    expect(bytes.toString('latin1', 0, start.length)).toBe(start);
  }
  const plot = await app.download(() => app.click('Save as PNG: Power delay profile'));
  expect(JSON.parse(decode(plot.bytes).text.Comment).settings).toMatchObject({ model: 'physical', seed: 1 });

  await app.click('Map');
  await app.type('Cell size', 1);
  await app.page.getByText('5 × 4 cells').waitFor();
  await app.clickFloor([2.4, 2.6]);
  await app.page.getByText('The cell at 2.50, 2.50 m').waitFor();
  await app.settled();
  const map = await app.download(() => app.click('Export the map as CSV'));
  const rows = map.bytes
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  expect(rows).toHaveLength(21);
  const cell = rows.find(([, x, y]) => x === '2.5' && y === '2.5');
  expect(Math.abs(Number(cell[4]) - (await app.result()).links[0].pathGainDb)).toBeLessThan(0.5);
  expect(await app.barriers()).toEqual([]);

  await app.click('Method');
  await app.page.locator('.chart canvas').first().waitFor();
  expect(await app.barriers()).toEqual([]);
  expect(requests.slice(seen)).toEqual([]);
  expect(addresses.filter((address) => !/^(blob|data):/.test(address))).toEqual([]);
});
