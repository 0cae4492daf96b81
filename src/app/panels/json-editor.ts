import { html, nothing } from 'lit';
import {
  applyDraft,
  discardDraft,
  isOvertaken,
  reading,
  shownText,
  typeDraft,
  type Problem,
} from '../state/draft.ts';
import { currentScene, editor } from '../state/editor.ts';
import { AppElement } from '../ui/element.ts';

const PAUSE_MS = 350;
/** A text area lays out all of its text at every key. */
const MOST_OBJECTS = 3000;

const draftChoices = (sound: boolean) =>
  html`<div class="callout warning">
    <p>
      ${isOvertaken() ? 'The scene has changed since this text was begun.' : 'This text is kept, but is not applied.'}
    </p>
    <div class="buttons">
      ${sound ? html`<button @click=${() => applyDraft(true)}>Apply it over those changes</button>` : nothing}
      <button @click=${discardDraft}>Discard the text</button>
    </div>
  </div>`;

/** The scene as text. What is typed takes effect as soon as it is a sound scene. */
class JsonEditor extends AppElement {
  protected override watched = [editor, reading];
  private text = '';
  private pause?: ReturnType<typeof setTimeout>;

  private onInput({ target }: Event): void {
    const text = (target as HTMLTextAreaElement).value;
    typeDraft(text);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      void applyDraft();
    }, PAUSE_MS);
  }

  private goTo({ line = 1, column = 1 }: Problem): void {
    const area = this.querySelector('textarea')!;
    const offset = area.value.split('\n', line - 1).reduce((sum, each) => sum + each.length + 1, column - 1);
    area.setSelectionRange(offset, offset + 1);
    area.focus();
    this.querySelector('.faulty')?.scrollIntoView({ block: 'center' });
  }

  protected override willUpdate(): void {
    if (editor.dragging || currentScene().objects.length > MOST_OBJECTS) return;
    const [before, { draft }] = [this.text, editor.present];
    this.text = shownText();
    // A draft from before a reload, or of another scene, has yet to be read.
    if (draft && !this.pause && this.text !== before && reading.state.text !== draft.text) void applyDraft();
  }

  protected override updated(): void {
    const area = this.querySelector('textarea');
    if (area && area.value !== this.text) area.value = this.text;
  }

  protected override render() {
    if (currentScene().objects.length > MOST_OBJECTS) {
      return html`<p class="hint">This scene is too long to edit here. Save it, and use a text editor.</p>`;
    }
    const [{ text }, { draft }] = [this, editor.present];
    const problem = draft && reading.state.problem;
    const sound = !problem && reading.state.text === text;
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
        ${problem?.message ?? (isOvertaken() ? '' : 'Changes apply as you type.')}
        ${problem?.line ? html`<button class="link" @click=${() => this.goTo(problem)}>Go there</button>` : nothing}
      </p>
      ${draft && (problem || isOvertaken()) ? draftChoices(sound) : nothing}`;
  }
}
customElements.define('bw-json-editor', JsonEditor);
