import type { PDFDocumentProxy } from 'pdfjs-dist';
import { InputError, messageOf } from '../../core/errors.ts';
import type { Pixels } from '../../walls/ink.ts';
import type { Sheet } from '../../walls/sheet.ts';
import { checkSize, MOST_PIXELS } from './image.ts';
import { contentOf } from './pdf-paths.ts';
import { counted, inFile } from './raise.ts';

type Library = typeof import('pdfjs-dist');

/** How many pixels a page is drawn with: to look at, and at the most to find walls in a scan. */
const [SHOWN_PIXELS, MOST_SCAN_PIXELS] = [4_000_000, 16_000_000];
const [MOST_SIDE, MOST_SECONDS] = [16_000, 60];
/** A page with fewer paths, and no picture, may have lost its plan. */
const LEAST_PATHS = 20;
/** Pictures that cover less of a page are logos. */
const LEAST_SCAN_SHARE = 0.05;

async function library(fileName: string): Promise<Library> {
  try {
    // Loading the worker's module here makes pdf.js run it on this thread, so no bundler has to place a second script.
    // @ts-expect-error The package has no types for it.
    await import('pdfjs-dist/legacy/build/pdf.worker.mjs');
    return await import('pdfjs-dist/legacy/build/pdf.mjs');
  } catch (error) {
    const reason = `cannot be read, since the package "pdfjs-dist" does not load (${messageOf(error)}). In Node it needs its optional "@napi-rs/canvas". Or save the page as PNG.`;
    throw new InputError(fileName, reason);
  }
}

interface Surface {
  canvas: { width: number; height: number };
  context: OffscreenCanvasRenderingContext2D;
}

/** By default pdf.js makes canvases and filters with the `document`, which a worker lacks. */
const IN_A_WORKER = {
  CanvasFactory: class {
    create(width: number, height: number): Surface {
      const canvas = new OffscreenCanvas(width, height);
      return { canvas, context: canvas.getContext('2d', { willReadFrequently: true })! };
    }
    reset({ canvas }: Surface, width: number, height: number): void {
      Object.assign(canvas, { width, height });
    }
    destroy(surface: Surface): void {
      this.reset(surface, 0, 0);
    }
  },
  FilterFactory: class {
    addFilter = () => 'none';
    addAlphaFilter = () => 'none';
    addLuminosityFilter = () => 'none';
    destroy = () => {};
  },
};

async function readPage(
  pdf: Library,
  document: PDFDocumentProxy,
  number: number,
  fileName: string,
): Promise<Sheet> {
  const pages = document.numPages;
  if (!Number.isInteger(number) || number < 1 || number > pages)
    throw new InputError(fileName, `has ${counted(pages, 'page')}, so there is no page ${number}.`);
  const page = await document.getPage(number);
  const whole = page.getViewport({ scale: 1 });
  const { width, height } = whole;
  const annotationMode = pdf.AnnotationMode.DISABLE;
  const operators = await page.getOperatorList({ annotationMode });
  const names = new Map(Object.entries(pdf.OPS).map(([name, code]) => [code, name]));
  const nameOf = (code: number) => names.get(code) ?? '';
  const layers = await document.getOptionalContentConfig();
  const { paths, pictures } = inFile(fileName, () =>
    contentOf(operators, nameOf, whole, (layer) => layers.isVisible(layer)),
  );

  const factory = document.canvasFactory as InstanceType<typeof IN_A_WORKER.CanvasFactory>;
  const draw = async (count: number): Promise<Pixels> => {
    const viewport = page.getViewport({
      scale: Math.min(Math.sqrt(count / (width * height)), MOST_SIDE / Math.max(width, height)),
    });
    const [across, down] = [viewport.width, viewport.height].map((side) => Math.max(1, Math.round(side)));
    const { canvas, context } = factory.create(across, down);
    await page.render({ canvas: canvas as HTMLCanvasElement, viewport, annotationMode }).promise;
    return { width: across, height: down, data: context.getImageData(0, 0, across, down).data };
  };
  const sheet = { width, height, page: number, pages, paths, pixels: await draw(SHOWN_PIXELS) };
  if (pictures.area < LEAST_SCAN_SHARE * width * height) return sheet;
  // From here on canvases take pictures, but no paths and no text.
  const create = factory.create.bind(factory);
  factory.create = (across, down) => {
    const surface = create(across, down);
    for (const method of ['fill', 'stroke', 'fillText', 'strokeText'] as const)
      surface.context[method] = () => {};
    return surface;
  };
  return {
    ...sheet,
    scan: await draw(Math.min(MOST_SCAN_PIXELS, (pictures.pixels / pictures.area) * width * height)),
  };
}

/** pdf.js drops a picture that is too large, and does not say so. A picture's size is never compressed. */
function checkPictures(bytes: Uint8Array, fileName: string): void {
  const text = new TextDecoder('latin1').decode(bytes);
  for (const { index } of text.matchAll(/\/Subtype\s*\/Image/g)) {
    const about = text.slice(Math.max(0, index - 400), index + 400);
    const [width, height] = [/\/Width\s+(\d+)/, /\/Height\s+(\d+)/].map((key) =>
      Number(key.exec(about)?.[1] ?? 1),
    );
    checkSize(width, height, fileName, 'holds a picture of');
  }
}

/** A page of a PDF file. Nothing is fetched for it, and no script in it is run. */
export async function readPdf(bytes: Uint8Array, fileName: string, page: number): Promise<Sheet> {
  const pdf = await library(fileName);
  const task = pdf.getDocument({
    // It takes the buffer for its own.
    data: new Uint8Array(bytes),
    verbosity: 0,
    isEvalSupported: false,
    disableFontFace: true,
    useWorkerFetch: false,
    maxImageSize: MOST_PIXELS,
    ...(typeof OffscreenCanvas === 'undefined' ? {} : IN_A_WORKER),
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    const reason = `has a page that takes over ${MOST_SECONDS} s to read. Export the plan alone, or as a picture.`;
    timer = setTimeout(() => reject(new InputError(fileName, reason)), 1000 * MOST_SECONDS);
  });
  try {
    const sheet = await Promise.race([
      task.promise.then((document) => readPage(pdf, document, page, fileName)),
      late,
    ]);
    if (!sheet.scan && sheet.paths!.length < LEAST_PATHS) checkPictures(bytes, fileName);
    return sheet;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof Error && error.name === 'PasswordException')
      throw new InputError(
        fileName,
        'is encrypted. Open it with its password, and save or print a copy that has none.',
      );
    throw new InputError(
      fileName,
      `is damaged, and cannot be read (${messageOf(error).replace(/\.$/, '')}). Save or export it again.`,
    );
  } finally {
    clearTimeout(timer);
    await task.destroy();
  }
}
