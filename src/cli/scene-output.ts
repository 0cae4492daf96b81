import { realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { AntennaEntry, SceneFile } from '../scene/schema.ts';

/** The scene as it has to be written at `to`, for the files that it names beside `from` to be found. */
export async function moved(scene: SceneFile, from: string, to: string): Promise<SceneFile> {
  const [oldFolder, newFolder] = await Promise.all([from, to].map((path) => realpath(dirname(path))));
  if (oldFolder === newFolder) return scene;
  const repath = (file: string) =>
    isAbsolute(file) || file.includes('://')
      ? file
      : relative(newFolder, join(oldFolder, file.replaceAll('\\', '/'))).replaceAll(sep, '/');
  const antenna = (entry: AntennaEntry) =>
    typeof entry.pattern === 'object' ? { ...entry, pattern: { file: repath(entry.pattern.file) } } : entry;
  return {
    ...scene,
    ...(scene.$schema && { $schema: repath(scene.$schema) }),
    objects: scene.objects.map((object) =>
      object.type === 'mesh' ? { ...object, file: repath(object.file) } : object,
    ),
    ...(scene.planning?.layouts && {
      planning: {
        ...scene.planning,
        layouts: scene.planning.layouts.map((layout) => ({
          ...layout,
          anchors: layout.anchors.map(antenna),
        })),
      },
    }),
    transmitters: scene.transmitters.map(antenna),
    receivers: scene.receivers.map(antenna),
  };
}

/** Indented, with each list of numbers on one line. */
export const sceneText = (scene: SceneFile) =>
  `${JSON.stringify(scene, null, 2).replace(/\[\n([-+\d.e,\s]+)\]/g, (_, items: string) => `[${items.trim().replace(/\s+/g, ' ')}]`)}\n`;
