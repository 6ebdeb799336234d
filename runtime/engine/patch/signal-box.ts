import { suggestion } from '../../../parser/nearest.ts';
import type { Cell, SampleBuffer, SignalBox, SignalInstance } from '../../authoring/box.ts';
import type { ObjectDeclaration, Parameter } from '../../authoring/declaration.ts';
import type { Atom, Atoms, Methods, Receiver } from '../../authoring/messages.ts';
import type { Access } from '../../dsp/kernel/ir.ts';
import type { CellKey } from '../../dsp/kernel/state.ts';
import { LiveBox } from './live-box.ts';
import { parameterCell, SignalState } from './signal-state.ts';

/** The number that an atom stands for in a parameter, if any. */
export function numberFor({ names = {} }: Parameter, atom: Atom | undefined): number | undefined {
  if (typeof atom !== 'string') return typeof atom === 'number' ? atom : undefined;
  const word = atom.toLowerCase();
  return Object.hasOwn(names, word) ? names[word] : undefined;
}

export function notANumber(name: string, { names }: Parameter, atom: Atom | undefined): [string, string | undefined] {
  const words = Object.keys(names ?? {});
  const wanted = `${name} takes a number${names ? ` or one of ${words.join(', ')}` : ''}`;
  return typeof atom === 'string' ? [`${wanted}, not "${atom}"`, suggestion(atom, words)] : [wanted, undefined];
}

/** A box with a kernel or a routine. It gives each of its parameters a float and a message. */
export class LiveSignalBox extends LiveBox implements SignalBox {
  declare readonly declaration: ObjectDeclaration & { kind: 'signal' };
  declare instance: SignalInstance | undefined;
  readonly state = new SignalState(this.context);
  isSteering = false;
  private assumesNoMessages = false;

  /** Its signal and dual inlets, and the attributes that can change. */
  parameters(): (readonly [string, Parameter])[] {
    const attributes = Object.entries(this.declaration.attributes ?? {}).filter(([, { fixed }]) => !fixed);
    return [...this.inletPorts.filter(([, { kind }]) => kind !== 'control'), ...attributes];
  }

  startParameters(given: ReadonlyMap<string, number>): void {
    for (const [name, parameter] of this.parameters()) {
      this.state.cell(parameterCell(name).name, 'f32', given.get(name) ?? parameter.default ?? 0);
    }
  }

  /** The value with which a parameter began, within its range. */
  startOf(name: string): number {
    const [low, high] = this.parameters().find(([other]) => other === name)?.[1].range ?? [-Infinity, Infinity];
    return Math.min(high, Math.max(low, this.state.cell(parameterCell(name).name, 'f32').start));
  }

  cell({ name, type }: CellKey): Cell {
    return this.state.cell(name, type);
  }

  parameter(name: string): Cell {
    return this.cell(parameterCell(name));
  }

  takesMessages(inlet: number): boolean {
    this.assumesNoMessages ||= !this.receivers[inlet];
    return this.receivers[inlet] !== undefined;
  }

  override inlet(index: number): Receiver {
    if (this.assumesNoMessages && !this.receivers[index]) this.recompile();
    return super.inlet(index);
  }

  clearState(): void {
    this.state.clear();
  }

  bind(name: string, buffer: SampleBuffer | undefined): void {
    this.state.bind(name, buffer);
  }

  uses(buffer: SampleBuffer, access: Access): void {
    this.state.uses(buffer, access);
  }

  recompile(): void {
    this.context.isGraphStale = true;
  }

  bus(direction: 'in' | 'out', channel: number): SampleBuffer | undefined {
    return this.context.bus(direction, channel);
  }

  protected override methodsOf(index: number): Methods {
    const [name, port] = this.inletPorts[index];
    const own = super.methodsOf(index);
    const shared = index === 0 ? this.parameters().filter(([other]) => other !== name || port.kind === 'dual') : [];
    const messages = Object.fromEntries(shared.map((named) => [named[0], this.setter(...named)]));
    const methods = { ...own, messages: { ...messages, ...own.messages } };
    if (port.kind === 'control') return methods;
    const cell = this.parameter(name);
    return { float: (value) => cell.set(value), ...(port.names && this.byName(name, port)), ...methods };
  }

  private byName(name: string, port: Parameter): Methods {
    const set = this.setter(name, port);
    return {
      symbol: (word) => set([word]),
      anything: (selector, atoms) => {
        if (selector === 'list') atoms.slice(0, this.inletCount).forEach((atom, i) => this.inlet(i).list([atom]));
        else if (numberFor(port, selector) !== undefined) set([selector]);
        else this.warn(`no method for "${selector}"`, suggestion(selector, this.selectors(port)));
      },
    };
  }

  private selectors(port: Parameter): string[] {
    const own = Object.keys(this.instance?.inlets?.[0]?.messages ?? {});
    return [...Object.keys(port.names ?? {}), ...this.parameters().map(([name]) => name), ...own];
  }

  private setter(name: string, parameter: Parameter): (atoms: Atoms) => void {
    const cell = this.parameter(name);
    return ([atom]) => {
      const value = numberFor(parameter, atom);
      if (value === undefined) this.warn(...notANumber(name, parameter, atom));
      else cell.set(value);
    };
  }

  override dispose(): void {
    super.dispose();
    this.state.dispose();
  }
}
