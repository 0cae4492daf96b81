import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useApp } from './session.js';
import { AppPage } from './support.js';

const session = useApp();

const fixture = (name) => readFileSync(new URL(`../fixtures/app/${name}`, import.meta.url), 'utf8').trim();
const STORED = JSON.parse(fixture('stored-v1.json'));
const LINK = fixture('link-v1.txt');

/** Runs one request on the page's store of scenes. */
const inStore = (app, method, ...parameters) =>
  app.page.evaluate(
    ([name, args]) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('bridgewave');
        opening.onupgradeneeded = () => opening.result.createObjectStore('works');
        opening.onsuccess = () => {
          const transaction = opening.result.transaction('works', 'readwrite');
          const request = transaction.objectStore('works')[name](...args);
          transaction.oncomplete = () => resolve(request.result);
        };
      }),
    [method, parameters],
  );

/** Opens the app in a browser that already holds `record` as its latest work. */
async function openWith(record) {
  const app = await session.open({
    before: (page) =>
      page.route('**/*.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '' })),
  });
  await inStore(app, 'put', record, 'earlier');
  await app.page.evaluate(() => localStorage.setItem('bridgewave.last', 'earlier'));
  await app.page.unrouteAll();
  await app.page.reload();
  return app;
}

const titleIs = (app, title) => app.page.getByRole('heading', { name: title, level: 1 }).waitFor();

test('stored work of version 1 opens, and survives a damaged link, a good link, an example and a bad file', async () => {
  const app = await openWith(STORED);
  await titleIs(app, 'Stored room');
  await app.page.goto(session.server.url + LINK.slice(0, -30));
  expect(await app.text('.notice.error')).toMatch(/link is damaged.*unchanged/);
  await app.click('Dismiss');
  await app.drop({ 'bad.json': '{\n "objects": [,' });
  expect(await app.text('.notice.error')).toMatch(/^bad.json:2:\d+: not valid JSON/);
  expect(await app.scene()).toEqual(STORED.scene);

  await app.page.goto(session.server.url + LINK);
  await titleIs(app, 'Shared room');
  await app.menu('Open', 'Partition');
  await app.menu('Open', 'Stored room');
  await titleIs(app, 'Stored room');
  expect((await inStore(app, 'get', 'earlier')).scene).toEqual(STORED.scene);
});

test('a damaged store gives a message and a download, and is not written over', async () => {
  const damaged = { ...STORED, scene: { ...STORED.scene, objects: [{ type: 'box' }] } };
  const app = await openWith(damaged);
  expect(await app.text('.notice.error')).toContain('is damaged');
  const rescued = await app.download(() => app.click('Download it'));
  expect(JSON.parse(rescued.bytes)).toEqual(damaged.scene);
  await app.type('Realizations', 2);
  await app.page.getByText('Saved in this browser').waitFor();
  expect(await inStore(app, 'get', 'earlier')).toEqual(damaged);
});

test('a full store gives a message, and keeps both the scene in hand and the stored one', async () => {
  const app = await openWith(STORED);
  await app.page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('full', 'QuotaExceededError');
    };
  });
  await app.type('Seed', 8);
  expect(await app.text('.notice.error')).toContain('store is full');
  const saved = await app.download(() => app.click('Save to a file'));
  expect(JSON.parse(saved.bytes).settings.seed).toBe(8);
  expect(await inStore(app, 'get', 'earlier')).toEqual(STORED);
});

test("two tabs on one scene keep each other's changes", async () => {
  const first = await openWith(STORED);
  await titleIs(first, 'Stored room');
  const second = new AppPage(await first.page.context().newPage());
  await second.page.goto(session.server.url);
  await second.type('Seed', 8);
  await second.page.getByText('Saved in this browser').waitFor();
  await first.type('Seed', 9);
  expect(await first.text('.notice')).toContain('kept as a copy');
  const seeds = async () => (await inStore(first, 'getAll')).map(({ scene }) => scene.settings.seed).sort();
  await expect.poll(seeds, { timeout: 30_000 }).toEqual([8, 9]);
});
