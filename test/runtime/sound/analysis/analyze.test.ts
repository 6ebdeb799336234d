import { decode as decodePng } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { analyze, bandLevel, slopeOf, spectrumOf } from '../../../../runtime/sound/analysis/index.ts';
import { RealFft } from '../../../../runtime/sound/analysis/fft.ts';
import { plot } from '../../../../runtime/tools/plot/plot.ts';
import { ROWS, Timeline } from '../../../../runtime/tools/plot/timeline.ts';
import { formatJson, formatReport } from '../../../../runtime/sound/analysis/report.ts';
import { interleave, memorySource } from '../../../../runtime/sound/formats/index.ts';
import { joinSamples } from '../../../../runtime/sound/formats/samples.ts';
import { RATE, sine, whiteNoise } from '../../../support/sounds.ts';

const measure = (...planes) => analyze(memorySource(interleave(planes), RATE, planes.length));
const toneAt = (db, seconds) => sine(Math.round(seconds * RATE), 1000, 10 ** (db / 20));

/** White noise with its amplitudes weighted by frequency to the power `order`. */
function coloured(order) {
  const fft = new RealFft(1 << 19);
  const bins = fft.of(whiteNoise(fft.size)).map((part, at) => part * (Math.max(at >> 1, 200) / 10000) ** order);
  return Float32Array.from(fft.inverse(bins));
}

describe('figures', () => {
  it('of a sine with an offset', () => {
    expect(measure(sine(2 * RATE, 1000).map((x) => x - 0.1))).toMatchObject({
      duration: 2,
      peakDb: expect.closeTo(20 * Math.log10(0.6), 3),
      rmsDb: expect.closeTo(10 * Math.log10(0.135), 3),
      crestDb: expect.closeTo(10 * Math.log10(0.36 / 0.135), 3),
      dc: expect.closeTo(-0.1, 5),
      octaveBands: expect.arrayContaining([{ hz: 1000, db: expect.closeTo(-9.03, 1) }]),
    });
  });

  it.each([
    [0, 'white'],
    [-0.5, 'pink'],
    [-1, 'brown'],
    [0.5, 'blue'],
    [1, 'violet'],
  ])('of noise of order %f, which is %s', (order, colour) => {
    const analysis = measure(coloured(order));
    expect(analysis.colour).toBe(colour);
    expect(Math.abs(analysis.slopeDbPerOctave - 6.02 * order)).toBeLessThan(0.05);
  });

  it('of velvet noise', () => {
    expect(measure(whiteNoise(RATE, 1).map((x) => (Math.abs(x) > 0.95 ? Math.sign(x) : 0))).colour).toBe('velvet');
  });

  it('of a drum hit at the very start', () => {
    const { octaveBands, rmsDb } = measure(sine(RATE, 1000).map((x, at) => x * Math.exp(-at / 300)));
    expect(Math.abs(octaveBands.find(({ hz }) => hz === 1000).db - rmsDb)).toBeLessThan(0.3);
  });

  it('of a sound shorter than a window', () => {
    expect(bandLevel(spectrumOf(sine(1000, 3000, 1), RATE), 2000, 4000)).toBeCloseTo(-3.01, 1);
    expect(Math.abs(slopeOf(spectrumOf(whiteNoise(4000), RATE)))).toBeLessThan(0.5);
    expect(measure(toneAt(-20, 0.2)).lufs).toBeCloseTo(-23, 1);
  });

  it.each([0, 1, RATE])('of %i frames of silence are null in JSON, and never NaN in the report', (frames) => {
    const analysis = measure(new Float32Array(frames));
    expect(JSON.parse(formatJson(analysis))).toMatchObject({
      frames,
      lufs: null,
      peakDb: null,
      slopeDbPerOctave: null,
      colour: null,
    });
    expect(formatReport('quiet', analysis)).not.toMatch(/NaN|undefined|Infinity/);
  });
});

describe('loudness and true peak, on signals of EBU Tech 3341', () => {
  it.each([
    [[[-23, 2]], -23],
    [
      [
        [-36, 3],
        [-23, 18],
        [-36, 3],
      ],
      -23,
    ],
    [
      [
        [-72, 2],
        [-36, 2],
        [-23, 18],
        [-72, 2],
      ],
      -23,
    ],
    [
      [
        [-26, 5],
        [-20, 5.025],
        [-26, 5],
      ],
      -23,
    ],
  ])('stereo tones at %j', (parts, lufs) => {
    const samples = joinSamples(parts.map(([db, seconds]) => toneAt(db, seconds)));
    expect(Math.abs(measure(samples, samples).lufs - lufs)).toBeLessThan(0.1);
  });

  it('5.1, where the subwoofer does not count', () => {
    expect(measure(...[-28, -28, -24, -6, -30, -30].map((db) => toneAt(db, 1))).lufs).toBeCloseTo(-23, 1);
  });

  it.each([
    [4, 0],
    [4, 45],
    [6, 60],
    [8, 67.5],
  ])('a tone at 1/%i of the rate and %f degrees', (divisor, degrees) => {
    const faded = sine(4800, RATE / divisor, 0.5, RATE, (degrees * Math.PI) / 180).map(
      (x, at) => x * Math.min(at / 480, (4799 - at) / 480, 1),
    );
    expect(measure(faded).truePeakDb).toBeCloseTo(-6.02, 1);
  });
});

describe('a plot', () => {
  it('shows a tone at its pitch and its time', () => {
    const timeline = new Timeline(RATE, 1, 2 * RATE);
    timeline.add(joinSamples([sine(RATE, 200), sine(RATE, 5000)]));
    const levels = timeline.spectrogram();
    const pitchAt = (share) => {
      const column = levels.subarray(Math.floor(share * timeline.columns) * ROWS).subarray(0, ROWS);
      return 20 * 1200 ** ((column.indexOf(Math.max(...column)) + 0.5) / ROWS);
    };
    expect([pitchAt(0.48) / 200, pitchAt(0.52) / 5000]).toEqual([expect.closeTo(1, 0.8), expect.closeTo(1, 0.8)]);
  });

  it.each([0, 9600])('of %i frames is a PNG with its title drawn', async (frames) => {
    const timeline = new Timeline(RATE, 2, frames);
    const analysis = analyze(memorySource(whiteNoise(2 * frames), RATE, 2), (piece) => timeline.add(piece));
    const { width, height, channels, data } = decodePng(await plot('<a> & \u0001é.wav', analysis, timeline));
    expect([width, height]).toEqual([1650, 1350]);
    const titleRow = data.subarray(62 * width * channels, (62 * width + 400) * channels);
    expect(titleRow.filter((value, at) => at % channels === 0 && value > 200).length).toBeGreaterThan(10);
  });
});
