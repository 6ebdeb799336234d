/**
 * Objects that see all the channels of their cords at once. Any other signal object needs no code for multichannel
 * cords: the engine runs one copy of it for each channel.
 */
import type { Num, Real } from '../dsp/kernel/real.ts';
import type { Routine, Setup, SignalBox, SignalInstance } from './box.ts';
import type { ObjectDeclaration, Port, SignalObject } from './declaration.ts';

/** The most that a cord, the input or the output can have. */
export const MOST_CHANNELS = 1024;

export interface MultichannelSetup<Inlet extends string = string> extends Setup<Inlet> {
  /** How many channels each inlet has: 1 if it has no signal cord. */
  readonly channels: Readonly<Record<Inlet, number>>;
  /** The same for the signal outlets, in order. */
  readonly outletChannels: readonly number[];
}

export interface MultichannelInstance<Inlet extends string = string> extends Omit<
  SignalInstance<Inlet>,
  'channels' | 'prepare'
> {
  /**
   * How many channels the signal outlets have: one number for all, or one each. Default: as many as the widest inlet.
   * It is asked often, so it must be quick and repeatable. Call `recompile` when its answer changes.
   */
  channels?(inlets: Readonly<Record<Inlet, number>>): number | readonly number[];
  /** A routine gets every channel of the first signal inlet, then those of the second, and its outputs likewise. */
  prepare?(setup: MultichannelSetup<Inlet>, build: number): Routine | void;
  /**
   * For a box that only rearranges channels, at no cost; it needs no `channels` and no kernel. Gives the channels of
   * each signal outlet from those of each signal inlet. Undefined is silence.
   */
  route?<Channel>(inlets: readonly (readonly Channel[])[]): readonly (readonly (Channel | undefined)[])[];
}

export interface MultichannelObject<
  Inlet extends string = string,
  Setting extends string = string,
  Variant = unknown,
> extends Omit<SignalObject<Inlet, Setting, Variant>, 'create' | 'kernel'> {
  create?(box: SignalBox): MultichannelInstance<NoInfer<Inlet>>;
  /** As a signal object's, but each inlet is a list of channels, and it gives a list for each signal outlet. */
  kernel?(
    inputs: Readonly<Record<NoInfer<Inlet>, readonly Real[]> & Record<NoInfer<Setting>, Real>>,
    setup: MultichannelSetup<NoInfer<Inlet>> & { readonly variant: Variant },
  ): readonly (readonly Num[])[] | void;
}

export const defineMultichannel = <Inlet extends string, Setting extends string = never, Variant = undefined>(
  object: MultichannelObject<Inlet, Setting, Variant>,
): ObjectDeclaration => ({ kind: 'signal', isMultichannel: true, ...object }) as unknown as ObjectDeclaration;

export const isMultichannel = (declaration: ObjectDeclaration): boolean => 'isMultichannel' in declaration;

/** One channel of a cord. As in Pd, a narrower cord repeats to match a wider one. */
export const channelOf = <Channel>(channels: readonly Channel[], index: number): Channel =>
  channels[index % channels.length];

/** A count from an argument or a message, made whole and kept within what a cord can carry. */
export const channelCount = (wanted: number): number => Math.min(MOST_CHANNELS, wanted >= 1 ? Math.trunc(wanted) : 1);

/** A signal outlet that is not one of the box's channels. */
export interface SideOutlet extends Port {
  readonly role: 'monitor' | 'spare';
}

/** An outlet that only shows a part of the output. `=>` passes over it. */
export const monitor = (help: string): SideOutlet => ({ kind: 'signal', role: 'monitor', help });

/** Another form of the output, such as a filter's high-pass. `=>` takes it only if every outlet has an inlet. */
export const spare = (help: string): SideOutlet => ({ kind: 'signal', role: 'spare', help });
