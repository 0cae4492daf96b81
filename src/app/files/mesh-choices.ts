import type { MeshObject } from '../../scene/schema.ts';

/** How one part of a mesh is to be built: as the loader decides, or as the user says. */
export type Build = 'solids' | 'sheets' | 'exclude' | undefined;

const LISTS = ['solids', 'sheets', 'exclude'] as const;

export const buildOf = (mesh: MeshObject, name: string): Build =>
  LISTS.find((list) => mesh[list]?.includes(name));

export function withBuild(mesh: MeshObject, name: string, build: Build): MeshObject {
  const lists = LISTS.map((list) => {
    const names = [...(mesh[list] ?? []).filter((each) => each !== name), ...(list === build ? [name] : [])];
    return [list, names.length > 0 ? names : undefined];
  });
  return { ...mesh, ...Object.fromEntries(lists) };
}

export const withPartMaterial = (mesh: MeshObject, name: string, material: string): MeshObject => ({
  ...mesh,
  materials: { ...mesh.materials, [name]: material },
});

/** The one material of the whole mesh, if it has been given one. */
export const wholeMaterial = ({ materials = {} }: MeshObject): string | undefined =>
  Object.keys(materials).length === 1 ? materials['*'] : undefined;

/** A mesh's `material` yields to the names in its file, so a choice for all of it is made with a pattern. */
export const withWholeMaterial = (mesh: MeshObject, material: string | undefined): MeshObject => ({
  ...mesh,
  material: undefined,
  materials: material ? { '*': material } : undefined,
});
