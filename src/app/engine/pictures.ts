import { InputError } from '../../core/errors.ts';
import { openSheet, planObjects, proposeWalls, type Sheet, type WallStyle } from '../../io/plan/index.ts';
import { loadWithReports } from '../../load/scene.ts';
import { checkLimit } from '../../scene/limits.ts';
import type { Picture } from '../state/work.ts';
import { placesIn } from './meshes.ts';

/** The picture that is shown and stored is shrunk to this. Walls are looked for in the file itself. */
const MOST_SHOWN_PIXELS = 2400;
const MOST_BYTES = 50_000_000;
/** These have no reader of ours, so the browser unpacks them. */
const BROWSERS_OWN = /\.(webp|gif|bmp|avif)$/i;

interface Page {
  file: Blob;
  name: string;
  page: number;
}

function canvasOf(source: CanvasImageSource, width: number, height: number, most: number): OffscreenCanvas {
  const shrink = Math.min(1, most / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * shrink), Math.ceil(height * shrink));
  const pen = canvas.getContext('2d', { willReadFrequently: true })!;
  Object.assign(pen, { fillStyle: 'white', imageSmoothingQuality: 'high' });
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(source, 0, 0, canvas.width, canvas.height);
  return canvas;
}

async function sheetOf({ file, name, page }: Page): Promise<Sheet> {
  checkLimit(file.size, MOST_BYTES, 'bytes', name);
  if (!BROWSERS_OWN.test(name)) return openSheet(new Uint8Array(await file.arrayBuffer()), name, page);
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new InputError(name, 'this browser cannot read it as a picture. Save it as PNG or JPEG.');
  });
  const canvas = canvasOf(bitmap, bitmap.width, bitmap.height, 2 * MOST_SHOWN_PIXELS);
  const { width, height, data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
  return { width, height, page: 1, pages: 1, pixels: { width, height, data } };
}

/** A picture, or a page of a PDF file, as something light to lay under the plan. */
export async function readPicture(page: Page): Promise<{ image: Blob; aspect: number; pages: number }> {
  const { pixels, width, height, pages } = await sheetOf(page);
  const bitmap = await createImageBitmap(
    new ImageData(pixels.data as Uint8ClampedArray<ArrayBuffer>, pixels.width),
  );
  const canvas = canvasOf(bitmap, bitmap.width, bitmap.height, MOST_SHOWN_PIXELS);
  return {
    image: await canvas.convertToBlob({ type: 'image/webp', quality: 0.9 }),
    aspect: height / width,
    pages,
  };
}

interface Search {
  picture: Picture;
  wallStyle?: WallStyle;
  material: string;
  heightM: number;
}

/** The walls in a picture, as objects that lie over it, and two places among them for the antennas. */
export async function findWalls({ picture, wallStyle, material, heightM }: Search) {
  const { image, source = { file: image, name: 'picture.webp', page: 1 }, origin, size } = picture;
  const sheet = await sheetOf(source);
  const { width, height } = sheet;
  const [left, bottom, right, top] = picture.crop ?? [0, 0, 1, 1];
  const scale = size[0] / width;
  const found = proposeWalls(sheet, {
    scale,
    crop: [left * width, (1 - top) * height, right * width, (1 - bottom) * height],
    origin: [-origin[0] / scale, height + origin[1] / scale],
    wallStyle,
  });
  if (found.walls.length === 0)
    throw new InputError(
      source.name,
      'has no walls that could be found. Check its scale, crop it to the plan, or say how its walls are drawn.',
    );
  const objects = planObjects(found, { height: heightM, material });
  const plain = { objects: planObjects(found, { height: heightM }), transmitters: [], receivers: [] };
  const { scene } = await loadWithReports(plain, { antennasOptional: true });
  return { objects, walls: found.walls.length, wallStyle: found.wallStyle, places: placesIn(scene.surfaces) };
}
