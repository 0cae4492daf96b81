import { expect, test } from 'vitest';
import { readPositions } from '../../src/io/positions.ts';
import { loadScene } from '../../src/load/scene.ts';
import { planReport } from '../../src/planner/report/report.ts';
import { CORNERS, gaussian, rectangle, room, sourceOf } from './support.js';

const reportOn = async (file, ranges) =>
  planReport(
    { scene: await loadScene(file, { antennasOptional: true }), planning: file.planning },
    { ranges },
  );
const wordsOf = (page) =>
  page
    .replace(/<svg.*?<\/figure>/gs, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
const csvIn = (page) =>
  decodeURIComponent(
    /href="data:text\/csv;charset=utf-8,([^"]*)"/.exec(page)[1].replace(/&#39;|&apos;/g, "'"),
  );

test('says how the verdict moves when the walls absorb more', async () => {
  const file = room({ materials: { concrete: { conductivity: 0.1 } } });
  // The anchors reach the first 12, 9 and 6 m of the room, as the conductivity rises.
  const reachOf = ({ materials }) =>
    ({ 10: 12, 15: 9, 30: 6 })[Math.round(100 * materials[0].conductivity.factor)];
  const words = wordsOf(
    await reportOn(
      file,
      sourceOf((_, [x], scene) => x < reachOf(scene) && {}),
    ),
  );
  expect(words).toContain(
    'The requirement is met. With 4 anchors, 100% of the floor is within 30 cm. The margin is thin',
  );
  expect(words).toMatch(/1.5 times as much .* 75% Not met 3 times as much .* 50% Not met/);
});

test("needs no other file, and users' names stay text", async () => {
  const name = '"><script>x()</script><img src=x>';
  const file = room({
    name,
    materials: { [name]: {} },
    planning: { zones: [{ name, outline: rectangle(0, 0, 6, 8) }] },
  });
  file.objects[0].material = name;
  file.transmitters[0].name = `=${name}`;
  const page = await reportOn(file, gaussian());
  expect(page).not.toMatch(/<script|<img|<link|url\(|href="(?!data:)/);
  expect(page.match(/&(lt|#60);script/g).length).toBeGreaterThan(5);
  expect(csvIn(page).split('\n')[1]).toMatch(/^"'=/);
});

test("the installer's table says how each anchor is fixed, and reads back as positions", async () => {
  const positions = [[0.1, 3, 2.5], ...CORNERS.slice(1)];
  const csv = csvIn(
    await reportOn(room({ transmitters: positions.map((position) => ({ position })) }), gaussian()),
  );
  expect(csv.split('\n').slice(1, 3)).toEqual([
    'tx1,0.1,3,2.5,2.5,Wall,no',
    'tx2,11.5,0.5,2.5,2.5,"Ceiling, 50 cm below it",no',
  ]);
  expect(readPositions(csv, 'anchors.csv', () => {}).map(({ position }) => position)).toEqual(positions);
});
