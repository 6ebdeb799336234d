import {
  channelOf,
  defineMultichannel,
  type MultichannelSetup,
  type SampleBuffer,
  signal,
  type SignalBox,
  sound,
} from '../../../runtime/authoring/index.ts';
import { planesOf, type Sound, SOUND_MESSAGES, soundArgument, SoundSlot } from './sound-slot.ts';

const { Convolver } = sound;
const { BLOCK } = Convolver;
const FADE_MILLISECONDS = 20;

const total = (samples: Float32Array): number => samples.reduce((sum, x) => sum + x, 0);

/** The same filter at another rate. What the resampler would put before time 0 goes into the first sample. */
function responseAt(rate: number, response: Float32Array, { rate: from }: Sound): Float32Array {
  if (from === rate) return response;
  const padded = new Float32Array(response.length + Math.ceil(128 * Math.max(1, from / rate)));
  padded.set(response);
  const resampled = sound.readAll(sound.resample(sound.memorySource(padded, from), rate)).map((x) => (x * from) / rate);
  resampled[0] += total(response) - total(resampled);
  return resampled;
}

/** Convolves one block of any size. The result holds until the next call. */
type Filter = Pick<sound.Convolver, 'process'>;

/** For blocks that the convolver cannot take: the start of the response is summed directly while its input gathers. */
class AnyBlockFilter implements Filter {
  private readonly tail: sound.Convolver;
  private readonly head: Float32Array;
  /** The last whole block of input, then the one that is gathering. */
  private readonly recent = new Float32Array(2 * BLOCK);
  private readonly gathering = this.recent.subarray(BLOCK);
  private readonly result: Float32Array;
  private ahead: Float32Array = new Float32Array(BLOCK);
  private filled = 0;

  constructor(response: Float32Array, blockSize: number) {
    this.head = response.slice(0, BLOCK);
    this.tail = new Convolver(response.subarray(BLOCK));
    this.result = new Float32Array(blockSize);
  }

  process(block: Float32Array): Float32Array {
    const { head, recent, gathering, result } = this;
    for (let i = 0; i < block.length; i++) {
      const { filled } = this;
      gathering[filled] = block[i];
      let sum = this.ahead[filled];
      for (let tap = 0; tap < head.length; tap++) sum += head[tap] * recent[BLOCK + filled - tap];
      result[i] = sum;
      this.filled = (filled + 1) % BLOCK;
      if (this.filled > 0) continue;
      this.ahead = this.tail.process(gathering);
      recent.set(gathering);
    }
    return result;
  }
}

/** One response at work on all channels. When another takes over, its input fades out and its tail rings on. */
class Room {
  /** Of its input. */
  private gain: number;
  private target = 1;
  private samplesLeft: number;
  private readonly filters: Filter[];
  private readonly faded: Float32Array;
  private readonly reserved: SampleBuffer;

  constructor(
    box: SignalBox,
    responses: readonly Float32Array[],
    private readonly setup: MultichannelSetup<'in'>,
    isFirst: boolean,
  ) {
    const [{ length }, [channels]] = [responses[0], setup.outletChannels];
    // The convolvers have memory of their own. This counts it towards the engine's limit.
    this.reserved = box.allocate((channels * Convolver.bytesFor(length)) / 4);
    const filterOf = (response: Float32Array) =>
      setup.blockSize === BLOCK ? new Convolver(response) : new AnyBlockFilter(response, setup.blockSize);
    this.filters = Array.from({ length: channels }, (_, channel) => filterOf(channelOf(responses, channel)));
    this.faded = new Float32Array(setup.blockSize);
    this.gain = isFirst ? 1 : 0;
    this.samplesLeft = length;
  }

  get isSilent(): boolean {
    return this.samplesLeft <= 0;
  }

  leave(): void {
    this.target = 0;
  }

  free(): void {
    this.reserved.resize(0);
  }

  process(inputs: readonly Float32Array[], outputs: readonly Float32Array[], adds: boolean): void {
    const { filters, gain, target, faded } = this;
    const change = ((target ? 1000 : -1000) * faded.length) / (FADE_MILLISECONDS * this.setup.rate);
    const next = Math.min(Math.max(gain + change, 0), 1);
    for (let channel = 0; channel < filters.length; channel++) {
      let input = channelOf(inputs, channel);
      if (gain < 1 || next < 1) {
        for (let i = 0; i < faded.length; i++) faded[i] = input[i] * (gain + ((next - gain) * i) / faded.length);
        input = faded;
      }
      const [wet, output] = [filters[channel].process(input), outputs[channel]];
      if (adds) for (let i = 0; i < wet.length; i++) output[i] += wet[i];
      else output.set(wet);
    }
    if (gain === 0 && target === 0) this.samplesLeft -= faded.length;
    this.gain = next;
  }
}

export const convolve = defineMultichannel({
  name: 'convolve~',
  help: "Convolves with an impulse response, such as a room's or a speaker's, with no delay. It gives only the wet sound.",
  example: `[table response 64]
[loadbang] -> (; response 0 0.5 0.3 0.2)
[noises~ pink] -> [convolve~ response] => [dac~]`,
  args: [soundArgument('It is used at its own level. Without one, the input passes as it is.')],
  inlets: { in: signal('Any number of channels. A single one goes through each channel of the response.') },
  outlets: { out: signal('The convolved signal.') },
  messages: SOUND_MESSAGES,
  create(box) {
    // A new room needs memory, which may not be allocated while a block is computed.
    const slot = new SoundSlot(box, () => box.recompile());
    const rooms: Room[] = [];
    let [version, shape] = [-1, ''];

    function enterRoom(setup: MultichannelSetup<'in'>): void {
      const { sound: source, name } = slot;
      const responses = source
        ? planesOf(source).map((plane) => responseAt(setup.rate, plane, source))
        : [Float32Array.of(name ? 0 : 1)];
      for (const room of rooms) room.leave();
      rooms.push(new Room(box, responses, setup, rooms.length === 0));
      version = slot.version;
    }

    return {
      inlets: [{ messages: slot.messages }],
      channels: (inlets) => (inlets.in === 1 ? (slot.sound?.channels ?? 1) : inlets.in),
      prepare(setup) {
        slot.refresh();
        const [channels] = setup.outletChannels;
        const unused = (slot.sound?.channels ?? 1) - channels;
        if (unused > 0) box.warn(`the input has ${channels} channels, so ${unused} of the response's are not used`);
        const before = shape;
        shape = `${setup.rate} ${setup.blockSize} ${channels}`;
        if (shape !== before) for (const room of rooms.splice(0)) room.free();
        if (rooms.length === 0 || version !== slot.version) enterRoom(setup);
        return (inputs, outputs) => {
          for (let index = 0; index < rooms.length; index++) rooms[index].process(inputs, outputs, index > 0);
          if (rooms[0].isSilent) rooms.shift()!.free();
        };
      },
    };
  },
});
