import { cssColour, type Figure, FONT_FAMILY, PAPER, rectangle, rounded, type Shape } from './shapes.ts';

/** All but the characters of XML 1.0, which has no way to write the others. */
const UNWRITABLE = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Text that stays text in XML or HTML, in an element or in an attribute. */
export const escapeXml = (text: string): string =>
  text.replace(UNWRITABLE, '\ufffd').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

function element(
  name: string,
  attributes: Record<string, string | number | false | undefined>,
  content = '',
) {
  const written = Object.entries(attributes)
    .map(([key, value]) =>
      value === undefined || value === false ? '' : ` ${key}="${escapeXml(`${value}`)}"`,
    )
    .join('');
  return content ? `<${name}${written}>${content}</${name}>` : `<${name}${written}/>`;
}

const described = (name: string, text?: string) => (text ? element(name, {}, escapeXml(text)) : '');

function markupOf(shape: Shape): string {
  if (shape.type === 'text') {
    const { x, y } = shape;
    const attributes = {
      x,
      y,
      fill: cssColour(shape.colour),
      'font-size': shape.size,
      'font-weight': shape.bold && 'bold',
      'text-anchor': shape.anchor,
      transform: shape.upright && `rotate(-90 ${x} ${y})`,
    };
    return element('text', attributes, escapeXml(shape.text));
  }
  if (shape.type === 'path') {
    const attributes = {
      d: shape.data,
      fill: shape.fill !== undefined && cssColour(shape.fill),
      stroke: shape.stroke !== undefined && cssColour(shape.stroke),
      'stroke-width': shape.width,
      'stroke-dasharray': shape.dash?.join(' '),
      'fill-opacity': shape.opacity,
      'stroke-opacity': shape.opacity,
      'shape-rendering': shape.crisp && 'crispEdges',
    };
    return shape.data && element('path', attributes, described('title', shape.tip));
  }
  // An inner <svg> clips without an id, and ids would collide when one page holds several pictures.
  const { left, top, right, bottom } = shape.area;
  const [width, height] = [rounded(right - left), rounded(bottom - top)];
  const attributes = {
    x: rounded(left + shape.shift[0]),
    y: rounded(top + shape.shift[1]),
    width,
    height,
    viewBox: `${rounded(left)} ${rounded(top)} ${width} ${height}`,
  };
  return element('svg', attributes, shape.shapes.map(markupOf).join('\n'));
}

/** A figure as an SVG element, which is a whole file and can also stand in HTML. */
export function svgOf({ width, height, shapes }: Figure, title?: string, metadata?: string): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': FONT_FAMILY,
    fill: 'none',
    'fill-rule': 'evenodd',
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
  };
  const paper = rectangle({ left: 0, top: 0, right: width, bottom: height }, { fill: PAPER });
  const content = [
    described('title', title),
    described('metadata', metadata),
    ...[paper, ...shapes].map(markupOf),
  ];
  return `${element('svg', attributes, content.filter(Boolean).join('\n'))}\n`;
}
