import * as z from 'zod/mini';
import { PRESET_NAMES } from '../src/scene/materials.ts';
import { sceneSchema } from '../src/scene/schema.ts';
import { type Declaration, flagOf, SETTINGS } from '../src/settings/index.ts';

function settingSchema(setting: Declaration): object {
  const otherwise = setting.otherwise ? ` Default: ${setting.otherwise}.` : '';
  const title = setting.unit ? `${setting.label} (${setting.unit})` : setting.label;
  const described = { title, description: setting.help + otherwise, default: setting.default };
  if (setting.type === 'choice') return { ...described, enum: setting.values };
  const number = {
    type: setting.type === 'number' ? 'number' : 'integer',
    minimum: setting.min,
    maximum: setting.max,
  };
  if (setting.type !== 'integers') return { ...described, ...number };
  return { ...described, anyOf: [number, { type: 'array', items: number, minItems: 1 }] };
}

function sceneJsonSchema(): string {
  const { $schema, properties, ...rest } = z.toJSONSchema(sceneSchema, {
    // The draft that editors support best.
    target: 'draft-7',
    override({ jsonSchema }) {
      if (Array.isArray(jsonSchema.items))
        jsonSchema.minItems = jsonSchema.maxItems = jsonSchema.items.length;
      const material = jsonSchema.properties?.material;
      if (typeof material === 'object') material.examples = PRESET_NAMES;
    },
  });
  const settings = {
    description: 'Defaults for a run. Flags and the settings given to simulate() win over them.',
    type: 'object',
    properties: Object.fromEntries(
      Object.entries(SETTINGS).map(([name, setting]) => [name, settingSchema(setting)]),
    ),
    additionalProperties: false,
  };
  const editorHints = { allowComments: true, allowTrailingCommas: true };
  const schema = {
    $schema,
    title: 'Bridgewave scene',
    ...editorHints,
    ...rest,
    properties: { ...properties, settings },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

function settingRow([name, setting]: [string, Declaration]): string {
  const kind = { number: '', integer: 'whole, ', integers: 'a list of whole numbers, each ', choice: '' }[
    setting.type
  ];
  const values =
    setting.type === 'choice'
      ? setting.values.map((value) => `\`${value}\``).join(', ')
      : `${kind}${setting.min} to ${setting.max}`;
  const cells = [
    `\`${name}\``,
    `\`${flagOf(name)}\``,
    setting.unit ? `${values} ${setting.unit}` : values,
    setting.default === undefined ? (setting.otherwise ?? 'none') : `\`${setting.default}\``,
    setting.help,
  ];
  return `| ${cells.map((cell) => cell.replace(/[|*]/g, '\\$&')).join(' | ')} |`;
}

function settingsPage(): string {
  const groups = new Map<string, [string, Declaration][]>();
  for (const entry of Object.entries(SETTINGS)) {
    const { models } = entry[1];
    const title = models ? `For ${models.join(', ').replace(/, ([^,]*)$/, ' and $1')}` : 'For every model';
    groups.set(title, [...(groups.get(title) ?? []), entry]);
  }
  const sections = [...groups].map(([title, entries]) =>
    [
      `## ${title}`,
      '',
      '| Setting | Flag | Values | Default | Meaning |',
      '|---|---|---|---|---|',
      ...entries.map(settingRow),
    ].join('\n'),
  );
  const introduction = [
    '# Settings',
    '<!-- Written by `npm run generate` from the declarations in src/settings. -->',
    "A setting can go in a scene's `settings`, in the second argument of `simulate`, or on the command line as a flag. " +
      "The argument and the flag win over the scene. A result's `settings` repeat its run.",
    'In the headings, bridge means `bbbm` and `bbm`, and statistical means `sv`, `3a-*` and `4a-*`.',
  ];
  return `${[...introduction, ...sections].join('\n\n')}\n`;
}

/** The text of each generated file, by its path in the repository. */
export const generatedFiles = (): Record<string, string> => ({
  'scene.schema.json': sceneJsonSchema(),
  'docs/settings.md': settingsPage(),
});
