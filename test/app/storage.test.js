import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useApp } from './session.js';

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
  await titleIs(app, 'Shared room (shared)');
  await app.menu('Open', 'Partition');
  await app.menu('Open', 'Stored room');
  await titleIs(app, 'Stored room');
  expect((await inStore(app, 'get', 'earlier')).scene).toEqual(STORED.scene);
});

test('a reload keeps the view, a pin and faulty JSON, and Back leads to the view and the scene before', async () => {
  const app = await openWith(STORED);
  await app.settled();
  await app.click('Pin');
  await app.click('Plan');
  await app.click('JSON');
  await app.field('Scene as JSON').fill('{ "objects": [,');
  await app.dragFloor([5, 1], [4, 2]);
  await app.page.getByText('Saved, with JSON that is not applied').waitFor();

  await app.page.reload();
  expect(await app.field('Scene as JSON').inputValue()).toBe('{ "objects": [,');
  await app.page.locator('.faulty').waitFor();
  await app.page.locator('.strip .legend', { hasText: 'Pin 1' }).waitFor();
  await app.menu('Open', 'New scene');
  await titleIs(app, 'New scene');
  await app.page.goBack();
  await titleIs(app, 'Stored room');
  await app.page.goBack();
  await app.page.locator('bw-channel-view').waitFor();
});
