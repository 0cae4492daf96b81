import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { layoutFiles } from '../../scripts/wgsl/list.ts';
import { Module } from '../../scripts/wgsl/module.ts';
import { parse } from '../../scripts/wgsl/parse.ts';
import { writeFunction } from '../../scripts/wgsl/assembly.ts';
import { KERNELS, BUFFERS } from '../../src/models/physical/layouts.ts';

const moduleOf = (source) => new Module(parse(source, 'test.wgsl'), () => false);

test.each(Object.entries(layoutFiles()))('%s is what the shaders make', (path, text) => {
  expect(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')).toBe(text);
});

test("structs are laid out by WGSL's rules", () => {
  const { fields, bytes } = moduleOf(`
    struct Inner { u: f32, v: f32, w: vec2f, x: f32 }
    struct Outer { a: vec2f, b: vec3f, c: f32, d: f32, e: Inner, f: vec3f, g: array<Inner, 3>, h: i32 }
  `).type({ name: 'Outer', parameters: [] });
  expect([fields.map(({ offset }) => offset), bytes]).toEqual([[0, 16, 28, 32, 40, 64, 80, 152], 160]);
});

test('a mistake in a shader is named with its line', () => {
  expect(() => moduleOf('fn f() {\n  let a = 1 +;\n}')).toThrow('test.wgsl:2: expected a value');
  const module = moduleOf('fn f(a: f32, b: u32) {\n\n  let c = a + b;\n}');
  expect(() => writeFunction(module, module.all('function')[0])).toThrow(
    'test.wgsl:3: expected f32, not u32',
  );
});

test('no kernel binds more storage buffers than every device allows', () => {
  for (const names of Object.values(KERNELS))
    expect(names.filter((name) => !BUFFERS[name].uniformBytes).length).toBeLessThanOrEqual(8);
});
