import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { localNumber } from '../numbers.ts';
import { quoted } from '../../core/messages.ts';
import { extensionOf } from '../text.ts';
import type { ParameterKind } from './network.ts';
import { MEASURED_LIMITS } from './types.ts';

export const GHZ_PER_UNIT: Record<string, number> = { hz: 1e-9, khz: 1e-6, mhz: 1e-3, ghz: 1 };

/** The ports that a name such as `room.s2p` states. */
export const portsInName = (fileName: string): number | undefined =>
  Number(/^\.[syzhg](\d+)p$/.exec(extensionOf(fileName))?.[1]) || undefined;

/** The syntax of Touchstone 1 and 2: options, keywords, and the numbers of each frequency. */
export class TouchstoneFile {
  version = 1;
  ports?: number;
  ghzPerUnit = 1;
  kind: ParameterKind = 's';
  format = 'ma';
  /** The reference resistances: one for each port, or one for all. */
  ohms = [50];
  matrix = 'full';
  /** Whether a two-port lists 21 before 12, as version 1 always does. */
  byColumns = true;
  /** A record's numbers are its frequency and then a pair for each entry. */
  readonly records: { line: number; numbers: number[] }[] = [];

  private readonly fileName: string;
  private line = 0;
  private section: 'data' | 'reference' | 'information' | 'rest' = 'data';
  private hasOptions = false;
  private promised?: number;

  constructor(text: string, fileName: string) {
    this.fileName = fileName;
    this.ports = portsInName(fileName);
    for (const raw of text.split('\n')) {
      this.line++;
      const content = raw.split('!', 1)[0].trim().toLowerCase();
      if (content) this.add(content);
      if (this.section === 'rest') break;
    }
    this.checkEnd();
  }

  private get recordLength(): number {
    const ports =
      this.ports ??
      this.fail('the number of ports is not known. Name the file like sweep.s2p, or add [Number of Ports].');
    if (ports > MEASURED_LIMITS.ports) checkLimit(ports, MEASURED_LIMITS.ports, 'ports', this.fileName);
    return 1 + (this.matrix === 'full' ? 2 * ports * ports : ports * (ports + 1));
  }

  private fail(reason: string, line = this.line): never {
    throw new InputError(`${this.fileName}:${line}`, reason);
  }

  private add(content: string): void {
    if (this.section === 'information') {
      if (/^\[end[ _]information\]/.test(content)) this.section = 'data';
    } else if (content.startsWith('[')) this.addKeyword(content);
    else if (content.startsWith('#')) this.addOptions(content.slice(1).split(/\s+/).filter(Boolean));
    else if (this.section === 'reference') this.addReferences(content);
    else this.addData(this.numbersIn(content));
  }

  private numbersIn(content: string): number[] {
    const words = content.split(/\s+/).filter(Boolean);
    return words.map((word) => {
      // Some analysers write an exact zero in decibels so.
      const value = word === '-inf' && this.format === 'db' ? -1000 : localNumber(word);
      return Number.isNaN(value) ? this.fail(`${quoted(word)} is not a number.`) : value;
    });
  }

