/** A buffer is a table, or for several channels the tables `0-name`, `1-name` and so on. */
import {
  type Atom,
  type Atoms,
  type Box,
  buffer,
  type KernelBuffer,
  type SampleBuffer,
  type SignalBox,
  suggestion,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { countOf } from '../parts.ts';

export const MOST_BUFFER_CHANNELS = 64;
export const BUFFER_NAME = argument('buffer', 'symbol', 'The name of a table or a [buffer~].');
export const CHANNEL = argument('channel', 'float', 'From 1.');
export const CHANNELS = argument('channels', 'float', 'How many. Default: 1.');
export const SET_BUFFER = { 'set NAME': 'Uses another buffer.' };

/** An example's first lines: a buffer `wave` with ten cycles of a sine. */
export const WAVE_BUFFER = '[loadbang] -> (fill sin 10, apply gain 0.1) -> [cyclone/buffer~ wave 50]';

export const channelsOf = (atom: Atom | undefined): number => countOf(atom, 1, MOST_BUFFER_CHANNELS);

/** `channel` counts from 0. A buffer may lack a channel; only one that has none is a fault. */
export function findChannel(box: Box, name: string, channel: number): SampleBuffer | undefined {
  const first = box.tables.find(name) ?? box.tables.find(`0-${name}`);
  if (name && !first) box.warn(`there is no table "${name}"`, suggestion(name, box.tables.names()));
  return channel === 0 ? first : box.tables.find(`${channel}-${name}`);
}

/** Binds some of a buffer's channels for `channelBuffer`. */
export class BufferBinding {
  private table: SampleBuffer | undefined;

  constructor(
    private readonly box: SignalBox,
    private readonly count = 1,
    private first = 0,
    private name = symbolOf(box.args[0]),
  ) {}

  /** Finds the tables afresh. It is to be called from `prepare`. */
  readonly find = (): void => {
    for (let i = this.count - 1; i >= 0; i--)
      this.box.bind(`channel ${i}`, (this.table = findChannel(this.box, this.name, this.first + i)));
  };

  readonly set = ([name]: Atoms): void => {
    this.name = symbolOf(name);
    this.find();
  };

  /** From 1. */
  readonly setChannel = (channel: number): void => {
    this.first = channelsOf(channel) - 1;
    this.find();
  };

  /** Does nothing outside the first channel. */
  write(index: number, value: number): void {
    if (index >= 0 && index < this.length) this.table!.samples[index] = value;
  }

  get length(): number {
    if (!this.table) this.find();
    return this.table?.length ?? 0;
  }
}

export const channelBuffer = (index = 0): KernelBuffer => buffer(`channel ${index}`);
