// What the name of a layer or a block says that it is. Words are in English, German, French, Spanish, Portuguese,
// Italian, Dutch, the Nordic languages, Polish, Czech, Russian and Chinese, without accents.
import type { PlanRole } from '../../scene/schema.ts';

/** A role, or a finer kind of one. An `opening` is a door or a window, and a `pattern` is the hatching of a wall. */
export type Meaning = PlanRole | 'low wall' | 'opening' | 'pattern';

/** Matches whole words. A `*` stands for the rest of a word, and Chinese is matched anywhere. */
const words = (list: string, chinese?: string) =>
  new RegExp(
    ` (${list.trim().split(/\s+/).join('|').replaceAll('*', '\\p{L}*').replaceAll('_', ' ')}) ${chinese ? `|${chinese}` : ''}`,
    'u',
  );

/** These say that something is written about the building, or lies above or below the storey, whatever else the name holds. */
const NEVER_BUILT = words(
  `anno* anntext* text texts texte* texto* testo testi tekst* txt note notes iden tags? label* dims? dimension* symb*
   simbol* grid* axis axes axe achse* ejes? eixos? assi cotas? cotes? cotation* quote quotature *bemassung* *beschriftung*
   maatvoering wymiar* koty title* ttlb legend* revision* nplt defpoints viewport* vport view_port cntr demo demol* abbruch
   stem foundation* fndn fundament* fondation* cimenta* footer* footing* head headers? lintel* ovhd overhead above below
   light* lite socket* размер* текст* оси ось`,
  '标注|標註|尺寸|文字|轴|軸|编号|图框|说明|拆|基础',
);
const DOOR = words(
  `door* (innen|aussen|schiebe|haus|dreh)?tue?r(en|e)? portes? puertas? portas? *deur *deuren dorr* dor dorer dore ovi ovet
   drzwi dvere двер*`,
  '门|門',
);
const WINDOW = words(
  `*window* win glaz* curtain_?wall* curt cwmg *fenster* verglasung fenetre* vitrage* mur_rideau ventana* janela* finestr*
   raam ramen kozijn* fonster vindu* ikkun* okn[oa] окн[оа] витраж*`,
  '窗|幕墙|幕牆',
);
const OPENING = words(
  'opening* opng *offnung* oeffnung* ouverture* menuiserie* carpinteria* abertura* esquadria* serrament* infiss* stolarka проем*',
);
const COLUMN = words(
  `cols? column* pillars? piers? posts? *stue?tze* sae?ule* *pfeiler poteau* colonn* pilier* pilar* pilastr* coluna* kolom*
   pelare soyle* slup* sloup* колонн*`,
  '柱',
);
const WALL = words(
  `*walls? partition* *wand *wae?nde *wanden *mauer* murs? cloison* voiles? muros? pared* tabique* muri muratur* paret[ei]
   tramezz* alvenaria* *muur *muren *vagg* *vegg* *væg* *seina* scian* sten[ay] zdi zdivo pricky стен* перегород*`,
  '墙|牆|隔断',
);
const LOW = words('low half prht dwarf knee pony bas bajos? bass[oi] niedrig*', '矮|半');
const PARAPET = words('parapet* brue?stung* muret* antepecho* mureta*', '女儿墙');
const PATTERN = words(
  'patt pattern* hatch* poche *schraffur* hachure* sombreado* trama* arcering штрих*',
  '填充',
);

/** Furniture by its usual height in metres, which is our assumption. */
const FURNITURE: [RegExp, number][] = [
  [
    words(
      `wardrobe* closet* cupboard* shelf shelves shelving book* racks? locker* fridge* refrig* *schrank* *regal* armoire*
       placard* etagere* armario* estant* armadi* scaffal* *kast *kasten szaf* шкаф* стеллаж*`,
      '衣柜|书柜|货架|冰箱',
    ),
    2,
  ],
  [
    words(
      `case casework counter* cabinet* worktop* appliance* fixt* pfix sanr eqpm equip* sink* washer* dryer* stove* sanit*
       encimera* оборуд* сантех*`,
      '柜|洁具|设备|厨具',
    ),
    0.9,
  ],
  [words('beds? *bett *betten lit camas? letto letti toilet* bathtub* tub кроват*', '床'), 0.5],
  [
    words(
      `furn* desks? tables? chairs? seat* sofa* couch* *moe?bel* moe?bl* einrichtung* *tisch* *stuhl* stuhle mobili* meubl*
       meubel* chaise* canape* mueble* mesa* silla* moveis cadeira* arred* tavol[oi] sedi[ae] divan* inredning kaluste* meble
       nabytek мебел* стол*`,
      '家具|傢俱|桌|椅|沙发',
    ),
    0.75,
  ],
];

