import { html } from 'lit';
import { messageOf } from '../../core/errors.ts';
import type { Analysis, AnalysisSettings } from '../../measure/types.ts';
import { engine } from '../engine/client.ts';
import { currentScene, defined } from '../state/editor.ts';
import { measuredBasis } from '../state/likeness.ts';
import { attempt, notify } from '../state/notices.ts';
import { addOverlay, freeColours } from '../state/overlays.ts';
import { trackCall } from '../state/tasks.ts';
import { numberField, selectField, type Choice } from '../ui/controls.ts';
import { openDialog } from '../ui/dialog.ts';

type Answers = Pick<AnalysisSettings, 'values' | 'stepNs'>;

/** The end of a message that sends the reader to a flag. The page asks for the same thing in a dialog. */
const FLAG_ADVICE = /(, or give --values| --step-ns ).*/;

const VALUE_KINDS: Choice<Answers['values']>[] = [
  [undefined, 'What their titles say'],
  ['power', 'Linear power'],
  ['db', 'Power in dB'],
  ['amplitude', 'Amplitude'],
  ['complex', 'Real and imaginary parts'],
];

function overlay({ source, links, settings, readAs, warnings }: Analysis): void {
  for (const { name, pdp, stats, absolute } of links) {
    const reference = absolute ? 'physical' : `measured ${source}`;
    addOverlay({
      label: name,
      reference,
      pdp,
      stats,
      basis: measuredBasis(pdp.stepNs, settings.thresholdDb, settings.channel),
      provenance: { source, settings },
    });
  }
  const notes = warnings.map((warning) => warning.replace(FLAG_ADVICE, ''));
  notify([`${source}: ${readAs.replace(/\.$/, '')}.`, ...notes].join(' '));
}

function ask(doubt: string, name: string, file: Blob): void {
  const dialog = openDialog(`Overlay ${name}`);
  const show = (answers: Answers) => {
    const setStep = (stepNs?: number) => show({ ...answers, stepNs });
    const accept = () => {
      dialog.close();
      void attempt(async () => overlay(await read(name, file, answers)));
    };
    const step = { unit: 'ns', min: 0.001, max: 1000, placeholder: '1.0016', clear: setStep };
    dialog.show(
      html`<p class="callout">${doubt.replace(FLAG_ADVICE, '').replace(/\.?$/, '.')}</p>
        <div class="row">
          ${selectField('The columns hold', answers.values, VALUE_KINDS, (values) => show({ ...answers, values }))}
          ${numberField('Tap spacing', answers.stepNs, setStep, step)}
        </div>
        <footer>
          <button @click=${dialog.close}>Cancel</button>
          <button class="primary" @click=${accept}>Overlay</button>
        </footer>`,
    );
  };
  show({});
}

function read(name: string, file: Blob, answers: Answers): Promise<Analysis> {
  const settings = defined({ thresholdDb: currentScene().settings?.thresholdDb, ...answers });
  const job = { file, name, settings, mostLinks: freeColours().length };
  return trackCall('Analysing', ({ signal }) => engine.analyzeFile(job, { signal }));
}

/** Overlays a measured file on the profile. If a table does not say what it holds, the user is asked. */
export async function overlayMeasurement(name: string, file: Blob): Promise<void> {
  try {
    const analysis = await read(name, file, {});
    const doubt = analysis.warnings.find((warning) => FLAG_ADVICE.test(warning));
    if (doubt) ask(doubt, name, file);
    else overlay(analysis);
  } catch (error) {
    if (!FLAG_ADVICE.test(messageOf(error))) throw error;
    ask(messageOf(error), name, file);
  }
}
