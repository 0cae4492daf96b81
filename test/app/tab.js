// The app's state, without a browser: real modules over a store in memory, loaded afresh for each tab.
import { vi } from 'vitest';

const machine = vi.hoisted(() => ({ databases: new Map(), full: false }));

vi.mock('idb-keyval', () => {
  const open = async (name) =>
    machine.databases.get(name) ?? machine.databases.set(name, new Map()).get(name);
  const put = (records, key, value) => {
    if (machine.full) throw new DOMException('full', 'QuotaExceededError');
    records.set(key, structuredClone(value));
  };
  return {
    createStore: (name) => name,
    get: async (key, name) => structuredClone((await open(name)).get(key)),
    set: async (key, value, name) => put(await open(name), key, value),
    del: async (key, name) => void (await open(name)).delete(key),
    entries: async (name) => [...(await open(name))],
    values: async (name) => [...(await open(name)).values()],
    async update(key, change, name) {
      const records = await open(name);
      put(records, key, change(records.get(key)));
    },
  };
});

vi.mock('../../src/app/engine/client.ts', async () => ({
  engine: await import('../../src/app/engine/service.ts'),
  sourceOf: ({ scene, files }) => ({ scene, files, filesKey: 0 }),
}));

const webStorage = () => {
  const items = new Map();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => items.set(key, text),
    removeItem: (key) => items.delete(key),
  };
};

/** A browser that has never seen the app. `records` is its store of scenes. */
export function newBrowser() {
  const records = new Map();
  Object.assign(machine, { databases: new Map([['bridgewave', records]]), full: false });
  vi.stubGlobal('localStorage', webStorage());
  vi.stubGlobal('sessionStorage', webStorage());
  vi.stubGlobal('addEventListener', () => {});
  vi.stubGlobal('history', { replaceState() {} });
  return { records, fill: (full) => (machine.full = full) };
}

/** Loads the page. What an earlier one held in memory is out of its reach. */
export async function loadPage(hash = '') {
  vi.resetModules();
  vi.stubGlobal('location', { hash, pathname: '/', search: '' });
  const page = {};
  for (const name of ['editor', 'session', 'saving', 'work', 'view', 'draft', 'notices'])
    Object.assign(page, await import(`../../src/app/state/${name}.ts`));
  await page.startSession();
  return page;
}