/** These name what is no obstacle in the storey, unless the name also says wall or the like: "first floor walls". */
const NO_OBSTACLE = words(
  `floor* flor slab* ceiling* clng roof* beam* joist* truss* overhang* footprint* stair* strs hral rail* ramp* area* room* zone*
   space* name* level* section* sect elev* detail* marker* arrow* north border* frame* sheet* temp construction_lines? hidden
   cent(er|re)_?lines? plant* plnt tree* shrub* veget* landscap* site topo* contour* road* parking car cars people texture*
   projection* elec* power hvac duct* pipe* plumb* drain* *treppe* *decke* dach* boden raum* raume flache* schnitt* baum baume
   pflanz* rahmen escalier* toit* plafond* sol dalle* poutre* arbre* arbust* niveau* coupe* cartouche escalera* techo* cubierta*
   suelo* viga* arbol* nivel* corte* proyeccion* escada* piso* arvore* scal[ae] tetto trav[ei] alber[oi] sezion* retin* trap
   trappen vloer* dak schody лестниц* кровл* помещен*`,
  '楼梯|樓梯|梁|地面|吊顶|天花|屋|绿化|植物|房间|面积|标高|剖|栏杆|电|管',
);

/** AIA disciplines that draw no building: civil, electrical, fire, landscape, mechanical, plumbing, telecommunications, survey. */
const OTHER_TRADE = /^[CEFLMPTV][A-Z]?-[A-Z]{4}(-|$)/;
/** ISO 13567: two characters for the author, six for the element, and two for the presentation. */
const ISO_13567 = /^[A-Z][A-Z\d_-](?=[A-Z]?\d\d)([A-Z\d_-]{6})([A-Z])[A-Z\d_-]/;
/** The standard leaves the element's code to each country. These are SfB's, and with a G those of Uniclass. */
const ELEMENTS: [RegExp, Meaning][] = [
  [/^(2[12]|G25)/, 'wall'],
  [/^28/, 'column'],
  [/^31/, 'opening'],
  [/^G321/, 'window'],
  [/^(32|G322)/, 'door'],
  [/^[78]/, 'furniture'],
];

/** A name without the drawing that it was bound from, as in `site$0$A-WALL` or `site|A-WALL`. */
export const ownName = (name: string): string => name.split(/\$\d+\$|\|/).at(-1)!;

const wordsOf = (name: string) =>
  ` ${ownName(name)
    .slice(0, 255)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[ßøł]/g, (letter) => ({ ß: 'ss', ø: 'o', ł: 'l' })[letter]!)
    .replace(/\P{L}+/gu, ' ')} `;

export const furnitureHeight = (name: string): number | undefined =>
  FURNITURE.find(([kind]) => kind.test(wordsOf(name)))?.[1];

export function meaningOf(name: string): Meaning | undefined {
  const text = wordsOf(name);
  const [, element, presentation] = ISO_13567.exec(ownName(name)) ?? [];
  const coded = ELEMENTS.find(([code]) => code.test(element ?? ''))?.[1];
  if (presentation === 'H' && coded === 'wall') return 'pattern';
  // Text, hatching, dimensions, section marks, revisions, grids, construction lines and borders.
  if (presentation && 'THDJKGUBV'.includes(presentation)) return 'annotation';
  if (coded) return coded;
  if (NEVER_BUILT.test(text)) return 'annotation';
  const [isDoor, isWindow] = [DOOR.test(text), WINDOW.test(text)];
  if (isDoor !== isWindow) return isDoor ? 'door' : 'window';
  if (isDoor || OPENING.test(text)) return 'opening';
  if (furnitureHeight(name)) return 'furniture';
  if (OTHER_TRADE.test(ownName(name)) && !WALL.test(text)) return 'annotation';
  if (PARAPET.test(text)) return 'low wall';
  if (WALL.test(text)) return PATTERN.test(text) ? 'pattern' : LOW.test(text) ? 'low wall' : 'wall';
  if (COLUMN.test(text)) return 'column';
  return NO_OBSTACLE.test(text) || PATTERN.test(text) ? 'annotation' : undefined;
}