  /** Only the first option line counts. */
  private addOptions(words: string[]): void {
    if (this.hasOptions) return;
    this.hasOptions = true;
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (Object.hasOwn(GHZ_PER_UNIT, word)) this.ghzPerUnit = GHZ_PER_UNIT[word];
      else if (/^[syzhg]$/.test(word)) this.kind = word as ParameterKind;
      else if (/^(ri|ma|db)$/.test(word)) this.format = word;
      else if (word === 'r') {
        this.ohms = [];
        while (localNumber(words[i + 1] ?? '') > 0) this.ohms.push(localNumber(words[++i]));
        if (this.ohms.length === 0) this.fail('R must be followed by a resistance above 0.');
      } else this.fail(`${quoted(word)} is not an option. The line should be like "# GHz S RI R 50".`);
    }
  }

  private addReferences(content: string): void {
    this.ohms.push(...this.numbersIn(content).slice(0, MEASURED_LIMITS.ports));
    if (this.ohms.some((ohms) => ohms <= 0)) this.fail('a reference resistance must be above 0.');
    this.section = this.ohms.length < (this.ports ?? 0) ? 'reference' : 'data';
  }

  private addKeyword(content: string): void {
    const [, written, rest] = /^\[([^\]]*)\](.*)$/s.exec(content) ?? this.fail('a keyword has no closing ].');
    const [keyword, value] = [written.replace(/[^a-z]/g, ''), rest.trim()];
    const oneOf = (pattern: RegExp, wanted: string) =>
      pattern.test(value) ? value : this.fail(`[${written}] must be ${wanted}, not ${quoted(value)}.`);
    const count = () => Number(oneOf(/^0*[1-9]\d{0,8}$/, 'a whole number above 0'));
    if (keyword === 'noisedata' || keyword === 'end') this.section = 'rest';
    else if (keyword === 'begininformation') this.section = 'information';
    else if (this.records.length > 0) this.fail(`${quoted(`[${written}]`)} must come before the data.`);
    else if (keyword === 'version') this.version = parseInt(oneOf(/^2(\.\d)?$/, '2.0 or 2.1'));
    else if (keyword === 'numberofports') this.ports = count();
    else if (keyword === 'numberoffrequencies') this.promised = count();
    else if (keyword === 'twoportdataorder')
      this.byColumns = oneOf(/^(12_21|21_12)$/, '12_21 or 21_12') === '21_12';
    else if (keyword === 'matrixformat') this.matrix = oneOf(/^(full|lower|upper)$/, 'Full, Lower or Upper');
    else if (keyword === 'networkdata') this.section = 'data';
    else if (keyword === 'mixedmodeorder')
      this.fail('mixed-mode data are not read. Save single-ended parameters.');
    else if (keyword === 'reference') {
      this.ohms = [];
      this.addReferences(value);
    } else if (keyword !== 'numberofnoisefrequencies')
      this.fail(`${quoted(`[${written}]`)} is not a keyword.`);
  }

  private addData(numbers: number[]): void {
    if (!this.hasOptions) this.fail('there is no option line, such as "# GHz S RI R 50", before the data.');
    const { records, recordLength, line } = this;
    const last = records.at(-1);
    const continues = last !== undefined && last.numbers.length < recordLength;
    if ((continues ? last.numbers.length : 0) + numbers.length > recordLength) {
      const reason = `a frequency of a ${this.ports}-port needs ${recordLength} numbers, and this one has too ${continues ? 'few' : 'many'}.`;
      this.fail(reason, continues ? last.line : line);
    }
    if (continues) return void last.numbers.push(...numbers);
    if (last && numbers[0] <= last.numbers[0]) {
      // In version 1, a two-port's noise parameters follow with nothing but a drop in frequency to mark them.
      if (this.version > 1 || this.ports !== 2 || numbers.length !== 5)
        this.fail('the frequencies must rise.');
      this.section = 'rest';
      return;
    }
    if (numbers[0] < 0) this.fail('a frequency cannot be negative.');
    checkLimit(records.push({ line, numbers }), MEASURED_LIMITS.frequencies, 'frequencies', this.fileName);
  }

  private checkEnd(): void {
    const { records, promised, fileName } = this;
    const last = records.at(-1);
    if (!last) throw new InputError(fileName, 'has no network data.');
    if (last.numbers.length < this.recordLength) {
      this.fail(
        `the last frequency has ${last.numbers.length} of its ${this.recordLength} numbers.`,
        last.line,
      );
    }
    if (promised !== undefined && promised !== records.length) {
      throw new InputError(
        fileName,
        `has ${records.length} frequencies, but [Number of Frequencies] is ${promised}.`,
      );
    }
  }
}
