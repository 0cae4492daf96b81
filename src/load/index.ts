export { describeInspection, type Inspection, inspectScene } from './inspect.ts';
export { type LoadOptions, loadScene } from './scene.ts';
export { isMeshFile, MESH_EXTENSIONS, type MeshSceneOptions, sceneFromMesh } from './mesh-scene.ts';
export { parseScene } from './parse.ts';
