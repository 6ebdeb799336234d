/** An object is one declaration. Checks, errors, the reference and editor completion all derive from it. */
import type { Num, Real } from '../dsp/kernel/real.ts';
import type { Box, Instance, Setup, SignalBox, SignalInstance } from './box.ts';
import type { Atoms } from './messages.ts';

export interface Parameter {
  readonly help: string;
  readonly default?: number;
  /** Floats and signals are clamped to it before the kernel sees them. */
  readonly range?: readonly [min: number, max: number];
  readonly unit?: string;
  /** Lower-case words that stand for numbers, as arguments and as messages, in any case. */
  readonly names?: Readonly<Record<string, number>>;
}

export interface Port extends Parameter {
  readonly kind: 'control' | 'signal' | 'dual';
  /** A tiny error in its signal grows large, as in a frequency or an index: see `SignalBox.isSteering`. */
  readonly steers?: boolean;
}

/** A port for messages only. */
export const control = (help: string): Port => ({ kind: 'control', help });

/** An audio port, which `=>` connects. With no cord, an inlet holds the last float. */
export const signal = (help: string): Port => ({ kind: 'signal', help });

/** A parameter inlet: it follows a signal, or else holds a float. An attribute or message of its name sets that. */
export const dual = (parameter: Parameter): Port => ({ kind: 'dual', ...parameter });

export const steering = (port: Port): Port => ({ ...port, steers: true });

/**
 * `@name value`. In a signal object it is a float that the kernel gets beside its inlets and that a message of its
 * name changes, unless the object has its own handler for that message, which is then called after `create`.
 */
export interface Attribute extends Parameter {
  /** Read only when the box is created, through `Box.attribute`. */
  readonly fixed?: boolean;
}

export interface Argument {
  readonly name: string;
  readonly help: string;
  /** `rest` stands for any number of atoms. As in Pd, every argument may be left out, and 0 is an empty symbol. */
  readonly type: 'float' | 'symbol' | 'any' | 'rest';
}

export type Ports<Name extends string = string> = Readonly<Record<Name, Port>>;

interface Described<Inlet extends string, Setting extends string> {
  /** Names that start with `#` stand for Pd's other kinds of box, such as `#floatatom`, and are not listed. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One sentence. */
  readonly help: string;
  /** A whole patch in the patch language, which loads and runs with no warning. */
  readonly example: string;
  /** A name stands for the float that starts off that inlet or attribute; later changes of a `$param` go there. */
  readonly args?: readonly (NoInfer<Inlet | Setting> | Argument)[];
  /** For arguments that start off inlets in a way that `args` cannot say, as those of `[pack]` do. */
  readonly inletOfArgument?: (index: number, args: Atoms) => number | undefined;
  /** In order, so no name may be a bare number. A function must also accept no arguments, for the reference. */
  readonly inlets: Ports<Inlet> | ((args: Atoms) => Ports<Inlet>);
  /** The box is given when one is being created, for outlets that depend on a file. It has no ports yet. */
  readonly outlets: Ports | ((args: Atoms, box?: Box) => Ports);
  readonly attributes?: Readonly<Record<Setting, Attribute>>;
  /** For the reference: each message's form, such as `seed N`, and what it does. */
  readonly messages?: Readonly<Record<string, string>>;
}

export interface ControlObject extends Described<string, string> {
  /** To refuse its arguments, it throws an `Error` in words for the patch's author. */
  create(box: Box): Instance;
}

export interface SignalObject<
  Inlet extends string = string,
  Setting extends string = string,
  Variant = unknown,
