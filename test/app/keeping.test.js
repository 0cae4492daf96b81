import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadPage, newBrowser } from './tab.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/app/${name}`, import.meta.url), 'utf8').trim();
const STORED = JSON.parse(fixture('stored-v1.json'));

const seedOf = (scene) => scene.settings.seed;
const titles = async (page) => (await page.ownWorks()).map(({ title }) => title).sort();

function browserHolding(record) {
  const browser = newBrowser();
  browser.records.set('earlier', structuredClone(record));
  localStorage.setItem('bridgewave.last', 'earlier');
  return browser;
}

test('random edits, drafts, undos, switches and reloads never lose a scene, and undo stays within each', async () => {
  const weights = {
    edit: 5,
    drag: 2,
    draft: 1,
    undo: 5,
    redo: 2,
    new: 2,
    example: 1,
    reopen: 3,
    wait: 2,
    reload: 1,
  };
  const kind = fc.constantFrom(
    ...Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name)),
  );
  const steps = fc.array(fc.tuple(kind, fc.nat(9)), { minLength: 25, maxLength: 40 });
  const property = fc.asyncProperty(steps, async (actions) => {
    const { records } = newBrowser();
    let page = await loadPage();
    // What the user expects of each scene: its seeds in the order set, how far undo has gone, and its draft.
    const expected = new Map();
    const inHand = () => {
      const { id, scene, example } = page.editor.present;
      if (!expected.has(id)) expected.set(id, { seeds: [seedOf(scene)], at: 0, kept: !example });
      return expected.get(id);
    };
    for (const [seed, [action, choice]] of actions.entries()) {
      const own = inHand();
      if (action === 'edit' || action === 'drag') {
        const scene = page.currentScene();
        if (action === 'edit') page.editSettings({ seed });
        else page.preview({ scene: { ...scene, settings: { ...scene.settings, seed } } });
        page.editor.endDrag();
        Object.assign(own, { seeds: [...own.seeds.slice(0, own.at + 1), seed], at: own.at + 1, kept: true });
      } else if (action === 'draft') {
        page.typeDraft(`{ ${seed}`);
        Object.assign(own, { draft: `{ ${seed}`, kept: true });
      } else if (action === 'undo' || action === 'redo') {
        page.step(action);
        own.at = Math.max(0, Math.min(own.at + (action === 'undo' ? -1 : 1), own.seeds.length - 1));
      } else if (action === 'new') page.openWork(page.emptyWork());
      else if (action === 'example') page.openWork(page.exampleWork('partition'));
      else if (action === 'reopen') {
        const ids = [...expected.keys()].filter((id) => expected.get(id).kept);
        if (ids.length > 0) await page.reopen(ids[choice % ids.length]);
        if (ids.length > 0) expect(page.editor.present.id).toBe(ids[choice % ids.length]);
      } else await page.allSaved();
      if (action === 'reload') {
        const { id } = page.editor.present;
        page = await loadPage();
        if (own.kept) expect(page.editor.present.id).toBe(id);
        for (const each of expected.values()) Object.assign(each, { seeds: [each.seeds[each.at]], at: 0 });
      }
      const { seeds, at, draft } = inHand();
      expect([seedOf(page.currentScene()), page.editor.present.draft?.text]).toEqual([seeds[at], draft]);
    }
    await page.allSaved();
    const kept = [...expected].filter(([, each]) => each.kept);
    expect(records.size).toBe(kept.length);
    for (const [id, { seeds, at, draft }] of kept)
      expect([seedOf(records.get(id).scene), records.get(id).draft?.text]).toEqual([seeds[at], draft]);
    expect(new Set(await titles(page)).size).toBe(kept.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a scene stored by release 0.1.0 opens whole, and is not written to until it is changed', async () => {
  const { records } = browserHolding(STORED);
  const page = await loadPage();
  expect(page.currentScene()).toEqual(STORED.scene);
  page.openWork(page.exampleWork('flat'));
  await page.reopen('earlier');
  await page.allSaved();
  expect([...records]).toEqual([['earlier', STORED]]);
});

test('a damaged record gives a message and a download, and is not written over', async () => {
  const damaged = { ...STORED, scene: { ...STORED.scene, objects: [{ type: 'box' }] } };
  const { records } = browserHolding(damaged);
  const page = await loadPage();
  expect(page.notices.state.list).toMatchObject([
    { text: expect.stringContaining('is damaged'), action: { label: 'Download it' } },
  ]);
  page.editSettings({ seed: 2 });
  await page.allSaved();
  expect([records.size, records.get('earlier')]).toEqual([2, damaged]);
});

test('a scene that a full store refuses stays under Open, and is stored once there is room', async () => {
  const { records, fill } = browserHolding(STORED);
  const page = await loadPage();
  fill(true);
  page.editSettings({ seed: 8 });
  page.openWork(page.exampleWork('flat'));
  expect(await page.ownWorks()).toEqual([{ id: 'earlier', title: 'Stored room', savedAt: 0 }]);
  expect(page.notices.state.list[0].text).toContain('store is full');
  expect(records.get('earlier')).toEqual(STORED);
  await page.reopen('earlier');
  expect(seedOf(page.currentScene())).toBe(8);
  fill(false);
  await page.allSaved();
  expect(seedOf(records.get('earlier').scene)).toBe(8);
});

test("tabs on one scene keep each other's changes, in copies that can be told apart", async () => {
  const { records } = browserHolding(STORED);
  const tabs = [await loadPage(), await loadPage(), await loadPage()];
  for (const [i, tab] of tabs.entries()) {
    tab.editSettings({ seed: 10 + i });
    await tab.allSaved();
  }
  expect(await titles(tabs[0])).toEqual(['Stored room', 'Stored room (copy 2)', 'Stored room (copy)']);
  // Going back to the original must not send its changes to the copy.
  await tabs[1].reopen('earlier');
  tabs[1].editSettings({ seed: 20 });
  await tabs[1].allSaved();
  expect([...records.values()].map(({ scene }) => seedOf(scene))).toEqual([20, 11, 12]);
});

test("a link opens under a name of its own each time, and without its sender's backend", async () => {
  browserHolding(STORED);
  const scene = { ...STORED.scene, settings: { seed: 7, backend: 'webgpu', threads: 64 } };
  const link = `#scene=1.${deflateSync(JSON.stringify({ scene, files: {}, link: [0, 0] })).toString('base64url')}`;
  await (await loadPage(link)).allSaved();
  const page = await loadPage(link);
  expect(page.currentScene()).toEqual({ ...scene, settings: { seed: 7 } });
  expect(await titles(page)).toEqual(['Stored room', 'Stored room (shared 2)', 'Stored room (shared)']);
});

test('faulty JSON outlives a drag and a reload, and once mended does not undo the drag unasked', async () => {
  browserHolding(STORED);
  let page = await loadPage();
  const text = page.shownText().replace('Stored room', 'Typed');
  page.typeDraft(text.slice(0, -3));
  await page.applyDraft();
  expect(page.reading.state.problem.message).toMatch(/^Line \d+/);
  page.preview({ scene: { ...page.currentScene(), receivers: [{ position: [4, 2, 1] }] } });
  page.editor.endDrag();
  await page.allSaved();

  page = await loadPage();
  expect(page.shownText()).toBe(text.slice(0, -3));
  page.typeDraft(text);
  await page.applyDraft();
  expect([page.isOvertaken(), page.currentScene().receivers[0].position]).toEqual([true, [4, 2, 1]]);
  await page.applyDraft(true);
  expect([page.currentScene().name, page.editor.present.draft]).toEqual(['Typed', undefined]);
});
