/** `convolve~` with a response of five seconds, beside FFmpeg's `afir`. */
import { basename } from 'node:path';
import type { Pd } from '../pd/pd.ts';
import { best, ours, report, saved, timed } from './timing.ts';

const [INPUT_SECONDS, RESPONSE_SECONDS] = [300, 5];

/** With its default partitions, `afir` waits for 8,192 samples. With these it waits for one block, as we do. */
const SETTINGS = { 'its defaults': '', 'partitions from 64 samples': ':minp=64' };

export async function convolve(pd: Pd): Promise<void> {
  async function noise(seconds: number, seed: number): Promise<string> {
    const file = pd.scratchFile('wav');
    const source = `anoisesrc=d=${seconds}:r=48000:a=0.02:seed=${seed}`;
    await timed('ffmpeg', '-v', 'error', '-f', 'lavfi', '-i', source, '-c:a', 'pcm_f32le', file)();
    return file;
  }
  const [input, response] = [await noise(INPUT_SECONDS, 1), await noise(RESPONSE_SECONDS, 2)];
  const chain = (box: string) =>
    ours(saved(pd, 'patch', `[input~] -> ${box} [dac~ 1]`), INPUT_SECONDS, '--input', input);
  const ffmpeg = (...args: string[]) => timed('ffmpeg', '-v', 'error', '-i', input, ...args, '-f', 'f32le', '-');
  const [our, ourCopy, theirCopy, ...theirs] = await best([
    chain(`[convolve~ ${basename(response)}] ->`),
    chain(''),
    ffmpeg(),
    ...Object.values(SETTINGS).map((more) => ffmpeg('-i', response, '-lavfi', `afir=gtype=none${more}`)),
  ]);
  Object.keys(SETTINGS).forEach((name, index) => {
    const [peer, their] = [`afir with ${name}`, theirs[index]];
    report('convolve~, the whole command', their / our, peer, our, their);
    const [ourShare, theirShare] = [our - ourCopy, their - theirCopy];
    report('convolve~, less a plain copy', theirShare / ourShare, peer, ourShare, theirShare);
  });
}
