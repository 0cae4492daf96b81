import { html, nothing, type TemplateResult } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { live } from 'lit/directives/live.js';
import { messageOf } from '../../core/errors.ts';
import { view } from '../state/view.ts';
import { AppElement } from './element.ts';
import { typedNumber } from './format.ts';
import { icon, type IconName } from './icons.ts';

interface FieldOptions {
  unit?: string;
  placeholder?: string;
  help?: string;
  numeric?: boolean;
  /** Takes the keyboard when it appears. */
  focus?: boolean;
}

interface FieldSpec extends FieldOptions {
  label: string;
  value: string;
  /** Takes what was typed, or throws to have the reason shown under the field. */
  accept(text: string): void;
}

/** Shown while the user asks for explanations. A screen reader has it from the field's description. */
export const helpText = (help: string | undefined) =>
  help ? html`<small class="help" aria-hidden="true">${help}</small>` : nothing;

let fieldCount = 0;

/** A text field that keeps what is being typed while the page renders around it. */
class Field extends AppElement {
  static override properties = { spec: { attribute: false }, problem: { state: true } };
  declare spec: FieldSpec;
  private problem = '';
  private shown?: string;
  private readonly inputId = `field-${++fieldCount}`;

  private take(input: HTMLInputElement): void {
    try {
      this.spec.accept(input.value);
      this.problem = '';
      this.shown = undefined;
      this.requestUpdate();
    } catch (error) {
      this.problem = messageOf(error).replace(/^./, (letter) => letter.toUpperCase());
    }
  }

  protected override willUpdate(): void {
    if (this.shown !== `${this.spec.label}\n${this.spec.value}`) this.problem = '';
  }

  protected override firstUpdated(): void {
    if (this.spec.focus) this.querySelector('input')!.focus();
  }

  protected override updated(): void {
    const shown = `${this.spec.label}\n${this.spec.value}`;
    if (shown !== this.shown) this.querySelector('input')!.value = this.spec.value;
    this.shown = shown;
  }

  protected override render() {
    const { label, unit, placeholder, help, numeric } = this.spec;
    const id = this.inputId;
    return html`<div class="field" title=${ifDefined(help)}>
      <label for=${id}>${label}${unit ? html` <span class="unit">(${unit})</span>` : nothing}</label>
      <input
        id=${id}
        class=${numeric ? 'numeric' : ''}
        autocomplete="off"
        spellcheck="false"
        placeholder=${ifDefined(placeholder)}
        aria-description=${ifDefined(help)}
        aria-invalid=${this.problem !== ''}
        aria-errormessage=${ifDefined(this.problem ? `${id}-problem` : undefined)}
        @change=${(event: Event) => this.take(event.target as HTMLInputElement)}
      />
      ${this.problem ? html`<p id="${id}-problem" class="problem" role="alert">${this.problem}</p>` : nothing}
      ${helpText(help)}
    </div>`;
  }
}
customElements.define('bw-field', Field);

export const textField = (
  label: string,
  value: string,
  accept: FieldSpec['accept'],
  options?: FieldOptions,
) => html`<bw-field .spec=${{ label, value, accept, ...options }}></bw-field>`;

interface NumberOptions extends FieldOptions {
  min?: number;
  max?: number;
  whole?: boolean;
  /** Called when the field is emptied. Without it, a number is required. */
  clear?(): void;
}

export function numberField(
  label: string,
  value: number | undefined,
  accept: (value: number) => void,
  { min = -1e8, max = 1e8, whole, clear, ...options }: NumberOptions = {},
) {
  const take = (text: string) => {
    if (clear && text.trim() === '') return clear();
    const typed = typedNumber(text);
    if (Number.isNaN(typed)) throw new Error('Type a number.');
    if (whole && !Number.isInteger(typed)) throw new Error('Type a whole number.');
    if (typed < min) throw new Error(`The least is ${min}.`);
    if (typed > max) throw new Error(`The most is ${max}.`);
    accept(typed);
  };
  const text =
    value === undefined
      ? ''
      : String(Number(Math.abs(value) < 1e-4 && min > 0 ? value.toPrecision(3) : value.toFixed(4)));
  return textField(label, text, take, { ...options, numeric: true });
}

export type Choice<Value> = readonly [value: Value, label: string];

export function selectField<Value>(
  label: string,
  value: Value,
  choices: readonly Choice<Value>[],
  accept: (value: Value) => void,
  help?: string,
) {
  const onChange = (event: Event) => accept(choices[(event.target as HTMLSelectElement).selectedIndex][0]);
  return html`<label class="field" title=${ifDefined(help)}>
    <span>${label}</span>
    <select aria-label=${label} aria-description=${ifDefined(help)} @change=${onChange}>
      ${choices.map(([each, text]) => html`<option .selected=${live(each === value)}>${text}</option>`)}
    </select>
    ${helpText(help)}
  </label>`;
}

export const checkbox = (label: string, checked: boolean, accept: (checked: boolean) => void) =>
  html`<label class="check">
    <input type="checkbox" .checked=${live(checked)} @change=${() => accept(!checked)} />${label}
  </label>`;

export const explainSwitch = (label = 'Explain') =>
  checkbox(label, view.state.explain, (explain) => view.set({ explain }));

/** A row of buttons of which one is down. */
export const segmented = <Value>(
  label: string,
  value: Value,
  choices: readonly Choice<Value>[],
  accept: (value: Value) => void,
) =>
  html`<div class="segmented" role="group" aria-label=${label}>
    ${choices.map(
      ([each, text]) =>
        html`<button aria-pressed=${each === value} @click=${() => accept(each)}>${text}</button>`,
    )}
  </div>`;

export const iconButton = (name: IconName, label: string, run: () => void, disabled = false) =>
  html`<button class="icon-button" aria-label=${label} title=${label} ?disabled=${disabled} @click=${run}>
    ${icon(name)}
  </button>`;

export const card = (title: string, body: unknown, tools: unknown = nothing, kind = ''): TemplateResult =>
  html`<section class="card ${kind}" aria-label=${title}>
    <header>
      <h2>${title}</h2>
      <div class="tools">${tools}</div>
    </header>
    ${body}
  </section>`;

export const facts = (rows: readonly (readonly [name: string, value: unknown])[]) =>
  html`<dl class="facts">
    ${rows.map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
