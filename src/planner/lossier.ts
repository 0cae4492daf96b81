import type { Layer, LoadedScene } from '../scene/types.ts';

/** Damp, reinforcement and a second board all add loss that a drawing does not show. */
export const LOSS_FACTORS = [1.5, 3];

/** The scene with every material's conductivity, and so the decibels absorbed in it, so many times greater. */
export function lossier(scene: LoadedScene, factor: number): LoadedScene {
  const scaled = <Slab extends Pick<Layer, 'conductivity'>>(slab: Slab): Slab => ({
    ...slab,
    conductivity: { ...slab.conductivity, factor: factor * slab.conductivity.factor },
  });
  const materials = scene.materials.map((material) => ({
    ...scaled(material),
    ...(material.layers && { layers: material.layers.map(scaled) }),
  }));
  return { ...scene, materials };
}
