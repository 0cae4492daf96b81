// What the names in a model give away. Words are in lower case with no accents, and `*` stands for any letters.
import { PRESET_NAMES, type PresetName } from './presets.ts';

type Table<T> = [T, RegExp][];

/** A test for any of the words. Chinese, Japanese and Korean have no gaps between words. */
function anyOf(words: string): RegExp {
  const patterns = words
    .split(/\s+/)
    .map((word) => (/[\u3040-\ud7af]/.test(word) ? word : `_${word}_`.replace('_*', '').replace('*_', '')));
  return new RegExp(
    patterns
      .join('|')
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, ''),
  );
}

const tableOf = <T>(rows: [T, string][]): Table<T> => rows.map(([value, words]) => [value, anyOf(words)]);

/** The first row that fits wins, so compounds come before their parts. */
const SUBSTANCES = tableOf<PresetName>([
  [
    'reinforced_concrete',
    'reinforced* stahlbeton* beton_arme hormigon_armado concreto_armado cemento_armato gewapend* zelbet* железобетон* 钢筋混凝土',
  ],
  ['concrete_block', 'concrete_block* cmu blockwork concrete_masonry* hohlblock* parpaing* 砌块'],
  ['stud_wall', 'stud studs *standerwand trockenbau* 轻钢龙骨'],
  ['low_emissivity_glass', 'low_e lowe warmeschutzglas'],
  ['double_glazing', 'double_glaz* isolierglas* doppelverglasung double_vitrage 中空玻璃'],
  ['suspended_ceiling', 'false_ceiling drop_ceiling ceiling_tile* faux_plafond controsoffitto 吊顶'],
  // Of the presets, ceiling board is the nearest to foam and mineral wool.
  [
    'ceiling_board',
    'insulation *dammung *wolle *wool isolant isolation aislamiento isolante isolatie polystyr* eps xps утеплитель 保温 断熱',
  ],
  [
    'plasterboard',
    'gypsum drywall sheetrock plaster *gips* *putz platre placo* yeso pladur gesso cartongesso intonaco гипс* 石膏',
  ],
  ['plywood', 'sperrholz contreplaque contrachapado compensato multiplex фанера 胶合板 合板'],
  ['chipboard', 'mdf osb particle_board particleboard spanplatte agglomere aglomerado truciolare дсп 刨花板'],
  [
    'metal',
    'steel iron aluminium aluminum alu copper brass chrome stainless zinc metall* metallic *stahl* eisen *blech* acier fer inox acero hierro aluminio acciaio ferro alluminio aco staal metaal stal сталь металл* 金属 钢 鋼 铁 鉄 铝 アルミ 금속',
  ],
  ['mirror', 'spiegel miroir espejo specchio espelho lustro зеркало 镜 鏡'],
  [
    'glass',
    'glaz glazing glazed glas* *glas *verglasung verre vitre* vitrage vidrio cristal vetro vidro szklo стекло 玻璃 ガラス 유리',
  ],
  [
    'wood',
    'timber wooden oak pine beech birch walnut parquet floorboard* hardwood *holz* eiche parkett bois chene madera legno madeira hout* drewno дерево 木 나무',
  ],
  [
    'brick',
    'bricks brickwork masonry *ziegel* klinker *mauerwerk kalksandstein* brique* maconnerie ladrillo* mattone mattoni laterizio tijolo* baksteen tegel cegla кирпич* 砖 磚 レンガ 벽돌',
  ],
  ['marble', 'granite marmor granit marbre marmol marmo marmore мрамор 大理石'],
  [
    'concrete',
    'cement screed *beton* *estrich zement ciment hormigon concreto cemento calcestruzzo betao betong бетон* 混凝土 水泥 コンクリート 콘크리트',
  ],
]);

const HOLLOW =
  'cupboard* cabinet* wardrobe* closet* locker* shelf shelves bookcase* bookshel* dresser* drawer* fridge refrigerator *schrank* *regal armoire* placard* etagere* armario* estanteria* armadio scaffale *kast szafa шкаф* 柜 棚';
const SHAFT = anyOf(`${HOLLOW} shaft* duct* riser* chase *schacht gaine* conducto* cavedio шахта 井`);

const STRUCTURE = anyOf(
  'wall walls slab* column* pillar* pier *wand *wande mauer* stutze* saule* pfeiler mur murs dalle* poteau* colonne* pilier* muro* pared* losa* pilar* columna* parete pareti pilastr* parede* muur kolom* sciana стена стены колонна 墙 牆 壁 柱 楼板 벽',
);
const WINDOW =
  'window windows pane panes *fenster* fenetre* ventana* finestra finestre janela* raam ramen fonster okno окно окна 窗 窓 창문';

/** What things are usually made of. Of the presets, wood is the nearest to plastics and upholstery. */
const THINGS = tableOf<PresetName>([
  [
    'metal',
    'radiator* fridge refrigerator locker* elevator railing* handle* hinge* heizkorper kuhlschrank radiateur* poignee* gond radiador*',
  ],
  ['wood', 'frame frames sash *rahmen cadre montant marco telaio kozijn*'],
  ['glass', WINDOW],
  [
    'wood',
    `door doors tur turen haustur innentur aussentur porte portes puerta* porta deur* dorr drzwi дверь двери 门 門 ドア ${HOLLOW} furniture table* desk* chair* sofa* couch bed beds mobel* *tisch stuhl* bett meuble* chaise* canape mueble* mesa silla* cama tavolo sedia letto мебель стол стул 家具 桌 椅 床 沙发 plastic pvc curtain* blind blinds`,
  ],
]);

/** `BrushedSteel.001` is `_brushed_steel_`. */
const wordsOf = (name: string) =>
  `_${name.slice(0, 300)}_`
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replaceAll('ß', 'ss')
    .replaceAll('ł', 'l')
    .replace(/[^\p{L}\p{M}]+/gu, '_');

/** Longest first, since `reinforced_concrete` holds `concrete`. An air duct is not made of air. */
const NAMED = PRESET_NAMES.filter((preset) => preset !== 'air').toSorted((a, b) => b.length - a.length);

function substanceIn(words: string): PresetName | undefined {
  const named = NAMED.find((preset) => words.includes(`_${preset}_`));
  const worded = SUBSTANCES.find(([, test]) => test.test(words))?.[0];
  // `Concrete, reinforced` says more than `concrete`.
  return named && !worded?.includes(named) ? named : worded;
}

/** The preset for the substance that the first of some names to mention one mentions. */
export const guessSubstance = (...names: string[]): PresetName | undefined =>
  names.map((name) => substanceIn(wordsOf(name))).find(Boolean);

/** The same, or else the preset for the kind of thing that is named. A wall with a door is no door. */
export function guessMaterial(...names: string[]): PresetName | undefined {
  const things = names.map(wordsOf).filter((words) => !STRUCTURE.test(words));
  return (
    guessSubstance(...names) ??
    things.map((words) => THINGS.find(([, test]) => test.test(words))?.[0]).find(Boolean)
  );
}

/** Whether a part is named as something hollow, such as a cupboard or a shaft, or as something massive. */
export function guessBuild(...names: string[]): 'hollow' | 'massive' | undefined {
  const words = names.map(wordsOf).join('');
  const [isHollow, isMassive] = [SHAFT.test(words), STRUCTURE.test(words)];
  // A shaft wall is a wall, and a wall cabinet a cabinet, so the shape has to decide.
  return isHollow === isMassive ? undefined : isHollow ? 'hollow' : 'massive';
}