> extends Described<Inlet, Setting> {
  create?(box: SignalBox): SignalInstance<NoInfer<Inlet>>;
  /** Whatever else decides the kernel's code, as plain JSON data. Asked after `prepare`. */
  variant?(box: SignalBox): Variant;
  /**
   * One sample's arithmetic, giving the signal outlets in order. It is run once, on symbols, for all boxes with the
   * same `Setup` and variant, so it may depend on nothing else.
   */
  kernel?(
    inputs: Readonly<Record<NoInfer<Inlet | Setting>, Real>>,
    setup: Setup<NoInfer<Inlet>> & { readonly variant: Variant },
  ): Num | readonly Num[] | void;
  /**
   * For a linear filter: its gain from the first inlet to each signal outlet, while the other inlets hold `values`.
   * It comes from the transfer function and not from the kernel, and one test holds every kernel to it.
   */
  response?(values: Readonly<Record<NoInfer<Inlet | Setting>, number>>, at: Probe): number | readonly number[];
}

/** Where a frequency response is asked for. */
export interface Probe {
  readonly hz: number;
  readonly rate: number;
  readonly args: Atoms;
}

export type ObjectDeclaration =
  (ControlObject & { readonly kind: 'control' }) | (SignalObject & { readonly kind: 'signal' });

export const defineControl = (object: ControlObject): ObjectDeclaration => ({ kind: 'control', ...object });

export const defineSignal = <Inlet extends string, Setting extends string = never, Variant = undefined>(
  object: SignalObject<Inlet, Setting, Variant>,
): ObjectDeclaration => ({ kind: 'signal', ...(object as unknown as SignalObject) });

/** `count` like ports, named `in0`, `in1`… for the stem `in`. */
export const numbered = (stem: string, count: number, port: Port | ((index: number) => Port), from = 0): Ports =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`${stem}${from + i}`, typeof port === 'function' ? port(i) : port]),
  );

export const portsOf = (ports: Ports | ((args: Atoms, box?: Box) => Ports), args: Atoms = [], box?: Box): Ports =>
  typeof ports === 'function' ? ports(args, box) : ports;

/** An object written in the patch language. Its first comment is its help. */
export interface LibraryPatch {
  readonly name: string;
  readonly text: string;
  /** The text that takes its place for a file that follows Pd 0.`since` or later. */
  readonly newer?: { readonly since: number; readonly text: string };
  /** For the reference: what `$1`, `$2`… stand for, and a sentence on each port, by its name. */
  readonly args?: readonly Argument[];
  readonly ports?: Readonly<Record<string, string>>;
  /** Without it, the reference makes one up from the ports. */
  readonly example?: string;
}

/** Objects under one heading of the reference. */
export interface Family {
  readonly title: string;
  readonly objects: readonly ObjectDeclaration[];
  readonly patches?: readonly LibraryPatch[];
}

/** The objects that one prefix reaches, as in `cyclone/counter`. An engine is handed a list of these. */
export interface Library {
  readonly name: string;
  /** Other names by which patches declare it. */
  readonly aliases?: readonly string[];
  /** Its step in the order of look-up: the user's `--objects`, Pd's own, Pd's extras and tildeflow's, or any other. */
  readonly rank: 'user' | 'builtIn' | 'standard' | 'external';
  /** Whether it has an object of this name. This does not load it. */
  has(name: string): boolean;
  names(): Iterable<string>;
  families(): readonly Family[];
}

export type Member = ObjectDeclaration | LibraryPatch;

/** A library's objects by all their names. Of two with one name, the later wins. */
export function membersOf(families: readonly Family[]): Map<string, Member> {
  const members = new Map<string, Member>();
  for (const { objects, patches = [] } of families) {
    for (const patch of patches) members.set(patch.name, patch);
    for (const object of objects)
      for (const name of [object.name, ...(object.aliases ?? [])]) members.set(name, object);
  }
  return members;
}

export function defineLibrary(
  heading: Pick<Library, 'name' | 'aliases' | 'rank'>,
  families: readonly Family[],
): Library {
  let members: Map<string, Member> | undefined;
  const all = () => (members ??= membersOf(families));
  return { ...heading, has: (name) => all().has(name), names: () => all().keys(), families: () => families };
}
