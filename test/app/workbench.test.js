import { decode, encode } from 'fast-png';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { useApp } from './session.js';

const session = useApp();

const HTML_NAME = '<img src=x onerror=alert(1)>';

/** A 5 x 4 x 3 m room in millimetres, with y up. */
const ROOM_OBJ = `mtllib room.mtl\nusemtl brick
v 0 0 0\nv 5000 0 0\nv 5000 0 -4000\nv 0 0 -4000\nv 0 3000 0\nv 5000 3000 0\nv 5000 3000 -4000\nv 0 3000 -4000
f 1 2 3 4\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;

async function startRoom() {
  const app = await session.openOn('New scene');
  await app.dragFloor([0, 0], [6, 4]);
  return app;
}

test('a user draws a room, sets a door, drags an antenna, undoes, reloads and shares', async () => {
  const app = await startRoom();
  await app.click('Door');
  await app.clickFloor([2.45, 0]);
  await app.type('Name', HTML_NAME);
  await app.click('Select');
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
  expect(await app.text('.inks')).toBe('concrete 20 cm wood 4 cm');
  const { width, height } = await app.page.locator('bw-plan').boundingBox();
  expect([width > 950, height > 550]).toEqual([true, true]);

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
  const app = await session.openOn('New scene', {
    viewport: { width: 375, height: 740 },
    colorScheme: 'dark',
  });
  const { keyboard } = app.page;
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
  const app = await session.openOn('New scene');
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
  await app.click('Anchor');
  await app.clickFloor([3, 3.7]);
  await app.clickFloor([5.5, 0.5]);
  await app.click('Map');
  await app.type('Cell size', 2);
  await app.choose('Show', 'Position error');
  await app.page.locator('.floor[data-status=done] .colour-bar').waitFor();
  await app.clickFloor([3, 1]);
  expect(await app.text('.tooltip')).toMatch(/^Position error: 0\.\d+ m$/);
  // Every anchor is in sight, so each range is off by little more than the chip's bias.
  expect(parseFloat(await app.text('.side .facts div:has-text("Position error") dd'))).toBeLessThan(0.3);
  expect(decode((await app.download(() => app.click('Export the map as PNG'))).bytes).width).toBeGreaterThan(
    600,
  );
});

test('a large map shows a draft first, which cannot be exported', async () => {
  const app = await startRoom();
  await app.click('Settings');
  await app.choose('Chip', 'Ideal');
  await app.click('Map');
  await app.type('Cell size', 0.1);
  await app.page.getByText('This is a coarse draft').waitFor();
  await app.page.locator('.floor[data-status=running] .heat:not(.old)').waitFor();
  expect(await app.button('Export the map as CSV').isDisabled()).toBe(true);
  await app.type('Cell size', 2);
  await app.page.getByText('3 × 2 cells').waitFor();
  expect(await app.text('.map-legend .message')).toMatch(/^Click a cell/);
});

test('a held antenna gets a quick estimate, which then refines', async () => {
  const app = await session.openOn('Flat');
  await app.click('Channel');
  await app.type('Accuracy', 0.5);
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

/** Two rooms of 4 by 4 m between black walls, at 50 pixels a metre from pixel (50, 50), and a title under them. */
function planPicture() {
  const [width, height] = [500, 340];
  const isWall = (x, y) =>
    (y > 45 && y < 255 && [50, 250, 450].some((at) => Math.abs(x + 0.5 - at) < 5)) ||
    (x > 45 && x < 455 && [50, 250, 310].some((at) => Math.abs(y + 0.5 - at) < 5));
  const data = Uint8Array.from({ length: width * height }, (_, i) =>
    isWall(i % width, Math.floor(i / width)) ? 0 : 255,
  );
  return encode({ width, height, data, channels: 1 });
}

test('a picture is cropped and scaled, gives its walls, and travels in the archive; a bad one changes nothing', async () => {
  const app = await session.open({ fragment: '#calibrate' });
  await app.loaded();
  await app.drop({ 'plan.png': planPicture() });
  await app.page.locator('image.traced').waitFor();
  // Until it is scaled, it is 12 m wide.
  const onFloor = (x, y) => [(12 * x) / 500, (12 * (340 - y)) / 500];
  await app.click('Crop');
  await app.dragFloor(onFloor(20, 20), onFloor(480, 280));
  await app.dragFloor(onFloor(50, 150), onFloor(450, 150));
  await app.type('Real length of the line', 8);
  await app.page.getByText(/^Found \d+ walls/).waitFor();
  await app.click('Set the origin');
  await app.clickFloor([1, 1.8]);
  const scene = await app.scene();
  const walls = scene.objects.filter(({ type }) => type === 'wall');
  expect(
    walls.reduce((sum, { from, to }) => sum + Math.hypot(to[0] - from[0], to[1] - from[1]), 0),
  ).toBeCloseTo(28, 0);
  expect(Math.min(...walls.flatMap(({ from, to }) => [...from, ...to]))).toBeCloseTo(0, 0);

  await app.drop({ 'cut.png': planPicture().slice(0, 300) });
  expect(await app.text('.notice.error')).toMatch(/^cut.png: is damaged/);
  const archive = await app.download(() => app.menu('Save', 'with its files'));
  expect(JSON.parse(Buffer.from(unzipSync(archive.bytes)['scene.json']))).toEqual(scene);
  await app.drop({ [archive.name]: archive.bytes });
  await app.page.getByRole('heading', { name: 'plan (2)' }).waitFor();
  expect(Number(await app.field('Width of the picture').inputValue())).toBeCloseTo(10, 1);
});

test('a tag walks a track, and the scene is calibrated to measured ranges', async () => {
  const app = await session.openOn('New scene');
  await app.click('Track');
  await app.dragFloor([4, 1], [4.5, 1]);
  await app.click('Walk the track');
  await app.page.locator('.walk canvas').nth(1).waitFor();
  const { series } = await app.page
    .locator('.walk bw-plot')
    .first()
    .evaluate(({ spec }) => ({ series: spec.series }));
  // From the anchor at 1, 1, 2 to the end of the track, at a height of 1.2 m.
  expect([series[0].x.at(-1), series[0].y.at(-1)]).toEqual([
    expect.closeTo(0.5),
    expect.closeTo(Math.hypot(3.5, 0.8) / 0.2998, 1),
  ]);

  const rows = [3, 4, 5, 6, 7, 8].map((x) => `0,0,2,${x},0,2,${x + 0.5}`);
  await app.drop({ 'links.csv': `tx_x_m,tx_y_m,tx_z_m,rx_x_m,rx_y_m,rx_z_m,range_m\n${rows.join('\n')}\n` });
  await app.choose('Chip', 'Ideal');
  await app.choose('UWB channel', '5');
  await app.type('Values to fit', 'rangeOffsetM');
  await app.click('Calibrate the scene');
  await app.click('Use the fitted values');
  expect((await app.scene()).settings.rangeOffsetM).toBeCloseTo(0.5, 1);
  expect(await app.text('.listing tbody tr')).toMatch(/^1 0\.50 −?0\.0\d 0\.[45]\d$/);
  expect(await app.barriers()).toEqual([]);
});

test('the first plot needs under 300 kB of script, and after it the usual work needs no network', async () => {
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
  expect(scripts.reduce((sum, { gzipSize }) => sum + gzipSize(), 0)).toBeLessThan(1_200_000);

  await app.page.context().setOffline(true);
  const seen = requests.length;
  const addresses = [];
  app.page.context().on('request', (request) => addresses.push(request.url()));

  await app.drop({ 'room.obj': ROOM_OBJ, 'room.mtl': 'newmtl brick\n' });
  await app.page.getByText('Its unit is likely mm').waitFor();
  await app.choose('Unit', 'millimetres');
  await app.choose('Up axis', 'y');
  await app.page.getByText('5 × 4 × 3 m', { exact: true }).waitFor();
  await app.choose('Material of brick', 'metal');
  await app.click('Open the building');
  await app.settled();
  const { links } = await app.result();
  expect(links[0].paths.filter(({ order }) => order <= 2)).toHaveLength(25);
  expect(links[0].paths[1].interactions[0].material).toBe('metal');
  for (const [item, start] of Object.entries({
    NumPy: 'PK',
    MATLAB: 'MATLAB',
    Touchstone: '!',
    Profile: 'tx,',
  })) {
    const { bytes } = await app.download(() => app.menu('Save', item));
    expect(bytes.toString('latin1', 0, start.length)).toBe(start);
  }
  await app.click('Enlarge: Power delay profile');
  await expect
    .poll(async () => (await app.page.locator('[data-plot=profile] canvas').boundingBox()).width)
    .toBeGreaterThan(1200);
  const plot = await app.download(() => app.click('Save as PNG: Power delay profile'));
  await app.page.keyboard.press('Escape');
  expect(decode(plot.bytes).width).toBe(2100);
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
  await app.page.locator('.bridge-room path.bounced').waitFor();
  expect(await app.barriers()).toEqual([]);
  expect(requests.slice(seen)).toEqual([]);
  expect(addresses.filter((address) => !/^(blob|data):/.test(address))).toEqual([]);
});
