import { html, nothing } from 'lit';
import type { ReadSettings } from '../../io/measured/reading.ts';
import type { Analysis } from '../../measure/types.ts';
import { TAP_NS, type ChannelNumber } from '../../signal/channels.ts';
import { engine } from '../engine/client.ts';
import type { Doubt } from '../engine/measurements.ts';
import { openSurvey } from '../state/calibration.ts';
import { currentScene, defined } from '../state/editor.ts';
import { measuredBasis } from '../state/likeness.ts';
import { notify } from '../state/notices.ts';
import { addOverlay, freeColours, MOST_OVERLAYS } from '../state/overlays.ts';
import { trackCall } from '../state/tasks.ts';
import { showView, view } from '../state/view.ts';
import { baseName, type Files } from '../state/work.ts';
import { numberField, textField } from '../ui/controls.ts';
import { openDialog } from '../ui/dialog.ts';
import { withoutFlags } from '../ui/format.ts';

/** Asks what a file does not say. The message names flags, and the dialog has a field for each. */
function ask(name: string, { message, choices }: Doubt): Promise<ReadSettings | undefined> {
  return new Promise((resolve) => {
    const dialog = openDialog(`How is ${baseName(name)} to be read?`, () => resolve(undefined));
    const typed: ReadSettings = {};
    const answer = (chosen: ReadSettings) => () => {
      resolve(defined({ ...(message.includes('--step-ns') && { stepNs: TAP_NS }), ...typed, ...chosen }));
      dialog.close();
    };
    const set = (change: ReadSettings) => show(Object.assign(typed, change));
    const show = ({ stepNs, taps, columns = '' }: ReadSettings) => {
      const step = {
        unit: 'ns',
        min: 0.001,
        max: 1000,
        placeholder: '1.0016',
        clear: () => set({ stepNs: undefined }),
      };
      const fields = Object.entries({
        '--step-ns': numberField('Tap spacing', stepNs, (value) => set({ stepNs: value }), step),
        '--taps': numberField('Taps in a frame', taps, (value) => set({ taps: value }), {
          min: 2,
          whole: true,
        }),
        '--columns': textField('Columns of taps', columns, (text) => set({ columns: text || undefined }), {
          placeholder: '3-42, or a title',
        }),
      }).flatMap(([flag, field]) => (message.includes(flag) ? field : []));
      dialog.show(
        html`<p class="callout">${withoutFlags(message)}</p>
          ${choices.map(({ label, settings }) => html`<button @click=${answer(settings)}>${label}</button>`)}
          <div class="row" ?hidden=${fields.length === 0}>${fields}</div>
          <footer>
            <button @click=${dialog.close}>Cancel</button>
            ${fields.length > 0 ? html`<button class="primary" @click=${answer({})}>Read it</button>` : nothing}
          </footer>`,
      );
    };
    show(typed);
  });
}

/** Reads a file, asking as many questions as it takes. Gives nothing if the user cancels. */
async function read(
  name: string,
  file: Blob,
  answers: ReadSettings = {},
): Promise<[Analysis, ReadSettings] | undefined> {
  const settings = defined({ thresholdDb: currentScene().settings?.thresholdDb, ...answers });
  const job = { file, name: baseName(name), settings, mostLinks: MOST_OVERLAYS };
  const outcome = await trackCall('Analysing', ({ signal }) => engine.analyzeFile(job, { signal }));
  if (!('choices' in outcome)) return [outcome, answers];
  const more = await ask(name, outcome);
  return more && read(name, file, { ...answers, ...more });
}

function overlay({ source, links, settings, readAs, warnings }: Analysis): void {
  const room = freeColours().length;
  const notes = [`${source} was read as ${readAs.replace(/\.$/, '')}.`, ...warnings.map(withoutFlags)];
  if (links.length > room) notes.push(`There was room to overlay ${room} of its links.`);
  for (const { name, pdp, stats, absolute, channel, thresholdDb = settings.thresholdDb } of links.slice(
    0,
    room,
  )) {
    addOverlay({
      label: name,
      reference: absolute ? 'physical' : `measured ${source}`,
      pdp,
      stats,
      basis: measuredBasis(
        pdp.stepNs,
        thresholdDb,
        (channel as ChannelNumber | undefined) ?? settings.channel,
      ),
      notes,
      provenance: { source, settings },
    });
  }
  notify(notes.join(' '));
}

/** Overlays measured files on the profile. With a table of links, or logs of ranges, they go to be calibrated with. */
export async function openMeasurements(files: Files, names: string[], table?: string): Promise<void> {
  const [analyses, answers] = [[] as Analysis[], {} as Record<string, ReadSettings>];
  for (const name of names) {
    const outcome = await read(name, files[name]);
    if (!outcome) return;
    analyses.push(outcome[0]);
    answers[name] = outcome[1];
  }
  if (table || analyses.some(({ ranges }) => ranges)) return openSurvey({ table, files, answers });
  analyses.forEach(overlay);
  if (view.state.view === 'calibrate' || view.state.view === 'planner') showView('channel');
}
