/** The sound device, through whichever Web Audio library loads. */
import { loadWebAudio, type WebAudio } from '../../hosts/node/web-audio.ts';
import { FileError, messageOf } from '../../hosts/node/errors.ts';
import { importModule } from '../../hosts/node/import-module.ts';
import type { DeviceFacts } from './device-changes.ts';

export interface DeviceSettings {
  readonly sink: 'default' | 'none';
  /** Default: the device's own. */
  readonly rate?: number;
  readonly channels: number;
  /** Seconds of sound computed ahead. */
  readonly latency: number;
}

export interface Device {
  readonly context: AudioContext;
  readonly NodeClass: typeof AudioWorkletNode;
  /** Starts the sound. */
  connect(node: AudioNode): Promise<void>;
  /** What the device does, whatever it was asked for. */
  facts(): DeviceFacts;
  /** Undefined if there is no input to be had. */
  openInput(): Promise<AudioNode | undefined>;
}

const noDevice = (reason?: string) =>
  new FileError(
    `there is no sound device${reason ? ` that works (${reason})` : ''}. ` +
      'To run without one, give --sink none; to make a file, use "tildeflow render".',
  );

const has = async (devices: MediaDevices, wanted: MediaDeviceKind) =>
  (await devices.enumerateDevices()).some(({ kind }) => kind === wanted);

async function nativeContext(library: WebAudio, { sink, rate, latency }: DeviceSettings): Promise<AudioContext> {
  // Asked first, since opening a device that is not there makes ALSA fill the terminal.
  if (sink !== 'none' && !(await has(library.mediaDevices!, 'audiooutput'))) throw noDevice();
  const sinkId = sink === 'none' ? { type: 'none' } : undefined;
  try {
    return new library.AudioContext({ sinkId, sampleRate: rate, latencyHint: latency });
  } catch (error) {
    throw noDevice(messageOf(error));
  }
}

/** Without a device, web-audio-api's clock stands still, so it gets a stream that drains in real time. */
function clockSink(secondsPlayed: () => number, latency: number) {
  let start: number | undefined;
  return {
    write: () => false,
    once(_: 'drain', resume: () => void) {
      start ??= performance.now();
      const ahead = 1000 * secondsPlayed() - (performance.now() - start);
      if (ahead > 1000 * latency) setTimeout(resume, ahead - 500 * latency);
      else setImmediate(resume);
    },
  };
}

async function pureContext(library: WebAudio, settings: DeviceSettings): Promise<AudioContext> {
  const { sink, rate = 48_000, channels, latency } = settings;
  if (sink !== 'none') {
    // Checked here, because without a device its speaker discards the sound and reports nothing.
    const speaker = (await importModule('@audio/speaker')) as { devices(): Promise<unknown[]> };
    if ((await speaker.devices()).length === 0) throw noDevice();
  }
  const sinkId = sink === 'none' ? clockSink(() => context.currentTime, latency) : undefined;
  const context: AudioContext = new library.AudioContext({ sinkId, sampleRate: rate, numberOfChannels: channels });
  return context;
}

/** The buffer of web-audio-api's speaker, which cannot be set. */
const PURE_LATENCY = 0.05;

/** The library rounds the buffer up to a power of two. A device that changes it further shows that in its delay. */
function nativeLatency({ sampleRate, outputLatency }: AudioContext, asked: number): number {
  const buffer = 2 ** Math.ceil(Math.log2(Math.floor(asked * sampleRate))) / sampleRate;
  return outputLatency > 0 && Math.abs(Math.log2(outputLatency / buffer)) > 1 ? outputLatency : buffer;
}

export async function openDevice(settings: DeviceSettings): Promise<Device> {
  const library = await loadWebAudio();
  const { mediaDevices } = library;
  const context = await (mediaDevices ? nativeContext : pureContext)(library, settings);
  return {
    context,
    NodeClass: library.AudioWorkletNode,
    async connect(node) {
      const { destination } = context;
      const channels = Math.min(settings.channels, destination.maxChannelCount);
      if (channels > destination.channelCount) destination.channelCount = channels;
      if (settings.channels > 2) destination.channelInterpretation = 'discrete';
      node.connect(destination);
      if (!mediaDevices) await context.resume();
    },
    facts() {
      const { sampleRate: rate, destination } = context;
      const channels = Math.min(destination.channelCount, destination.maxChannelCount);
      if (settings.sink === 'none') return { rate, channels: settings.channels, latency: settings.latency };
      return { rate, channels, latency: mediaDevices ? nativeLatency(context, settings.latency) : PURE_LATENCY };
    },
    async openInput() {
      if (!mediaDevices || !(await has(mediaDevices, 'audioinput'))) return undefined;
      const stream = await mediaDevices.getUserMedia({ audio: { sampleRate: context.sampleRate } }).catch(() => {});
      return stream ? context.createMediaStreamSource(stream) : undefined;
    },
  };
}
