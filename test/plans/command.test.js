import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { meshOptions } from '../../src/cli/mesh-options.ts';
import { objectSchemas } from '../../src/scene/schema.ts';
import { runJson, scratch } from '../support/cli.js';

test('every field of a mesh has a flag', () => {
  const fields = Object.keys(objectSchemas.mesh.shape).filter(
    (field) => !['type', 'name', 'file'].includes(field),
  );
  expect(Object.keys(meshOptions({})).sort()).toEqual(fields.sort());
  const flags = { crop: '1,2,3,4', page: '2', storey: '0', role: ['a=b=wall'], ceiling: true, floor: 'none' };
  const expected = {
    crop: [1, 2, 3, 4],
    page: 2,
    storey: 0,
    roles: { 'a=b': 'wall' },
    ceiling: true,
    floor: false,
  };
  expect(meshOptions(flags)).toMatchObject(expected);
  expect(() => meshOptions({ role: ['wall'] })).toThrow(/--role: must be a name and a role/);
});

test('inspect takes a role, and draws the plan', async () => {
  const cwd = scratch({ 'a.dxf': readFileSync(new URL('cases/annotation.dxf', import.meta.url)) });
  const { meshes } = await runJson(['inspect', 'a.dxf', '--role', '*DIMS=wall', '--out', 'plan.svg'], {
    cwd,
  });
  expect(meshes[0].roles).toContainEqual({
    name: 'A-ANNO-DIMS',
    kind: 'layer',
    role: 'wall',
    rule: 'given',
    lines: 1,
  });
  expect(readFileSync(join(cwd, 'plan.svg'), 'utf8')).toContain('concrete, sheets of 20 cm');
});
