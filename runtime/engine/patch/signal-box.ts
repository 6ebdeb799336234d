import { suggestion } from '../../../parser/nearest.ts';
import type { Cell, SampleBuffer, SignalBox, SignalInstance } from '../../authoring/box.ts';
import { channelCount, isMultichannel, type MultichannelInstance } from '../../authoring/channels.ts';
import type { ObjectDeclaration, Parameter } from '../../authoring/declaration.ts';
import { type Atom, type Atoms, declared, type Methods, type Receiver, type Value } from '../../authoring/messages.ts';
import type { Access } from '../../dsp/kernel/ir.ts';
import type { CellKey } from '../../dsp/kernel/state.ts';
import { ChannelCopies, valuesFor } from './channel-copies.ts';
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

type Parameters = readonly (readonly [string, Parameter])[];

/** By the list of inlets, which the boxes of most classes share. */
const parameterLists = new WeakMap<object, { declaration: ObjectDeclaration; parameters: Parameters }>();

const NO_COPIES: readonly LiveSignalBox[] = [];

/** A box with a kernel or a routine. It gives each of its parameters a float and a message. */
export class LiveSignalBox extends LiveBox implements SignalBox {
  declare readonly declaration: ObjectDeclaration & { kind: 'signal' };
  declare instance: SignalInstance | undefined;
  readonly state = new SignalState(this.context);
  isSteering = false;
  channelIndex = 0;
  private assumesNoMessages = false;
  /** The box that this one is a copy of, for a further channel. */
  private original: LiveSignalBox | undefined;
  private hasWideInlet = false;
  private channelCopies: ChannelCopies | undefined;
  /** A copy is in no canvas's list, so it gets its loadbang just before it first runs. */
  awaitsLoadbang = false;

  override get place(): string {
    return this.original ? `${this.original.place}~${this.channelIndex}` : super.place;
  }

  /** The boxes for the second channel on. */
  get copies(): readonly LiveSignalBox[] {
    return this.channelCopies?.boxes ?? NO_COPIES;
  }

  /** Takes the channel count of each inlet, makes the copies that are needed, and gives that of each signal outlet. */
  setChannels(countOf: (inlet: number) => number): number[] {
    this.hasWideInlet = this.inletPorts.some((_, index) => countOf(index) > 1);
    const wanted = this.wantedChannels(countOf);
    if (typeof wanted === 'number' && !isMultichannel(this.declaration) && wanted !== this.copies.length + 1) {
      (this.channelCopies ??= new ChannelCopies(this)).resize(wanted);
    }
    const outlets = this.outletPorts.filter(([, { kind }]) => kind !== 'control');
    return outlets.map((_, index) => (typeof wanted === 'number' ? wanted : (wanted[index] ?? 1)));
  }

  /** Whether it was last sent several channels, or gives several even if it is sent one. */
  mayBeWide(): boolean {
    if (this.hasWideInlet) return true;
    const { channels, route } = this.instance as MultichannelInstance;
    return Boolean(channels ?? route) && [this.wantedChannels(() => 1)].flat().some((count) => count > 1);
  }

  private wantedChannels(countOf: (inlet: number) => number): number | number[] {
    const instance = this.instance as MultichannelInstance;
    const { inletPorts } = this;
    if (instance.route) {
      const inlets = inletPorts.flatMap(([, { kind }], i) => (kind === 'control' ? [] : [Array(countOf(i)).fill(0)]));
      return instance.route(inlets).map(({ length }) => channelCount(length));
    }
    if (!instance.channels) return inletPorts.reduce((widest, _, index) => Math.max(widest, countOf(index)), 1);
    const wanted = instance.channels(Object.fromEntries(inletPorts.map(([name], index) => [name, countOf(index)])));
    return typeof wanted === 'number' ? channelCount(wanted) : wanted.map(channelCount);
  }

  /** Spreads what the signal outlets have over all the outlets' places. */
  byOutlet<Item>(items: readonly Item[]): (Item | undefined)[] {
    let next = 0;
    return this.outletPorts.map(([, { kind }]) => (kind === 'control' ? undefined : items[next++]));
  }

