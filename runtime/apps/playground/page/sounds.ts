/** Sounds that the browser decodes: the input of `[adc~]`, and files that a patch loads. */
import { loadPatch } from '../../../browser.ts';
import { interleave, memorySource } from '../../../sound/formats/index.ts';
import { floatWav } from '../files.ts';
import { RATE } from '../project.ts';
import phrase from './phrase.patch?raw';

const PHRASE_SECONDS = 4;

export const planesOf = (sound: AudioBuffer): Float32Array[] =>
  Array.from({ length: sound.numberOfChannels }, (_, channel) => sound.getChannelData(channel));

/** As with `--input`, a mono sound reaches both channels. */
export function stereo(planes: readonly Float32Array[]): AudioBuffer {
  const sound = new AudioBuffer({ length: planes[0].length, numberOfChannels: 2, sampleRate: RATE });
  for (const channel of [0, 1]) sound.getChannelData(channel).set(planes[channel] ?? planes[0]);
  return sound;
}

export async function decode(name: string, bytes: Uint8Array): Promise<Float32Array[]> {
  try {
    return planesOf(await new OfflineAudioContext(1, 1, RATE).decodeAudioData(bytes.slice().buffer));
  } catch {
    throw new Error(`this browser cannot read ${name} as a sound`);
  }
}

export const asWav = (planes: readonly Float32Array[]): Uint8Array =>
  floatWav(memorySource(interleave(planes), RATE, planes.length));

/** The second repeat is kept: it starts with the echoes of the first, so it loops without a gap. */
export async function testPhrase(): Promise<AudioBuffer> {
  const patch = await loadPatch({ text: phrase }, { rate: RATE });
  patch.render(PHRASE_SECONDS);
  const planes = patch.render(PHRASE_SECONDS);
  patch.close();
  return stereo(planes);
}
