import { describe, expect, test } from 'vitest';
import { render } from '../../../support/render.ts';
import { drums, hzOf, melody, noiseFrom, RATE, signalOf, tone } from './signals.ts';

/** The numbers that each outlet of a box sends for an input, with the time of each message in samples. */
function analyse(box, outlets, input, { send = '', more = '', ...options } = {}) {
  const lines = [`box = [${box}]`, '[adc~ 1] -> box', send && `[loadbang] -> (${send}) -> box`, more];
  for (const outlet of outlets) {
    lines.push(`box.${outlet} -> [print ${outlet}]`, `at${outlet} = [timer 1 samp]`);
    lines.push(`box.${outlet} -> [b] -> at${outlet}.1`, `at${outlet} -> [print at${outlet}]`);
  }
  const { prints, warnings } = render(lines.join('\n'), { input: [input], frames: input.length, ...options });
  const printed = (label) =>
    prints.filter((line) => line.startsWith(`${label}: `)).map((line) => line.split(' ').slice(1).map(Number));
  const times = (outlet) => printed(`at${outlet}`).flat();
  return { ...Object.fromEntries(outlets.map((outlet) => [outlet, printed(outlet)])), times, warnings };
}

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const steady = (pitch, amplitudes) => signalOf(0.1, (t) => tone(pitch, amplitudes, t));
const cosine = (hz, t, phase = 0) => Math.cos(2 * Math.PI * hz * t - phase);
const TUNE = [57, 64, 64, 0, 72];

describe('sigmund~', () => {
  test.each([50, 60.37, 81, 99.5])('finds the pitch %d to a cent, with or without its fundamental', (pitch) => {
    for (const first of [0.3, 0]) {
      const found = analyse('sigmund~ -npts 2048', ['pitch'], steady(pitch, [first, 0.2, 0.2, 0.1, 0.1]));
      expect(Math.abs(found.pitch.at(-1)[0] - pitch)).toBeLessThan(0.01);
    }
  });

  test('reports after a window and then at each hop, with the level of the RMS', () => {
    const { env, times } = analyse('sigmund~ -npts 512 -hop 1024 env', ['env'], steady(90, [0.1 * Math.SQRT2]));
    expect(times('env')).toEqual([512, 1536, 2560, 3584, 4608]);
    expect(env[0][0]).toBeCloseTo(80, 1);
  });

  test('gives the frequency, amplitude and phase of each peak, strongest first', () => {
    const input = signalOf(0.03, (t) => 0.2 * cosine(1000, t) + 0.5 * cosine(3210, t, Math.PI / 2));
    const { peaks } = analyse('sigmund~ -npeak 2 peaks', ['peaks'], input);
    expect(peaks.map(([, hz]) => hz)).toEqual(near([3210, 1000], 0));
    expect(peaks.map((peak) => peak.slice(2))).toEqual([near([0.5, 0, 0.5], 2), near([0.2, 0.2, 0], 2)]);
    const low = analyse('sigmund~ -npeak 1 -maxfreq 2000 peaks', ['peaks'], input);
    expect(low.peaks[0][1]).toBeCloseTo(1000, 0);
  });

  test('marks a track as new, continued and then empty', () => {
    const input = signalOf(0.07, (t) => (t * RATE < 2048 ? cosine(1000, t) : 0));
    const { tracks } = analyse('sigmund~ -hop 1024 -npeak 1 tracks', ['tracks'], input);
    expect(tracks.map((track) => track[3])).toEqual([1, 0, -1]);
  });

  test('hears each note of a tune once, a repeated one too', () => {
    const { notes } = analyse('sigmund~ notes', ['notes'], melody(TUNE));
    expect(notes.flat().map(Math.round)).toEqual([57, 64, 64, 72]);
  });

  test('tells odd harmonics from even, and a pitch from silence and noise', () => {
    const outlets = ['pitch', 'quality', 'evenness'];
    const last = (input) => {
      const found = analyse(`sigmund~ -npeak 4 -quality 0.99 ${outlets.join(' ')}`, outlets, input);
      return outlets.map((outlet) => found[outlet].at(-1)[0]);
    };
    expect(last(steady(69, [0.4, 0, 0.2, 0, 0.1, 0, 0.1]))).toEqual(near([69, 1, 0], 1));
    expect(last(steady(69, [0.2, 0.2, 0.2, 0.2]))).toEqual(near([69, 1, 0.5], 1));
    expect(last(steady(69, [0]))).toEqual([-1500, 0, 0]);
    expect(last(signalOf(0.1, noiseFrom(3)))).toEqual([-1500, 0, 0]);
  });

  test('with -t, reads a table and not the signal', () => {
    const send = '; wave sinesum 1024 0 0 0 0 0 0 0 0 0 1';
    const more = '[table wave]\n[loadbang] -> [delay 1] -> (list wave 1024 0 45056, list wave 1024 9 48000) -> box';
    const { pitch, warnings } = analyse('sigmund~ -t', ['pitch'], steady(60, [1]), { send, more });
    expect(pitch).toEqual([near([69], 2)]);
    expect(warnings).toEqual([expect.stringContaining('no 1024 points from 9')]);
  });
});

