import { NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { expect, test } from 'vitest';
import * as write from '../../bench/mesh-files.ts';
import { areaOf, loadMesh, refusal } from './support.js';

const closeTo = (point) => point.map((value) => expect.closeTo(value, 2));

/** A room of 6 × 4 × 3 m, packed by the encoder that glTF-Transform calls. */
async function packed(extension) {
  await MeshoptEncoder.ready;
  const io = new NodeIO().registerExtensions([extension]).registerDependencies({
    'draco3d.encoder': extension === KHRDracoMeshCompression && (await draco.createEncoderModule()),
    'meshopt.encoder': MeshoptEncoder,
  });
  const document = await io.readBinary(write.glb(write.gltfParts(write.boxRoom([6, 4, 3], 3))));
  document.createExtension(extension).setRequired(true);
  return Buffer.from(await io.writeBinary(document));
}

test.each([
  ['Draco', KHRDracoMeshCompression],
  ['meshopt', EXTMeshoptCompression],
])('a room packed by %s has its size, and is refused when damaged', async (name, extension) => {
  const bytes = await packed(extension);
  expect(String(bytes)).toContain(extension.EXTENSION_NAME);
  const { surfaces } = await loadMesh({ 'a.glb': bytes });
  expect(surfaces).toMatchObject({ min: closeTo([0, 0, 0]), max: closeTo([6, 4, 3]) });
  expect([surfaces.material.length, areaOf(surfaces)]).toEqual([108, expect.closeTo(108, 1)]);
  bytes.fill(0xee, 28 + bytes.readUInt32LE(12));
  expect(await refusal(() => loadMesh({ 'a.glb': bytes }))).toMatch(`its ${name} data is damaged`);
});

test('GPU instances are placed within their node, and counted against the limit', async () => {
  const { json, buffer } = write.gltfParts(write.boxRoom([2, 1, 1]));
  // The second copy is doubled in height, turned a quarter about glTF's y, and moved.
  const arrays = [
    [0, 0, 0, 10, 0, 0],
    [0, 0, 0, 1, 0, Math.SQRT1_2, 0, Math.SQRT1_2],
    [1, 1, 1, 1, 2, 1],
  ];
  let whole = buffer;
  const [TRANSLATION, ROTATION, SCALE] = arrays.map((values) => {
    const bufferView =
      json.bufferViews.push({ buffer: 0, byteOffset: whole.length, byteLength: 4 * values.length }) - 1;
    whole = Buffer.concat([whole, Buffer.from(Float32Array.from(values).buffer)]);
    return (
      json.accessors.push({ bufferView, componentType: 5126, type: `VEC${values.length / 2}`, count: 2 }) - 1
    );
  });
  json.nodes[0] = {
    mesh: 0,
    translation: [0, 5, 0],
    extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION, ROTATION, SCALE } } },
  };
  const load = () => loadMesh({ 'a.glb': write.glb({ json, buffer: whole }) });
  expect((await load()).surfaces).toMatchObject({ min: closeTo([0, 0, 5]), max: closeTo([10, 2, 7]) });
  for (const i of [TRANSLATION, ROTATION, SCALE]) json.accessors[i].count = 1e6;
  expect(await refusal(load)).toMatch(/more triangles than the limit/);
});
