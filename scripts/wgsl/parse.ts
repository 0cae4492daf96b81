import type { Declaration, Expression, Member, Statement, TypeName, Variable } from './syntax.ts';

const TOKEN =
  /\/\/.*|\s+|0x[\da-f]+[ui]?|\d+\.?\d*(?:e[+-]?\d+)?[fui]?|\w+|->|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|./gi;
/** From the loosest to the tightest. */
const OPERATORS = ['||', '&&', '|', '^', '&', '== != < > <= >=', '<< >>', '+ -', '* / %'].map((row) =>
  row.split(' '),
);
const GENERICS = new Set(['array', 'atomic', 'bitcast', 'ptr', 'vec4']);

class Parser {
  private readonly tokens: { text: string; line: number }[] = [];
  private readonly file: string;
  private at = 0;

  constructor(source: string, file: string) {
    this.file = file;
    let line = 1;
    for (const [text] of source.matchAll(TOKEN)) {
      if (!/^(\s|\/\/)/.test(text)) this.tokens.push({ text, line });
      line += text.split('\n').length - 1;
    }
  }

  declarations(): Declaration[] {
    const all: Declaration[] = [];
    while (this.at < this.tokens.length) all.push(this.declaration());
    return all;
  }

  private place = () => `${this.file}:${(this.tokens[this.at] ?? this.tokens.at(-1)).line}`;
  private peek = () => this.tokens[this.at]?.text ?? this.fail('more');
  private accept = (text: string) => this.tokens[this.at]?.text === text && ++this.at > 0;
  private expect = (text: string) => this.accept(text) || this.fail(text);

  private next(): string {
    const text = this.peek();
    this.at++;
    return text;
  }

  private fail(wanted: string): never {
    throw new Error(`${this.place()}: expected ${wanted}, not ${this.tokens[this.at]?.text ?? 'the end'}`);
  }

  private list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    for (;;) {
      // Two lists of types can end in one token.
      if (close === '>' && this.peek() === '>>') {
        this.tokens[this.at].text = '>';
        return items;
      }
      if (this.accept(close)) return items;
      items.push(item());
      this.accept(',');
    }
  }

  private attributes(): Member['attributes'] {
    const found: Member['attributes'] = {};
    while (this.accept('@')) {
      const name = this.next();
      found[name] = this.accept('(') ? this.list(')', () => this.next()).join() : '';
    }
    return found;
  }

  private type(): TypeName {
    const name = this.next();
    if (!GENERICS.has(name) || !this.accept('<')) return { name, parameters: [] };
    let count = 0;
    const parameter = () => (name === 'array' && count++ > 0 ? this.unary() : this.type());
    return { name, parameters: this.list('>', parameter) };
  }

  private member(): Member {
    const attributes = this.attributes();
    const name = this.next();
    this.expect(':');
    return { name, attributes, type: this.type() };
  }

  private declaration(): Declaration {
    const attributes = this.attributes();
    const where = { file: this.file, place: this.place() };
    if (this.accept('struct')) {
      const name = this.next();
      this.expect('{');
      return { is: 'struct', ...where, name, members: this.list('}', () => this.member()) };
    }
    if (this.accept('fn')) {
      const name = this.next();
      this.expect('(');
      const parameters = this.list(')', () => this.member());
      const result = this.accept('->') ? this.type() : undefined;
      const isEntry = 'compute' in attributes;
      return { is: 'function', ...where, name, parameters, result, body: this.block(), isEntry };
    }
    if (this.accept('var')) {
      this.expect('<');
      const space = this.list('>', () => this.next());
      const { name, type } = this.member();
      this.expect(';');
      const binding = 'binding' in attributes ? Number(attributes.binding) : undefined;
      return { is: 'global', ...where, name, type, space, binding };
    }
    if (this.peek() !== 'const') this.fail('a declaration');
    const { name, type, value } = this.variable();
    this.expect(';');
    return { is: 'const', ...where, name, type, value: value ?? this.fail('a value') };
  }

  private variable(): Variable {
    const is = this.next() as Variable['is'];
    const name = this.next();
    const type = this.accept(':') ? this.type() : undefined;
    return { is, name, type, value: this.accept('=') ? this.expression() : undefined };
  }

  private block(): Statement[] {
    this.expect('{');
    return this.list('}', () => this.statement());
  }

  private statement(): Statement {
    const place = this.place();
    if (this.accept('if')) {
      const [test, then] = [this.expression(), this.block()];
      const otherwise = !this.accept('else') ? [] : this.peek() === 'if' ? [this.statement()] : this.block();
      return { is: 'if', place, test, then, otherwise };
    }
    if (this.accept('while')) return { is: 'loop', place, test: this.expression(), body: this.block() };
    if (this.accept('loop')) return { is: 'loop', place, body: this.block() };
    if (this.accept('for')) {
      const upTo = <T>(end: string, part: () => T) => {
        const value = this.peek() === end ? undefined : part();
        this.expect(end);
        return value;
      };
      this.expect('(');
      const start = upTo(';', () => this.simple());
      const test = upTo(';', () => this.expression());
      return { is: 'loop', place, start, test, step: upTo(')', () => this.simple()), body: this.block() };
    }
    const statement = this.simple();
    this.expect(';');
    return statement;
  }

  private simple(): Statement {
    const [place, first] = [this.place(), this.peek()];
    if (['let', 'var', 'const'].includes(first)) return { place, ...this.variable() };
    if (first === 'break' || first === 'continue') return { place, is: this.next() as typeof first };
    if (this.accept('return'))
      return { place, is: 'return', value: this.peek() === ';' ? undefined : this.expression() };
    const target = this.unary();
    if (target.is === 'call') return { place, is: 'evaluate', value: target };
    const operator = this.next();
    if (operator === '=') return { place, is: 'assign', target, value: this.expression() };
    const right: Expression = operator.endsWith('=') ? this.expression() : { is: 'literal', text: '1' };
    const value: Expression = { is: 'binary', operator: operator.slice(0, -1), left: target, right };
    return { place, is: 'assign', target, value };
  }

  private expression(level = 0): Expression {
    if (level === OPERATORS.length) return this.unary();
    let left = this.expression(level + 1);
    while (OPERATORS[level].includes(this.peek()))
      left = { is: 'binary', left, operator: this.next(), right: this.expression(level + 1) };
    return left;
  }

  private unary(): Expression {
    if (['-', '!', '~', '&', '*'].includes(this.peek()))
      return { is: 'unary', operator: this.next(), of: this.unary() };
    let of = this.primary();
    for (;;) {
      if (this.accept('.')) of = { is: 'member', of, name: this.next() };
      else if (this.accept('[')) of = { is: 'index', of, index: this.list(']', () => this.expression())[0] };
      else return of;
    }
  }

  private primary(): Expression {
    if (this.accept('(')) return this.list(')', () => this.expression())[0];
    if (/^(\d|true$|false$)/.test(this.peek())) return { is: 'literal', text: this.next() };
    if (!/^\w/.test(this.peek())) this.fail('a value');
    const callee = this.type();
    if (!this.accept('(')) return { is: 'name', name: callee.name };
    return { is: 'call', callee, args: this.list(')', () => this.expression()) };
  }
}

export const parse = (source: string, file: string): Declaration[] => new Parser(source, file).declarations();
