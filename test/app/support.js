import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';

export const BUILD = fileURLToPath(new URL('../../dist/app', import.meta.url));
const FOLDER = '/some/folder/';
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
};

/** Serves the built app from a sub-folder, and forbids caching, as the least helpful static host would. */
export async function serveApp() {
  const requests = [];
  const server = createServer(async (request, response) => {
    const file = request.url.slice(FOLDER.length) || 'index.html';
    const body = request.url.startsWith(FOLDER) && (await readFile(join(BUILD, file)).catch(() => false));
    requests.push({ file, method: request.method, at: Date.now(), gzipSize: () => gzipSync(body).length });
    response.writeHead(body ? 200 : 404, {
      'content-type': TYPES[extname(file)] ?? '',
      'cache-control': 'no-store',
    });
    response.end(body || '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}${FOLDER}`, requests, close };
}

/** A page of the app, and the things that a user does on it. */
export class AppPage {
  /** Whatever the page has logged as an error, or thrown. */
  errors = [];

  static async open(browser, url, { before, ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
    const app = new AppPage(await context.newPage());
    await before?.(app.page);
    await app.page.goto(url);
    return app;
  }

  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(90_000);
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    page.on('pageerror', (error) => this.errors.push(error.message));
  }

  close = () => this.page.context().close();
  button = (name) => this.page.getByRole('button', { name, exact: typeof name === 'string' });
  click = (name) => this.button(name).click();
  text = async (selector) =>
    (await this.page.locator(selector).first().innerText()).replace(/\s+/g, ' ').trim();
  loaded = () => this.page.locator('html[data-loaded]').waitFor();
  field = (label) => this.page.getByRole('textbox', { name: new RegExp(`^${label}( \\S+)?$`) });
  choose = (label, option) => this.page.getByLabel(label, { exact: true }).selectOption({ label: option });

  /** Waits for the run in hand, and throws if it fails. */
  async settled() {
    await this.page.locator('.status:is([data-status=done], [data-status=failed])').waitFor();
    if (await this.page.locator('.failure').count()) throw new Error(await this.text('.failure'));
  }

  async type(label, value) {
    await this.field(label).fill(String(value));
    await this.field(label).press('Enter');
  }

  async menu(name, item) {
    await this.click(name);
    await this.page.locator('.menu:popover-open .item', { hasText: item }).first().click();
  }

  /** The file that `action` hands the user. */
  async download(action) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
  }

  saved = async (item) => JSON.parse((await this.download(() => this.menu('Save', item))).bytes);
  scene = () => this.saved('Scene');
  result = () => this.saved('Whole result');

  /** Drops files on the page. Each is its name and its contents. */
  async drop(files) {
    const list = Object.entries(files).map(([name, contents]) => [
      name,
      Buffer.from(contents).toString('base64'),
    ]);
    await this.page.evaluate((entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of entries) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
      }
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, list);
  }

  /** The serious and critical findings of axe-core. */
  async barriers() {
    if (!(await this.page.evaluate(() => 'axe' in window))) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 150)}`));
  }

  /** The pixel at which the plan shows a point of the floor. */
  pixel = (point) =>
    this.page.locator('bw-plan:has(.grid text:nth-of-type(2))').evaluate((plan, at) => {
      const [{ left, top }, [x, y]] = [plan.getBoundingClientRect(), plan.viewport.toScreen(at)];
      return [left + x, top + y];
    }, point);

  async clickFloor(point) {
    await this.page.mouse.click(...(await this.pixel(point)));
  }

  async dragFloor(from, to) {
    const { mouse } = this.page;
    await mouse.move(...(await this.pixel(from)));
    await mouse.down();
    await mouse.move(...(await this.pixel(to)), { steps: 5 });
    await mouse.up();
  }
}
