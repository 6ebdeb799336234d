/** The scalar instructions of compiled messages, and the module that holds them. */
import { Code } from '../../compiler/wasm/code.ts';
import { NO_RESULT, OP } from '../../compiler/wasm/opcodes.ts';

export const TYPE = { i32: 0x7f, i64: 0x7e, f64: 0x7c } as const;
export type WasmType = keyof typeof TYPE;

export const SCALAR = {
  block: 0x02, br: 0x0c, return: 0x0f, callIndirect: 0x11, select: 0x1b,
  i64Load: 0x29, f32Load: 0x2a, f64Load: 0x2b, i64Store: 0x37, f32Store: 0x38, f64Store: 0x39,
  i64Const: 0x42, f64Const: 0x44,
  eq: 0x46, ne: 0x47, lt: 0x48, le: 0x4c, i64Eq: 0x51, i64Ne: 0x52, i64Lt: 0x53,
  f64Eq: 0x61, f64Ne: 0x62, f64Lt: 0x63, f64Le: 0x65,
  rem: 0x6f, shl: 0x74, shr: 0x75, i64ShrU: 0x88,
  f64Abs: 0x99, f64Neg: 0x9a, f64Ceil: 0x9b, f64Floor: 0x9c, f64Trunc: 0x9d, f64Sqrt: 0x9f,
  f64Add: 0xa0, f64Sub: 0xa1, f64Mul: 0xa2, f64Div: 0xa3,
  i64ToI32: 0xa7, f64ToF32: 0xb6, i32ToF64: 0xb7, u32ToF64: 0xb8, f32ToF64: 0xbb, f64Bits: 0xbd,
} as const; // prettier-ignore

const F64_TO_I64_SATURATING = [0xfc, 0x06];
const double = new Float64Array(1);
const bytesOfDouble = new Uint8Array(double.buffer);

export class ScalarCode extends Code {
  double(value: number): this {
    double[0] = value;
    return this.byte(SCALAR.f64Const).raw(bytesOfDouble);
  }

  /** A load or store of any type. */
  memory(opcode: number, offset: number): this {
    return this.byte(opcode).byte(2).unsigned(offset);
  }

  /** Keeps the low 32 bits of a double's whole part. */
  toInteger(): this {
    return this.raw(F64_TO_I64_SATURATING).byte(SCALAR.i64ToI32);
  }

  open(opcode: number): this {
    return this.byte(opcode).byte(NO_RESULT);
  }

  end(): this {
    return this.byte(OP.end);
  }

  /** Runs `body` for as long as `test` leaves a value other than 0. */
  while(test: () => void, body: () => void): this {
    this.open(OP.loop);
    test();
    this.open(OP.if);
    body();
    return this.byte(SCALAR.br).byte(1).end().end();
  }
}

export interface Signature {
  readonly parameters: readonly WasmType[];
  readonly result?: WasmType;
}

export class ScalarFunction implements Signature {
  readonly code = new ScalarCode();
  private readonly locals: WasmType[] = [];

  constructor(
    readonly parameters: readonly WasmType[],
    readonly result?: WasmType,
  ) {}

  local(type: WasmType): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  encode(): Code {
    const body = new Code().unsigned(this.locals.length);
    for (const type of this.locals) body.byte(1).byte(TYPE[type]);
    return body.append(this.code).byte(OP.end);
  }
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 };
const [FUNCTION_KIND, MEMORY_KIND, FUNCTION_TYPE, FUNCTION_REFERENCE] = [0, 2, 0x60, 0x70];

const named = (name: string, code = new Code()) =>
  code.unsigned(name.length).raw(Array.from(name, (letter) => letter.charCodeAt(0)));

/** A module that imports `engine.memory`. All imports must come before the first function. */
export class ScalarModule {
  /** The functions that an indirect call reaches. */
  readonly table: number[] = [];
  private readonly types = new Map<string, { index: number; code: Code }>();
  private readonly imports = [named('memory', named('engine')).raw([MEMORY_KIND, 0, 0])];
  private readonly functions: ScalarFunction[] = [];
  private readonly exports: Code[] = [];
  private count = 0;

  typeOf({ parameters, result }: Signature): number {
    const key = `${parameters.join()}:${result}`;
    if (!this.types.has(key)) {
      const results = result ? [1, TYPE[result]] : [0];
      const code = new Code().raw([
        FUNCTION_TYPE,
        parameters.length,
        ...parameters.map((type) => TYPE[type]),
        ...results,
      ]);
      this.types.set(key, { index: this.types.size, code });
    }
    return this.types.get(key)!.index;
  }

  import(name: string, signature: Signature): number {
    this.imports.push(named(name, named('engine')).byte(FUNCTION_KIND).unsigned(this.typeOf(signature)));
    return this.count++;
  }

  /** Its code may be written later. */
  add(func: ScalarFunction): number {
    this.functions.push(func);
    return this.count++;
  }

  export(name: string, index: number): void {
    this.exports.push(named(name).byte(FUNCTION_KIND).unsigned(index));
  }

  encode(): Uint8Array<ArrayBuffer> {
    const module = new Code().raw(HEADER);
    const sized = (into: Code, content: Code) => into.unsigned(content.length).append(content);
    function section(id: number, entries: readonly Code[]): void {
      const content = new Code().unsigned(entries.length);
      for (const entry of entries) content.append(entry);
      sized(module.byte(id), content);
    }
    const { table, functions } = this;
    const signatures = functions.map((func) => new Code().unsigned(this.typeOf(func)));
    const types = Array.from(this.types.values(), ({ code }) => code);
    const elements = new Code().byte(0).const(0).byte(OP.end).unsigned(table.length);
    for (const index of table) elements.unsigned(index);
    const bodies = functions.map((func) => sized(new Code(), func.encode()));
    section(SECTION.type, types);
    section(SECTION.import, this.imports);
    section(SECTION.function, signatures);
    section(SECTION.table, [new Code().byte(FUNCTION_REFERENCE).byte(0).unsigned(table.length)]);
    section(SECTION.export, this.exports);
    section(SECTION.element, [elements]);
    section(SECTION.code, bodies);
    return module.bytes;
  }
}
