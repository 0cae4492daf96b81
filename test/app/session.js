import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { AppPage, serveApp } from './support.js';

/** Gives a group of tests a server and a browser. Any console error fails the test that caused it. */
export function useApp(browserOptions) {
  const pages = [];
  const session = {
    async open({ fragment = '', ...options } = {}) {
      pages.push(await AppPage.open(session.browser, session.server.url + fragment, options));
      return pages.at(-1);
    },
    /** Opens the app on a view that runs nothing, and then a scene from the menu. */
    async openOn(item, options) {
      const app = await session.open({ fragment: '#calibrate', ...options });
      await app.menu('Open', item);
      return app;
    },
  };
  beforeAll(async () => {
    session.server = await serveApp();
    session.browser = await launchBrowser(browserOptions);
  });
  afterEach(async () => {
    const closing = pages.splice(0);
    await Promise.all(closing.map((app) => app.close()));
    expect(closing.flatMap((app) => app.errors)).toEqual([]);
  });
  afterAll(async () => {
    await session.browser?.close();
    session.server?.close();
  });
  return session;
}
