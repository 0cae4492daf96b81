import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { sceneText } from '../../src/app/files/scene-text.ts';
import { History } from '../../src/app/state/history.ts';
import { Scheduler } from '../../src/app/state/scheduler.ts';
import { fromFragment, toFragment } from '../../src/app/state/share.ts';
import { EXAMPLES } from '../../src/scene/examples.ts';
import { loadScene } from '../../src/load/scene.ts';

const FIXTURE = readFileSync(new URL('../fixtures/app/link-v1.txt', import.meta.url), 'utf8').trim();

test.each(Object.keys(EXAMPLES))(
  'the example %s loads with no warning, and its text reads back',
  async (name) => {
    expect((await loadScene(EXAMPLES[name])).warnings).toEqual([]);
    expect(JSON.parse(sceneText(EXAMPLES[name]))).toEqual(EXAMPLES[name]);
  },
);

test('a drag is one step of undo, a cancelled one is none, and an edit clears redo', () => {
  const history = new History({ x: 0 });
  for (const x of [1, 2, 3]) history.drag({ x });
  history.endDrag();
  history.drag({ x: 9 });
  history.cancelDrag();
  expect(history.present).toEqual({ x: 3 });
  history.undo();
  expect(history.state).toMatchObject({ past: [], present: { x: 0 }, future: [{ x: 3 }] });
  history.redo();
  expect(history.present).toEqual({ x: 3 });
  history.undo();
  history.commit({ x: 4 });
  expect(history.state.future).toEqual([]);
});

describe('the scheduler', () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  test('never shows an older job after a newer one, runs one at a time, and ends on the last in full', async () => {
    const ms = fc.integer({ min: 0, max: 400 });
    const request = fc.record({ stage: fc.constantFrom('quick', 'full'), wait: ms, takes: ms });
    const property = fc.asyncProperty(fc.array(request, { minLength: 1 }), async (requests) => {
      const shown = [];
      const live = new Set();
      let mostLive = 0;
      const run = async (job, stage, signal) => {
        live.add(signal);
        mostLive = Math.max(mostLive, [...live].filter(({ aborted }) => !aborted).length);
        await new Promise((resolve) => setTimeout(resolve, requests[job].takes));
        live.delete(signal);
        if (!signal.aborted) shown.push({ job, stage });
      };
      const scheduler = new Scheduler({ run });
      for (const [job, { stage, wait }] of requests.entries()) {
        scheduler.request(job, stage);
        await vi.advanceTimersByTimeAsync(wait);
      }
      await vi.runAllTimersAsync();
      const jobs = shown.map(({ job }) => job);
      expect(jobs).toEqual(jobs.toSorted((a, b) => a - b));
      expect(shown.at(-1)).toEqual({ job: requests.length - 1, stage: 'full' });
      expect(mostLive).toBe(1);
    });
    await fc.assert(property, { seed: 1 });
  });

  test('shows estimates all through a steady drag, and skips the positions that it has no time for', async () => {
    const ran = [];
    const run = (job) => new Promise((resolve) => setTimeout(() => resolve(ran.push(job)), 45));
    const scheduler = new Scheduler({ run });
    for (let job = 0; job < 20; job++) {
      scheduler.request(job, 'quick');
      await vi.advanceTimersByTimeAsync(10);
    }
    expect(ran).toEqual([0, 4, 8, 13]);
    scheduler.cancel();
  });
});

describe('a shared link', () => {
  test('of version 1 opens', async () => {
    const { scene, files, link } = await fromFragment(FIXTURE);
    expect(scene).toMatchObject({ name: 'Shared room', settings: { seed: 7 } });
    expect([await files['note.csv'].text(), link]).toEqual(['a,b\n', [0, 0]]);
  });

  test('carries any name, and the link on show', async () => {
    const shared = { scene: { ...EXAMPLES.warehouse, name: '走廊 <b>&#%' }, files: {}, link: [3, 0] };
    expect(await fromFragment(await toFragment(shared))).toEqual(shared);
  });

  test('that is cut short or has a wrong character is refused, or gives the same scene', async () => {
    const { scene } = await fromFragment(FIXTURE);
    for (let at = 10; at < FIXTURE.length; at += 3) {
      const changed = await fromFragment(`${FIXTURE.slice(0, at)}A${FIXTURE.slice(at + 1)}`).catch(
        (error) => error,
      );
      if (changed instanceof Error) expect(changed.message).toMatch(/damaged/);
      else expect(changed.scene).toEqual(scene);
      if (at < FIXTURE.length - 8)
        await expect(fromFragment(FIXTURE.slice(0, at))).rejects.toThrow(/damaged/);
    }
  });

  test('says when it is from a newer version, holds no scene, or is too large', async () => {
    const packed = (text) => `#scene=1.${deflateSync(text).toString('base64url')}`;
    await expect(fromFragment(FIXTURE.replace('=1.', '=2.'))).rejects.toThrow(/newer/);
    await expect(fromFragment(packed('{"scene":{"objects":[7]},"link":[]}'))).rejects.toThrow(/damaged/);
    await expect(fromFragment(packed(' '.repeat(20e6)))).rejects.toThrow(/damaged/);
    const files = { 'big.ply': new Blob([new Uint8Array(1e6)]) };
    await expect(toFragment({ scene: EXAMPLES.flat, files, link: [0, 0] })).rejects.toThrow(/too large/);
  });
});
