import { InputError, messageOf } from '../../core/errors.ts';
import { checkLimit, grouped } from '../../scene/limits.ts';
import type { Pixels } from '../../walls/ink.ts';

/** An A1 sheet at 200 dots an inch has 31 million. */
export const MOST_PIXELS = 50_000_000;
export const MOST_PICTURE_BYTES = 100_000_000;

const OTHER_PICTURES: [RegExp, string][] = [
  [/^GIF8/, 'GIF'],
  [/^RIFF[^]{4}WEBP/, 'WebP'],
  [/^(II\*|MM.\*)/, 'TIFF'],
  [/^BM/, 'BMP'],
  [/^[^]{4}ftyp/, 'HEIC or AVIF'],
];

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
export const latin1 = (bytes: Uint8Array, length: number): string =>
  String.fromCharCode(...bytes.subarray(0, length));

export function checkSize(width: number, height: number, fileName: string, verb = 'is'): void {
  if (width * height === 0) throw new InputError(fileName, 'is damaged: its header gives it no size.');
  if (width * height <= MOST_PIXELS) return;
  const reason = `${verb} ${grouped(width)} × ${grouped(height)} pixels, past the limit of ${grouped(MOST_PIXELS)}. Crop it or scale it down.`;
  throw new InputError(fileName, reason);
}

/** Pixels from a sample, scaled to 255, for each of 1 to 4 channels: grey or colour, then any alpha. */
function pixelsFrom(width: number, height: number, channels: number, sample: (i: number) => number): Pixels {
  const data = new Uint8ClampedArray(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    for (let k = 0; k < 3; k++) data[4 * i + k] = sample(channels * i + (channels > 2 ? k : 0));
    data[4 * i + 3] = channels % 2 ? 255 : sample(channels * (i + 1) - 1);
  }
  return { width, height, data };
}

async function decodePng(bytes: Uint8Array, fileName: string): Promise<Pixels> {
  checkSize(viewOf(bytes).getUint32(16), viewOf(bytes).getUint32(20), fileName);
  const { decode } = await import('fast-png');
  const { width, height, data, depth, channels, palette } = decode(bytes, { checkCrc: true });
  const rowBytes = Math.ceil((width * depth) / 8);
  if (data.length < (depth < 8 ? rowBytes : width * channels) * height) throw new Error('it is cut short');
  const packed = (i: number) => {
    const bit = (i % width) * depth;
    return (
      (data[Math.floor(i / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1)
    );
  };
  const valueAt = depth < 8 ? packed : (i: number) => data[i];
  if (palette && channels === 1)
    return pixelsFrom(width, height, 4, (i) => palette[valueAt(i >> 2)][i & 3] ?? 255);
  const factor = 255 / (2 ** depth - 1);
  return pixelsFrom(width, height, channels, (i) => factor * valueAt(i));
}

/** The Exif orientation in an APP1 segment: 1 is upright. */
function orientationIn(segment: Uint8Array): number | undefined {
  if (latin1(segment, 4) !== 'Exif' || segment.length < 16) return undefined;
  const tiff = viewOf(segment.subarray(6));
  const isLittle = tiff.getUint8(0) === 0x49;
  const start = tiff.getUint32(4, isLittle);
  const end = start + 2 > tiff.byteLength ? 0 : start + 2 + 12 * tiff.getUint16(start, isLittle);
  for (let at = start + 2; at + 12 <= Math.min(end, tiff.byteLength); at += 12)
    if (tiff.getUint16(at, isLittle) === 0x112) return tiff.getUint16(at + 8, isLittle);
  return undefined;
}

/** A photograph as a viewer shows it, which is where its user reads off a crop. */
function upright(pixels: Pixels, orientation: number): Pixels {
  if (orientation < 2 || orientation > 8) return pixels;
  const { width, height, data } = pixels;
  const [isTurned, flipsX, flipsY] = [
    orientation > 4,
    [2, 3, 7, 8].includes(orientation),
    [3, 4, 6, 7].includes(orientation),
  ];
  const [across, down] = isTurned ? [height, width] : [width, height];
  return pixelsFrom(across, down, 4, (i) => {
    const [column, row] = [(i >> 2) % across, Math.floor((i >> 2) / across)];
    const [x, y] = [isTurned ? row : column, isTurned ? column : row];
    return data[4 * ((flipsY ? height - 1 - y : y) * width + (flipsX ? width - 1 - x : x)) + (i & 3)];
  });
}

async function decodeJpeg(bytes: Uint8Array, fileName: string): Promise<Pixels> {
  const view = viewOf(bytes);
  let orientation = 1;
  for (
    let at = 2;
    at + 9 < bytes.length && bytes[at] === 0xff && bytes[at + 1] !== 0xda;
    at += 2 + view.getUint16(at + 2)
  ) {
    const marker = bytes[at + 1];
    if (marker === 0xe1)
      orientation = orientationIn(bytes.subarray(at + 4, at + 2 + view.getUint16(at + 2))) ?? orientation;
    if (marker >= 0xc0 && marker <= 0xc2) checkSize(view.getUint16(at + 7), view.getUint16(at + 5), fileName);
  }
  const { decode } = (await import('jpeg-js')).default;
  const limits = { maxResolutionInMP: MOST_PIXELS / 1e6, maxMemoryUsageInMB: 1500 };
  const { width, height, data } = decode(bytes, { useTArray: true, ...limits });
  return upright(
    { width, height, data: new Uint8ClampedArray(data.buffer, data.byteOffset, data.length) },
    orientation,
  );
}

function decodePgm(bytes: Uint8Array, fileName: string): Pixels {
  const gap = String.raw`(?:\s|#[^\n]*\n)+`;
  const header = new RegExp(String.raw`^P([25])${gap}(\d+)${gap}(\d+)${gap}(\d+)\s`).exec(
    latin1(bytes, 2000),
  );
  if (!header || Number(header[4]) === 0) throw new Error('its header is not a size and a greatest value');
  const [kind, width, height, most] = header.slice(1).map(Number);
  checkSize(width, height, fileName);
  const body = bytes.subarray(header[0].length);
  const values = kind === 2 ? new TextDecoder().decode(body).trim().split(/\s+/).map(Number) : body;
  const isWide = kind === 5 && most > 255;
  if (values.length < width * height * (isWide ? 2 : 1)) throw new Error('it is cut short');
  return pixelsFrom(
    width,
    height,
    1,
    (i) => ((isWide ? 256 * values[2 * i] + values[2 * i + 1] : values[i]) * 255) / most,
  );
}

/** The pixels of a PNG, JPEG or PGM file, whatever its name says. Its size is checked before it is unpacked. */
export async function decodePicture(bytes: Uint8Array, fileName: string): Promise<Pixels> {
  checkLimit(bytes.length, MOST_PICTURE_BYTES, 'bytes', fileName);
  const start = latin1(bytes, 12);
  try {
    if (start.startsWith('\x89PNG')) return await decodePng(bytes, fileName);
    if (start.startsWith('\xff\xd8')) return await decodeJpeg(bytes, fileName);
    if (/^P[25]\s/.test(start)) return decodePgm(bytes, fileName);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof RangeError ? 'it is cut short' : messageOf(error).replace(/[.:]$/, '');
    throw new InputError(fileName, `is damaged, and cannot be read (${cause}). Save or export it again.`);
  }
  const other = OTHER_PICTURES.find(([mark]) => mark.test(start))?.[1];
  throw new InputError(
    fileName,
    other
      ? `is a ${other} picture. Save it as PNG or JPEG.`
      : 'is not a PNG, JPEG, PGM or PDF file, or is damaged.',
  );
}
