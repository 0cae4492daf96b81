import { html, nothing } from 'lit';
import { InputError, messageOf } from '../../core/errors.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { sceneText } from '../files/scene-text.ts';
import { currentScene, edit, editor } from '../state/editor.ts';
import { Store } from '../state/store.ts';
import { AppElement } from '../ui/element.ts';

const PAUSE_MS = 350;
/** A text area lays out all of its text at every key. */
const MOST_OBJECTS = 3000;

interface Problem {
  message: string;
  line?: number;
  column?: number;
}

/** The text, and the scene that it stands for. It outlives the panel, so a half-typed edit survives a look elsewhere. */
const draft = new Store<{ text: string; scene?: SceneFile; problem?: Problem }>({ text: '' });

function problemOf(error: unknown): Problem {
  const place = error instanceof InputError && /^scene:(\d+):(\d+) ?(.*)/.exec(error.place);
  if (!place) return { message: messageOf(error) };
  const [, line, column, path] = place;
  const message = `Line ${line}${path ? `, ${path}` : ''}: ${(error as InputError).reason}`;
  return { message, line: Number(line), column: Number(column) };
}

async function apply(text: string): Promise<void> {
  const before = currentScene();
  const isNewest = () => draft.state.text === text && currentScene() === before;
  try {
    const scene = await engine.readScene({ ...sourceOf(editor.present), content: text, name: 'scene' });
    if (!isNewest()) return;
    draft.set({ scene, problem: undefined });
    edit({ scene });
  } catch (error) {
    if (isNewest()) draft.set({ problem: problemOf(error) });
  }
}

/** The scene as text. What is typed takes effect as soon as it is a sound scene. */
class JsonEditor extends AppElement {
  protected override watched = [editor, draft];
  private pause?: ReturnType<typeof setTimeout>;

  private onInput({ target }: Event): void {
    const text = (target as HTMLTextAreaElement).value;
    draft.set({ text });
    clearTimeout(this.pause);
    this.pause = setTimeout(() => apply(text), PAUSE_MS);
  }

  private goTo({ line = 1, column = 1 }: Problem): void {
    const area = this.querySelector('textarea')!;
    const offset = area.value.split('\n', line - 1).reduce((sum, each) => sum + each.length + 1, column - 1);
    area.setSelectionRange(offset, offset + 1);
    area.focus();
    this.querySelector('.faulty')?.scrollIntoView({ block: 'center' });
  }

  protected override willUpdate(): void {
    const scene = currentScene();
    if (scene === draft.state.scene || scene.objects.length > MOST_OBJECTS) return;
    if (!editor.dragging) draft.set({ scene, text: sceneText(scene), problem: undefined });
  }

  protected override updated(): void {
    const area = this.querySelector('textarea');
    if (area && area.value !== draft.state.text) area.value = draft.state.text;
  }

  protected override render() {
    if (currentScene().objects.length > MOST_OBJECTS) {
      return html`<p class="hint">This scene is too long to edit here. Save it, and use a text editor.</p>`;
    }
    const { text, problem } = draft.state;
    // The lines are laid out again behind the text area, which gives it their numbers and its height.
    const lines = text
      .split('\n')
      .map((line, i) => html`<div class=${i + 1 === problem?.line ? 'faulty' : ''}>${line}</div>`);
    return html`<div class="code">
        <div>
          <div class="lines" aria-hidden="true">${lines}</div>
          <textarea
            aria-label="Scene as JSON"
            aria-invalid=${Boolean(problem)}
            aria-describedby="json-status"
            spellcheck="false"
            autocapitalize="off"
            @input=${this.onInput}
          ></textarea>
        </div>
      </div>
      <p id="json-status" class=${problem ? 'problem' : 'hint'} role="status">
        ${problem?.message ?? 'Changes apply as you type.'}
        ${problem?.line ? html`<button class="link" @click=${() => this.goTo(problem)}>Go there</button>` : nothing}
      </p>`;
  }
}
customElements.define('bw-json-editor', JsonEditor);
