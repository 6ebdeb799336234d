/** How straight each colour of noise is, beside SoX's and FFmpeg's. */
import { execFileSync } from 'node:child_process';
import { loadPatch } from '../../dist/index.js';
import { bandLevel, bandLevels, slopeOf, spectrumOf } from '../../runtime/sound/analysis/index.ts';

const SECONDS = 180;
const RATES = [44100, 48000, 96000, 192000];
/** Each colour's power of frequency. */
const POWERS = { white: 0, pink: -1, brown: -2, blue: 1, violet: 2, velvet: 0 };
const IN_SOX = ['white', 'pink', 'brown'];

function outputOf(program: string, args: string): Float32Array {
  const bytes = execFileSync(program, args.split(' '), { maxBuffer: Infinity, stdio: ['ignore', 'pipe', 'ignore'] });
  return new Float32Array(Uint8Array.from(bytes).buffer);
}

async function ours(box: string, rate: number): Promise<Float32Array> {
  return (await loadPatch({ text: `${box} -> [dac~ 1]` }, { rate })).render(SECONDS)[0];
}

function figuresOf(samples: Float32Array, rate: number, power: number): string {
  const spectrum = spectrumOf(samples, rate, rate > 48000 ? 262144 : 65536);
  const offsets = bandLevels(spectrum, 3).map(({ hz, db }) => db - 10 * (power + 1) * Math.log10(hz));
  const peak = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return [
    `${slopeOf(spectrumOf(samples, rate)).toFixed(3)} dB/octave`,
    `bands ±${((Math.max(...offsets) - Math.min(...offsets)) / 2).toFixed(2)} dB`,
    `${bandLevel(spectrum, 20, 20000).toFixed(2)} dBFS`,
    `peak ${peak.toFixed(2)}`,
  ].join(', ');
}

export async function accuracy(): Promise<void> {
  for (const [colour, power] of Object.entries(POWERS)) {
    const show = (source: string, samples: Float32Array, rate = 44100) =>
      console.log(`${colour}, ${source}: ${figuresOf(samples, rate, power)}`);
    for (const rate of RATES) show(`${rate} Hz`, await ours(`[noises~ ${colour} 1]`, rate), rate);
    show('classic', await ours(`[noises~ ${colour} 1 @classic 1]`, 44100));
    show('FFmpeg', outputOf('ffmpeg', `-f lavfi -i anoisesrc=c=${colour}:d=${SECONDS}:r=44100:s=1 -f f32le -`));
    if (IN_SOX.includes(colour))
      show('SoX', outputOf('sox', `-R -r 44100 -n -t f32 - synth ${SECONDS} ${colour}noise`));
  }
}
