// A browser decodes SVG asynchronously, and not at all in a worker. Its canvas takes the same shapes at once.
import { cssColour, type Figure, FONT_FAMILY, PAPER, type Shape } from './shapes.ts';

function paint(context: OffscreenCanvasRenderingContext2D, shape: Shape): void {
  context.save();
  if (shape.type === 'text') {
    context.font = `${shape.bold ? 'bold ' : ''}${shape.size}px ${FONT_FAMILY}`;
    context.textAlign = shape.anchor === 'middle' ? 'center' : (shape.anchor ?? 'start');
    context.fillStyle = cssColour(shape.colour);
    context.translate(shape.x, shape.y);
    if (shape.upright) context.rotate(-Math.PI / 2);
    context.fillText(shape.text, 0, 0);
  } else if (shape.type === 'path') {
    const path = new Path2D(shape.data);
    context.globalAlpha = shape.opacity ?? 1;
    if (shape.fill !== undefined) {
      context.fillStyle = cssColour(shape.fill);
      context.fill(path, 'evenodd');
    }
    if (shape.stroke !== undefined) {
      context.strokeStyle = cssColour(shape.stroke);
      context.lineWidth = shape.width ?? 1;
      context.setLineDash(shape.dash ?? []);
      context.stroke(path);
    }
  } else {
    const { left, top, right, bottom } = shape.area;
    context.translate(...shape.shift);
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    for (const inner of shape.shapes) paint(context, inner);
  }
  context.restore();
}

/** The RGBA pixels of a figure, in a browser. */
export function canvasPixels({ width, height, shapes }: Figure): Uint8ClampedArray {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  context.fillStyle = cssColour(PAPER);
  context.fillRect(0, 0, width, height);
  context.lineCap = context.lineJoin = 'round';
  for (const shape of shapes) paint(context, shape);
  return context.getImageData(0, 0, width, height).data;
}
