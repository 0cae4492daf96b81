// The part of WGSL that the kernels are written in.

export interface TypeName {
  name: string;
  /** Types, and an array's length. */
  parameters: (TypeName | Expression)[];
}

export type Expression =
  | { is: 'literal'; text: string }
  | { is: 'name'; name: string }
  | { is: 'unary'; operator: string; of: Expression }
  | { is: 'binary'; operator: string; left: Expression; right: Expression }
  | { is: 'member'; of: Expression; name: string }
  | { is: 'index'; of: Expression; index: Expression }
  | { is: 'call'; callee: TypeName; args: Expression[] };

export interface Variable {
  is: 'let' | 'var' | 'const';
  name: string;
  type?: TypeName;
  value?: Expression;
}

export type Statement = { place: string } & (
  | Variable
  | { is: 'assign'; target: Expression; value: Expression }
  | { is: 'evaluate'; value: Expression }
  | { is: 'if'; test: Expression; then: Statement[]; otherwise: Statement[] }
  | { is: 'loop'; start?: Statement; test?: Expression; step?: Statement; body: Statement[] }
  | { is: 'return'; value?: Expression }
  | { is: 'break' | 'continue' }
);

export interface Member {
  name: string;
  type: TypeName;
  /** The attributes' arguments, by the attribute's name. */
  attributes: Record<string, string>;
}

export type Declaration = { file: string; place: string; name: string } & (
  | { is: 'struct'; members: Member[] }
  | { is: 'const'; type?: TypeName; value: Expression }
  | { is: 'global'; type: TypeName; space: string[]; binding?: number }
  | { is: 'function'; parameters: Member[]; result?: TypeName; body: Statement[]; isEntry: boolean }
);

export type DeclarationOf<Kind extends Declaration['is']> = Extract<Declaration, { is: Kind }>;
