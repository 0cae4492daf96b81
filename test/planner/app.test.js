import { expect, onTestFinished, test } from 'vitest';
import { AppPage, serveApp } from '../app/support.js';
import { launchBrowser } from '../support/browser.js';
import { room, wall } from './support.js';

test('goes from a plan to a saved report in eight actions', async () => {
  const [server, browser] = await Promise.all([serveApp(), launchBrowser()]);
  onTestFinished(() => browser.close().then(server.close));
  const app = await AppPage.open(browser, server.url);
  const plan = room(
    {
      name: 'Two <b>rooms</b>',
      transmitters: [{ position: [1, 1, 2.5] }],
      receivers: [{ position: [5, 3, 1.2] }],
      settings: { model: 'physical', samples: 500, specularOrder: 0, threads: 1 },
      planning: { stepM: 2 },
    },
    [wall([8, 0], [8, 6], 'plasterboard')],
  );
  const verdict = app.page.getByRole('region', { name: 'Verdict' });
  const says = (hasText) => verdict.filter({ hasText }).waitFor();
  await app.button('Anchors').waitFor();

  await app.drop({ 'plan.json': JSON.stringify(plan) });
  await app.page.getByRole('heading', { name: plan.name }).waitFor();
  await app.click('Anchors');
  await says('Not met. With 1 anchor');
  await app.type('Within', 0.4);
  await app.click('Draw a zone');
  await app.dragFloor([2, 0.5], [11.5, 7.5]);
  await app.type('How many', 4);
  await app.click('Place anchors');
  await says(/Met. With 4 anchors.*points from 0%/);
  const report = await app.download(() => app.click('Save the report'));

  const page = String(report.bytes);
  expect(report.name).toBe('two-b-rooms-b-report.html');
  for (const words of [
    'The requirement is met.',
    'within 40 cm',
    'Zone 1',
    'What more or fewer anchors would give',
    '>A4<',
  ]) {
    expect(page).toContain(words);
  }
  expect(page).not.toContain('<b>rooms');
  expect(app.errors).toEqual([]);
});