describe('fiddle~', () => {
  test('hears the notes and attacks of a tune', () => {
    const { voice1, attack, times } = analyse('fiddle~', ['voice1', 'attack'], melody([0, ...TUNE]));
    expect([0.4, 0.7, 1.35, 1.6].map((t) => Math.round(voice1[Math.round((t * RATE) / 512)][0]))).toEqual([
      57, 64, 0, 72,
    ]);
    expect(attack).toHaveLength(4);
    [0.3, 0.6, 0.9, 1.5].forEach((t, i) => expect(Math.abs(times('attack')[i] - t * RATE - 512)).toBeLessThan(512));
    expect(
      analyse('fiddle~', ['note'], melody([57, 64, 0, 64]))
        .note.flat()
        .map(Math.round),
    ).toEqual([57, 64, 64]);
  });

  test('follows two voices, and lists peaks from the lowest', () => {
    const input = signalOf(0.2, (t) => tone(60, [0.2, 0.1, 0.1], t) + tone(66, [0.2, 0.1, 0.1], t));
    const { voice1, voice2, peaks } = analyse('fiddle~ 4096 2 20 2', ['voice1', 'voice2', 'peaks'], input);
    expect([voice1.at(-1)[0], voice2.at(-1)[0]].sort()).toEqual(near([60, 66], 1));
    expect(peaks.slice(-2).map(([, hz]) => hz)).toEqual(near([hzOf(60), hzOf(66)], 0));
  });

  test('with auto 0, waits for a bang', () => {
    const more = '[loadbang] -> [delay 80] -> box';
    const { voice1 } = analyse('fiddle~', ['voice1'], steady(69, [0.5]), { send: 'auto 0', more });
    expect(voice1.map(([pitch]) => pitch)).toEqual(near([69], 1));
  });
});

describe('bonk~', () => {
  test('reports each drum within 15 ms, and a hi-hat as brighter', () => {
    const { hit, spectrum, times } = analyse('bonk~', ['hit', 'spectrum'], drums('bhb'));
    expect(times('hit').map((time) => Math.floor((time / RATE - 0.15) / 0.015))).toEqual([0, 20, 40]);
    expect(hit[1][2]).toBeGreaterThan(hit[0][2] + 2);
    expect(spectrum[0]).toHaveLength(11);
    expect(analyse('bonk~', ['hit'], drums('bhb'), { send: 'minvel 500' }).hit).toEqual([]);
  });

  test('learns instruments, and knows them again from its file', () => {
    const files = {};
    const more = '[loadbang] -> [delay 1190] -> (learn 0, write kit.txt) -> box';
    analyse('bonk~', ['hit'], drums('bbhh'), { send: 'learn 2', more, files });
    expect(new TextDecoder().decode(files['/patches/kit.txt'])).toMatch(/^(( *\d+\.\d\d ){11}\n){2}$/);
    const { hit } = analyse('bonk~', ['hit'], drums('hbbh'), { send: 'read kit.txt', files });
    expect(hit.map(([instrument]) => instrument)).toEqual([1, 0, 0, 1]);
  });

  test('spews the spectrum of each input at each hop', () => {
    const found = analyse('bonk~ -nsigs 2 -hop 1024 -spew 1', ['spectrum0', 'spectrum1'], steady(90, [0.5]));
    expect(found.times('spectrum0')).toEqual([256, 1280, 2304, 3328, 4352]);
    expect(Math.max(...found.spectrum0[0])).toBeGreaterThan(40);
    expect(found.spectrum1[0]).toEqual(Array(11).fill(0));
  });
});

test('pique finds the sinusoids of a spectrum, lowest first', () => {
  const { prints } = render(
    `[table re 64]\n[table im 64]\nfft = [rfft~]\n[adc~ 1] -> fft -> [tabsend~ re]\nfft.1 -> [tabsend~ im]
    [loadbang] -> [delay 10] -> (64 re im 2) -> [pique] -> [print -n]`,
    { input: [signalOf(0.1, (t) => 0.25 * cosine(5000, t) + cosine(15200, t))] },
  );
  const peaks = prints.map((line) => line.split(' ').map(Number));
  expect(peaks.map(([, hz]) => hz / 750)).toEqual(near([5000 / 750, 15200 / 750], 1));
  expect(peaks.map(([, , amplitude]) => amplitude)).toEqual(near([0.25, 1], 2));
});

test.each([
  ['sigmund~', 'pitch', ([pitch]) => Math.round(pitch) === 69],
  ['fiddle~', 'voice1', ([pitch]) => Math.round(pitch) === 69],
  ['bonk~ -spew 1', 'hit', ([, velocity]) => velocity > 7],
])('%s recovers from samples that overflow', (box, outlet, isRight) => {
  const found = analyse(box, [outlet], steady(69, [0.5]).fill(3e38, 100, 200));
  expect(found[outlet].flat().every(Number.isFinite)).toBe(true);
  expect(isRight(found[outlet].at(-1))).toBe(true);
});

test.each([
  ['sigmund~ -npts 1000', /power of two.*using 512/],
  ['sigmund~ pitches', /pitches is unknown/],
  ['sigmund~ -hop', /-hop is unknown or lacks its value/],
  ['fiddle~ 5048', /using 4096/],
  ['fiddle~ 7', /using 1024/],
  ['bonk~ -nfilters 50', /only 12 of the 50/],
  ['bonk~ -npts -3', /-npts cannot be -3; using 256/],
  ['stdout -x', /-x is unknown/],
])('[%s] warns', (box, warning) => expect(render(`[${box}]`).warnings).toEqual([expect.stringMatching(warning)]));

test.each([
  ['', 'walk the dog, 1, 1 2, bang', ['walk the dog;', 'float 1;', 'list 1 2;', 'bang;']],
  ['-cr -flush', 'walk 2', ['walk 2']],
  ['-b', '104 195, 169, 10 80 100 10', ['hé', 'Pd']],
])('[stdout %s] writes %s', (flags, messages, lines) => {
  expect(render(`[loadbang] -> (${messages}) -> [stdout ${flags}]`).prints).toEqual(lines);
});
