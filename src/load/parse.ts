import { locator, parseJson } from '../io/json.ts';
import { refuseUnreadFormat } from '../io/mesh/unread.ts';
import { checkScene } from '../scene/check.ts';
import type { SceneFile } from '../scene/schema.ts';

/**
 * Reads a scene file, which may be UTF-8 or UTF-16 and have comments and trailing commas. Errors give
 * the line and column, and so do those of `loadScene` when it is given this object or a shallow copy.
 */
export function parseScene(content: Uint8Array | string, fileName: string): SceneFile {
  refuseUnreadFormat(fileName, content);
  const document = parseJson(content, fileName);
  checkScene(document, locator(document, fileName));
  return document as SceneFile;
}
