import { Code, type Func } from './code.ts';
import { I32 } from './opcodes.ts';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const [FUNCTION_KIND, MEMORY_KIND, FUNCTION_TYPE] = [0, 2, 0x60];

/** The imported function `engine.routines(first, count)`. */
export const ROUTINES = 0;

const named = (name: string, code = new Code()) =>
  code.unsigned(name.length).raw([...name].map((c) => c.charCodeAt(0)));

/** A module that imports `engine.memory` and `engine.routines`. Type n takes n integers. */
export class ModuleWriter {
  private readonly functions: Func[] = [];
  private readonly exports: Code[] = [];

  /** Returns the function's index. */
  add(func: Func, exportName?: string): number {
    const index = this.functions.push(func);
    if (exportName) this.exports.push(named(exportName).byte(FUNCTION_KIND).unsigned(index));
    return index;
  }

  encode(): Uint8Array<ArrayBuffer> {
    const module = new Code().raw(HEADER);
    const sized = (into: Code, content: Code) => into.unsigned(content.length).append(content);
    function section(id: number, entries: readonly Code[]): void {
      const content = new Code().unsigned(entries.length);
      for (const entry of entries) content.append(entry);
      sized(module.byte(id), content);
    }
    const type = (count: number) => new Code().raw([FUNCTION_TYPE, count, ...Array<number>(count).fill(I32), 0]);
    section(SECTION.type, [0, 1, 2].map(type));
    section(SECTION.import, [
      named('memory', named('engine')).raw([MEMORY_KIND, 0, 0]),
      named('routines', named('engine')).raw([FUNCTION_KIND, 2]),
    ]);
    section(
      SECTION.function,
      this.functions.map(({ parameters }) => new Code().byte(parameters)),
    );
    section(SECTION.export, this.exports);
    section(
      SECTION.code,
      this.functions.map((func) => sized(new Code(), func.encode())),
    );
    return module.bytes;
  }
}
