import { CONTENT_LIMITS, type LayerEntry } from '../../scene/contents-schema.ts';
import { guessMaterial } from '../../scene/material-words.ts';
import type { PresetName } from '../../scene/materials.ts';
import type { MaterialEntry } from '../../scene/schema.ts';
import type { IfcModel } from './ifc-model.ts';

export interface IfcMaterial {
  name: string;
  /** For a stack of several layers. */
  entry?: MaterialEntry;
}

/** A frame of studs or battens is mostly air. */
const CAVITY = /\b(air|void|cavity|gap|studs?|furring|aire|aria|lucht|spouw)\b|luft|lattung|空气/i;
/** A thinner layer is a membrane or a coat of paint. */
const LEAST_LAYER_M = 5e-4;
/** A thinner layer of an unknown substance is a finish, and a thicker one the structure. */
const FINISH_M = 0.03;

/** The attributes that lead from any of the ways to give a material towards an IfcMaterial or a set of layers. */
const LINKS = [
  'ForLayerSet',
  'ForProfileSet',
  'Materials',
  'MaterialConstituents',
  'MaterialProfiles',
  'Material',
];

function presetOf(name: string, thickness: number): PresetName {
  if (name === '' || CAVITY.test(name)) return 'air';
  return guessMaterial(name) ?? (thickness < FINISH_M ? 'plasterboard' : 'concrete');
}

function describe(model: IfcModel, start: number, unit: number): IfcMaterial {
  let entity = start;
  for (let hops = 0; hops < 4; hops++)
    entity = LINKS.flatMap((link) => model.numbers(entity, link))[0] ?? entity;
  const plies = model
    .numbers(entity, 'MaterialLayers')
    .map((layer) => ({
      name: model.text(model.numbers(layer, 'Material')[0], 'Name'),
      thickness: Number(((model.numbers(layer, 'LayerThickness')[0] ?? 0) * unit).toFixed(5)),
    }))
    .filter(({ thickness }) => thickness >= LEAST_LAYER_M && thickness < 10)
    .slice(0, CONTENT_LIMITS.layers);
  const layers = plies.map(({ name, thickness }): LayerEntry => ({
    preset: presetOf(name, thickness),
    thickness,
  }));
  if (layers.length < 2 || layers.every(({ preset }) => preset === 'air'))
    return { name: plies[0]?.name ?? model.text(entity, 'Name') };
  return {
    name: model.text(entity, 'LayerSetName') || plies.map(({ name }) => name || 'air').join(' + '),
    entry: { layers },
  };
}

/** Gives an element's material: its own, or else that of its type, or of the whole that it is a part of. */
export function materialsOf(model: IfcModel, unit: number): (element: number) => IfcMaterial {
  const related = (relation: string, relating: string) =>
    new Map(
      model.all(relation).flatMap((link) => {
        const [target] = model.numbers(link, relating);
        return model.numbers(link, 'RelatedObjects').map((object) => [object, target] as const);
      }),
    );
  const materials = related('IfcRelAssociatesMaterial', 'RelatingMaterial');
  const [types, wholes] = [
    related('IfcRelDefinesByType', 'RelatingType'),
    related('IfcRelAggregates', 'RelatingObject'),
  ];
  const known = new Map<number, IfcMaterial>();
  return (element) => {
    const material = [element, types.get(element), wholes.get(element)]
      .map((owner) => materials.get(owner ?? -1))
      .find(Boolean);
    if (!material) return { name: '' };
    if (!known.has(material)) known.set(material, describe(model, material, unit));
    return known.get(material) as IfcMaterial;
  };
}
