import { encodeText } from '../../parser/encoding.ts';
import { floatWav } from '../sound/formats/float-wav.ts';
import { interleave, memorySource } from '../sound/formats/samples.ts';
import type { FileContent } from './types.ts';

export function wavOf(sound: AudioBuffer): Uint8Array {
  const planes = Array.from({ length: sound.numberOfChannels }, (_, channel) => sound.getChannelData(channel));
  return floatWav(memorySource(interleave(planes), sound.sampleRate, planes.length));
}

export function bytesOfFile(name: string, content: FileContent): Uint8Array {
  if (typeof content === 'string') return encodeText(content);
  // By tags and members, since an iframe and each Web Audio library have classes of their own.
  const tag = (content as Partial<Uint8Array>)?.[Symbol.toStringTag] as string | undefined;
  if (tag === 'Uint8Array') return content as Uint8Array;
  if (tag === 'ArrayBuffer') return new Uint8Array(content as ArrayBuffer);
  if (typeof (content as AudioBuffer)?.getChannelData === 'function') return wavOf(content as AudioBuffer);
  throw new TypeError(`the file ${name} must be a string, a Uint8Array, an ArrayBuffer or an AudioBuffer`);
}