  /** A box like this one, whose inlets hold the same floats. Its messages leave by this one's outlets. */
  copyFor(channelIndex: number): LiveSignalBox {
    const { node, name, words, args, inletPorts, outletPorts, outlets, declaration } = this;
    const attributes = this.attributes.map((given) => ({
      ...given,
      values: valuesFor(channelIndex, given.name, given.values),
    }));
    const copy = new LiveSignalBox(this.canvas, { node, name, words, args, attributes }, declaration);
    Object.assign(copy, { original: this, channelIndex, inletPorts, outletPorts, outlets, awaitsLoadbang: true });
    const floats = this.parameters().map(([name]) => [name, this.state.cell(parameterCell(name).name, 'f32')] as const);
    const own = (name: string, value: number) => valuesFor(channelIndex, name, [value])[0] as number;
    copy.startParameters(new Map(floats.map(([name, { start }]) => [name, own(name, start)])));
    copy.instance = declaration.create?.(copy) ?? {};
    const handlers = copy.instance.inlets?.[0]?.messages ?? {};
    for (const { name, values } of attributes) {
      if (Object.hasOwn(handlers, name) && !declaration.attributes?.[name]?.fixed) handlers[name](values);
    }
    for (const [name, cell] of floats) {
      // An inlet with a handler of its own may give each channel another float.
      if (copy.instance.inlets?.[inletPorts.findIndex(([other]) => other === name)]?.float) continue;
      if (cell.get() !== Math.fround(cell.start)) copy.parameter(name).set(own(name, cell.get()));
    }
    return copy;
  }

  /** Its signal and dual inlets, and the attributes that can change. */
  parameters(): Parameters {
    const { declaration, inletPorts } = this;
    const known = parameterLists.get(inletPorts);
    if (known?.declaration === declaration) return known.parameters;
    const attributes = Object.entries(declaration.attributes ?? {}).filter(([, { fixed }]) => !fixed);
    const parameters = [...inletPorts.filter(([, { kind }]) => kind !== 'control'), ...attributes];
    parameterLists.set(inletPorts, { declaration, parameters });
    return parameters;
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
    if (this.original) return this.original.takesMessages(inlet);
    this.assumesNoMessages ||= !this.receivers[inlet];
    return this.receivers[inlet] !== undefined;
  }

  override inlet(index: number): Receiver<Value> {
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

  get inputChannels(): number {
    const { inputChannels, input } = this.context.options;
    return inputChannels ?? (input?.channels || 2);
  }

  bus(direction: 'in' | 'out', channel: number): SampleBuffer | undefined {
    return this.context.bus(direction, channel);
  }

  protected override methodsOf(index: number): Methods {
    const [name, port] = this.inletPorts[index];
    const own = super.methodsOf(index);
    const shared = index === 0 ? this.parameters().filter(([other]) => other !== name || port.kind === 'dual') : [];
    const messages = Object.fromEntries(shared.map((named) => [named[0], this.setter(...named)]));
    const takesNames = port.kind !== 'control' && port.names;
    const given = { ...(takesNames && this.byName(name, port)), ...own, messages: { ...messages, ...own.messages } };
    const copies = this.mayHaveCopies() ? (this.channelCopies ??= new ChannelCopies(this)) : undefined;
    const methods = copies?.repeating(index, given) ?? given;
    if (port.kind === 'control' || 'float' in own) return methods;
    const [cell, others] = [this.parameter(name), this.copies];
    function float(value: Value): void {
      cell.set(value);
      for (let i = 0; i < others.length; i++) others[i].inlet(index).float(value);
    }
    return { ...methods, float: declared(float) };
  }

  private mayHaveCopies(): boolean {
    if (this.original || isMultichannel(this.declaration)) return false;
    return this.instance?.channels !== undefined || this.inletPorts.some(([, { kind }]) => kind !== 'control');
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
    this.channelCopies?.resize(1);
  }
}
