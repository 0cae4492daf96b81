import { encodeText } from '../text.ts';
import { type PageOptions, writeSvg } from './page.ts';
import { writePng } from './png.ts';
import type { Figure } from './shapes.ts';

export const PICTURE_EXTENSIONS: readonly string[] = ['.png', '.svg'];

/** Figures, and the page that they go on. */
export interface Picture extends PageOptions {
  figures: Figure[];
}

/** A picture as a .png or an .svg file. */
export const writePicture = (picture: Picture, extension: string): Uint8Array =>
  extension === '.svg' ? encodeText(writeSvg(picture.figures, picture)) : writePng(picture.figures, picture);

/** A writer for each format of picture, from one way to draw. */
export const pictureWriters = <Input extends unknown[]>(draw: (...input: Input) => Picture) =>
  Object.fromEntries(
    PICTURE_EXTENSIONS.map((extension) => [
      extension,
      (...input: Input) => writePicture(draw(...input), extension),
    ]),
  );
