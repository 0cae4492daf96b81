import { InputError } from '../../core/errors.ts';
import { norm, subtract, type Vec3 } from '../../math/vector.ts';
import { plainNumber } from '../numbers.ts';
import { quoted } from '../../core/messages.ts';
import type { XmlElement } from '../xml.ts';
import { type Affine, compose, IDENTITY, lookAlong, rotation, scaling, translation } from './affine.ts';

/** Replaces each `$name` in the attributes by the value of the scene's `<default>` of that name. */
export function applyDefaults(scene: XmlElement): void {
  const defaults = new Map(
    scene.children
      .filter(({ tag }) => tag === 'default')
      .map(({ attributes }) => [attributes.name, attributes.value?.slice(0, 1000)]),
  );
  const apply = ({ attributes, children }: XmlElement) => {
    for (const [key, value] of Object.entries(attributes)) {
      attributes[key] = value
        ?.slice(0, 5000)
        .replace(/\$(\w+)/g, (whole, name: string) => defaults.get(name) ?? whole);
    }
    children.forEach(apply);
  };
  apply(scene);
}

/** The child that sets a property, such as `<float name="thickness" value="0.1"/>`. */
export const property = (element: XmlElement, name: string): XmlElement | undefined =>
  element.children.find(({ attributes }) => attributes.name === name);

/** An attribute's numbers, of which there must be one of `counts`. */
export function numbersOf(
  element: XmlElement,
  attribute: string,
  counts: number[],
  otherwise = '',
): number[] {
  const text = element.attributes[attribute] ?? otherwise;
  const values = text
    .trim()
    .split(/[\s,]+/)
    .map(plainNumber);
  if (counts.includes(values.length) && !values.some(Number.isNaN)) return values;
  const wanted = counts.join() === '1' ? 'a number' : `${counts.join(' or ')} numbers`;
  throw new InputError(
    element.place(),
    `"${attribute}" of <${element.tag}> must be ${wanted}, not ${quoted(text)}.`,
  );
}

function vectorOf(element: XmlElement, otherwise: string): Vec3 {
  if (element.attributes.value === undefined) {
    return ['x', 'y', 'z'].map((axis) => numbersOf(element, axis, [1], otherwise)[0]) as Vec3;
  }
  const [x, y = x, z = x] = numbersOf(element, 'value', [1, 3]);
  return [x, y, z];
}

function stepOf(step: XmlElement): Affine {
  switch (step.tag.toLowerCase()) {
    case 'translate':
      return translation(vectorOf(step, '0'));
    case 'scale':
      return scaling(vectorOf(step, '1'));
    case 'rotate': {
      const axis = vectorOf(step, '0');
      if (norm(axis) === 0) throw new InputError(step.place(), '<rotate> has no axis.');
      return rotation(axis, numbersOf(step, 'angle', [1])[0]);
    }
    case 'matrix': {
      const values = numbersOf(step, 'value', [9, 16]);
      return values.length === 16
        ? values.slice(0, 12)
        : [0, 3, 6].flatMap((row) => [...values.slice(row, row + 3), 0]);
    }
    case 'lookat': {
      const [origin, target, up] = ['origin', 'target', 'up'].map(
        (name) => numbersOf(step, name, [3]) as Vec3,
      );
      return lookAlong(origin, subtract(target, origin), up);
    }
    default:
      throw new InputError(step.place(), `<${step.tag}> is not a step of a transform.`);
  }
}

/** A shape's `to_world`, whose steps apply in the order written. */
export function transformOf(shape: XmlElement): Affine {
  const steps = shape.children.find(({ tag }) => tag === 'transform')?.children ?? [];
  return steps.reduce((before, step) => compose(stepOf(step), before), IDENTITY);
}
