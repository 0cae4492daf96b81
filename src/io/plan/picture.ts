import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { proposeWalls, type Sheet } from '../../walls/sheet.ts';
import { Mesh, type MeshSource, statedScale } from '../mesh/mesh.ts';
import { decodePicture, latin1, MOST_PICTURE_BYTES } from './image.ts';
import { inFile, raiseInto } from './raise.ts';

const STYLES = { filled: 'filled in', double: 'drawn as two lines', single: 'drawn as one line' };

/** A PNG or JPEG picture, or a page of a PDF file, counted from 1. */
export async function openSheet(bytes: Uint8Array, fileName: string, page = 1): Promise<Sheet> {
  checkLimit(bytes.length, MOST_PICTURE_BYTES, 'bytes', fileName);
  if (latin1(bytes, 1024).includes('%PDF-')) return (await import('./pdf.ts')).readPdf(bytes, fileName, page);
  if (page !== 1) throw new InputError(fileName, `is one picture, so there is no page ${page}.`);
  const pixels = await decodePicture(bytes, fileName);
  return { width: pixels.width, height: pixels.height, page, pages: 1, pixels };
}

/** A picture of a floor plan, with the walls that are found in it raised between a floor and a ceiling. */
export async function readPicturePlan(source: MeshSource): Promise<Mesh> {
  const { bytes, fileName, options, warn } = source;
  const sheet = await openSheet(bytes, fileName, options.page);
  const unit = sheet.paths ? 'point' : 'pixel';
  const size = `${Math.round(sheet.width)} × ${Math.round(sheet.height)} ${unit}s`;
  const scale = statedScale(options);
  if (scale === undefined) {
    const paper = sheet.paths ? ' A plan printed at 1:100 has 0.03528.' : '';
    throw new InputError(
      fileName,
      `needs a scale: the metres in one of its ${size}. Divide a length that you know by the ${unit}s that it spans.${paper}`,
    );
  }
  if (sheet.pages > 1 && options.page === undefined)
    warn(`${fileName} has ${sheet.pages} pages, and the first was read. Set its page to choose another.`);
  const mesh = new Mesh(fileName);
  const tag = mesh.tag('wall', [], undefined, 'concrete');
  return inFile(fileName, () => {
    const { walls, openings, wallStyle, leftOut } = proposeWalls(sheet, { ...options, scale });
    if (walls.length === 0)
      throw new InputError(
        fileName,
        'has no walls that could be found. Check its scale, crop it to the plan, or set its wall style.',
      );
    const isSheet = options.walls === 'sheets';
    for (const part of [...walls, ...openings]) Object.assign(part, { tag }, isSheet && { thickness: 0 });
    mesh.notes.push(`It is ${size}. Its walls were read as ${STYLES[wallStyle]}.`);
    warn(
      `${fileName}: its walls were found from how they look, so some may be missing or false. Look at the plan that inspect draws.`,
    );
    return raiseInto(mesh, { walls, openings }, source, leftOut);
  });
}
