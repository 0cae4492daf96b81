/**
 * An IFC4 file in millimetres. Storeys at 0 and 3 m each have a slab below them and a wall 4 m long across x = 2 m.
 * The lower wall is 15 mm of plaster on 200 mm of brick, with a door. The upper one is 100 mm of timber.
 */
export function twoStoreys() {
  const lines = [];
  const add = (text) => `#${lines.push(`#${lines.length + 1}=${text};`)}`;
  const guid = () => `'${String(lines.length).padStart(22, '0')}'`;
  const reals = (values) => values.map((value) => `${value}.`);
  const axes = (...point) => add(`IFCAXIS2PLACEMENT3D(${add(`IFCCARTESIANPOINT((${reals(point)}))`)},$,$)`);
  const placed = (...point) => add(`IFCLOCALPLACEMENT($,${axes(...point)})`);
  const context = add(`IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,${axes(0, 0, 0)},$)`);
  const units = add(`IFCUNITASSIGNMENT((${add('IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)')}))`);
  add(`IFCPROJECT(${guid()},$,'Test',$,$,$,$,(${context}),${units})`);
  const element = (kind, name, [x, y, z], [width, depth, height], rest = '$') => {
    const corners = [
      [0, 0],
      [width, 0],
      [width, depth],
      [0, depth],
    ].map((corner) => add(`IFCCARTESIANPOINT((${reals(corner)}))`));
    const profile = add(
      `IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,${add(`IFCPOLYLINE((${corners},${corners[0]}))`)})`,
    );
    const solid = add(
      `IFCEXTRUDEDAREASOLID(${profile},${axes(0, 0, 0)},${add('IFCDIRECTION((0.,0.,1.))')},${height}.)`,
    );
    const body = add(`IFCSHAPEREPRESENTATION(${context},'Body','SweptSolid',(${solid}))`);
    const shape = add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${body}))`);
    const placement = placed(x, y, z);
    return add(`${kind}(${guid()},$,'${name}',$,$,${placement},${shape},$,${rest})`);
  };
  const material = (name) => add(`IFCMATERIAL('${name}',$,$)`);
  const madeOf = (object, what) => add(`IFCRELASSOCIATESMATERIAL(${guid()},$,$,$,(${object}),${what})`);
  for (const [name, z] of [
    ['Upper', 3000],
    ['Ground', 0],
  ]) {
    const placement = placed(0, 0, z);
    add(`IFCBUILDINGSTOREY(${guid()},$,'${name}',$,$,${placement},$,$,.ELEMENT.,${z}.)`);
    element('IFCSLAB', 'Slab', [-2000, 0, z - 250], [8000, 4000, 250]);
  }
  const wall = element('IFCWALL', 'Lower', [2000, 0, 0], [215, 4000, 2750]);
  const layers = [
    ['Putz', 15],
    ['Ziegel', 200],
  ].map(([name, mm]) => add(`IFCMATERIALLAYER(${material(name)},${mm}.,$,$,$,$,$)`));
  madeOf(wall, add(`IFCMATERIALLAYERSET((${layers}),'Innenwand',$)`));
  const opening = element('IFCOPENINGELEMENT', 'Hole', [1900, 2500, 0], [400, 900, 2000]);
  add(`IFCRELVOIDSELEMENT(${guid()},$,$,$,${wall},${opening})`);
  element('IFCDOOR', 'Door', [2080, 2500, 0], [40, 900, 2000], '$,$,$,$,$');
  madeOf(element('IFCWALL', 'Upper', [2000, 0, 3000], [100, 4000, 2750]), material('Bois'));
  element('IFCDUCTSEGMENT', 'Duct', [0, 0, 2400], [200, 4000, 200]);
  const header =
    "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));";
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
}
