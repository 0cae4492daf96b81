import { InputError } from '../../core/errors.ts';
import { extensionOf } from '../text.ts';

const BLENDER = 'Open it in Blender, and export it as glTF or OBJ.';
const CAD = 'Open it in FreeCAD or the program that made it, and export it as OBJ or STL.';
const CLOUD = 'Make a mesh of it in CloudCompare or MeshLab, and save that as PLY.';

/** Each format's extensions, its name, how to convert it, and the bytes that it starts with. */
const UNREAD: [extensions: string, kind: string, cure: string, start?: RegExp][] = [
  [
    '.dwg',
    'an AutoCAD DWG drawing',
    'Save it as a text DXF, or convert it with ODA File Converter or dwg2dxf.',
    /^AC10\d\d/,
  ],
  ['.dgn', 'a MicroStation drawing', 'Export it as DXF or IFC.'],
  ['.rvt .rfa .rte', 'a Revit file', 'In Revit, export it as IFC.'],
  ['.pln .pla', 'an Archicad project', 'In Archicad, save it as IFC.'],
  ['.nwd .nwc', 'a Navisworks model', 'Ask for the IFC files that it was made from.'],
  ['.ifczip', 'a zipped IFC model', 'Unzip it, and open the .ifc file.'],
  ['.ifcxml', 'an IFC model in XML', 'Export it as a plain .ifc file.'],
  ['.skp', 'a SketchUp model', 'In SketchUp, export it as GLB, OBJ or STL.'],
  ['.sh3d', 'a Sweet Home 3D home', 'In Sweet Home 3D, export the 3D view as OBJ.'],
  ['.fbx', 'an FBX model', BLENDER, /^(Kaydara FBX|; FBX \d)/],
  ['.dae', 'a COLLADA model', 'Open it in MeshLab or FreeCAD, and export it as OBJ.', /^\W*<[^]*<COLLADA\b/],
  ['.blend', 'a Blender file', BLENDER, /^BLENDER/],
  ['.usd .usda .usdc .usdz', 'a USD scene', BLENDER],
  ['.3ds .max', 'a 3ds Max model', 'Export it as glTF or OBJ.'],
  ['.3dm', 'a Rhino model', 'In Rhino, export it as OBJ.'],
  ['.step .stp .iges .igs', 'a STEP or IGES model', CAD],
  ['.e57 .las .laz .pcd', 'a point cloud', CLOUD],
];

/** Refuses a format that is known but not read, by its extension or its first bytes, and says how to convert it. */
export function refuseUnreadFormat(fileName: string, content: Uint8Array | string = ''): void {
  const head =
    typeof content === 'string' ? content.slice(0, 400) : String.fromCharCode(...content.subarray(0, 400));
  const extension = extensionOf(fileName);
  const found = UNREAD.find(
    ([extensions, , , start]) => extensions.split(' ').includes(extension) || start?.test(head),
  );
  if (found) throw new InputError(fileName, `is ${found[1]}, which is not read. ${found[2]}`);
}
