import { SHADER_FILES } from './shader-files.ts';

const FILES = import.meta.glob<string>(['../../../shaders/*.wgsl', '../../../shaders/physical/**/*.wgsl'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

export const SHADERS: Record<string, string> = {
  physical: SHADER_FILES.map((file) => FILES[`../../../shaders/${file}`]).join('\n'),
};
