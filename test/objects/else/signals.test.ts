// The expected samples are those of ELSE 1.0 RC-15 in Pd 0.56.
import { describe, expect, test } from 'vitest';
import { render } from '../../support/render.ts';
import { expectSamples, impulseAt, run } from './support.ts';

const holds = (cases) =>
  test.each(cases)('[%s] gives %s', (box, expected, options = {}) =>
    expectSamples(run(box, options), expected, options.from, options.tolerance),
  );

const struck = (inlet = 0, more = {}) => ({ signals: { [inlet]: impulseAt(0) }, ...more });
const gate = (from, to) => ({ signals: { 0: (n) => Number(n >= from && n < to) } });
const fed = (...inlets) => ({
  signals: Object.fromEntries(inlets.map((at, i) => [i, typeof at === 'number' ? () => at : at])),
});
const POINTS = { lines: ['[table t 4]', '[loadbang] -> (; t 0 0 1 4 2)'] };

describe('oscillators', () => {
  holds([
    ['sine~ 110 0.1', '0.587785 0.968583 0.904827 0.425779'],
    ['saw~ -110', '1 -0.78 -0.56 -0.34'],
    ['saw~ 110', '1 0.78 0.56 0 -0.22 -0.44 1 0.78', { signals: { 1: (n) => ({ 3: 0.5, 6: 1 })[n] ?? 0 } }],
    ['saw~ -soft 110', '1 0.78 0.56 0.34 0.12 0.34 0.56', { signals: { 1: impulseAt(3) } }],
    ['saw2~ 110', '0 0.22 0.44 0.66 0.88 -0.9'],
    ['tri~ 110', '0 0.44 0.88 0.68 0.24 -0.2'],
    ['vsaw~ 110 0.3', '-1 -0.266667 0.466667 0.914286 0.6'],
    ['parabolic~ 110', '0 0.6864 0.9856 0.8976'],
    ['gaussian~ 110 0.3', '0.000036 0.001979 0.040403 0.306402 0.862996'],
    ['square~ 110 1', '1 1 1 1 1 1 1 1 1 -1 1'],
    ['pulse~ 110 0', '0 0 0 0 0 0 0 0 0 0 1 0'],
    ['impulse~ -210', '1 0 0 0 0 1 0'],
    ['impulse2~ 210 0.5', '1 0 0 -1 0 1'],
    ['fm~ 110 2 0.1', '0 0.637424 0.998611 0.771677'],
    ['pm~ 110 2 0.1 0.1', '0.360978 0.951989 0.941159 0.992269'],
    ['fbsine~ 110 0.1', '0 0.637424 0.999931 0.525882 -0.102178'],
    ['xmod2~ 110 0 70 0', '1 0.315621 -0.511651'],
    ['wavetable~ t 125', '0 0.1875 1 2.6875 4 3.3125 2 0.8125', POINTS],
    ['bl.osc~ tri 3 70', '0 0.286581 0.645825 0.945036', { tolerance: 1e-3 }],
    ['blip~ 70 3 0.5 2', '1 0.407484 -0.490296 -0.619284', { tolerance: 1e-2 }],
    [
      'bl.saw~ 1000.5',
      '-0.95905 -0.974868 -0.768532 0.119543 1.16 0.970589',
      { rate: 48000, from: 48, tolerance: 5e-3 },
    ],
    ['bl.tri~ 1000.5', '1 0.998986 0.993792 0.965309 0.889383', { rate: 48000, from: 12, tolerance: 5e-3 }],
    ['bl.imp~ 1000.5', '0.005566 0.035282 0.273251 0.645841 0.301264', { rate: 48000, from: 48, tolerance: 5e-3 }],
    ['oscbank~ -partial 0 -phase 0.25 -amp 2', '0.172078 0.370821 0.590188'],
  ]);

  test('a list of frequencies gives a channel for each', () => {
    const { channels } = render('[else/saw~ -mc 110 220] -> [dac~]', { rate: 1000, frames: 64 });
    expectSamples(channels[0], '1 0.78 0.56');
    expectSamples(channels[1], '1 0.56 0.12');
  });

  test('a param among the arguments steers its inlet, after a flag too', () => {
    const { samples } = render('param hz 110\n[else/saw~ -soft $hz] -> [dac~]', {
      rate: 1000,
      frames: 64,
      set: { hz: 220 },
    });
    expectSamples(samples, '1 0.56 0.12');
  });
});

describe('chaotic maps', () => {
  holds([
    ['crackle~', '0.05 0.025 0.0625 0.01875'],
    ['cusp~', '1 1 -0.9 -0.9 -0.802498'],
    ['quad~ 1000', '-0.75 0.5625 -0.996094'],
    ['logistic~ 1000', '-0.28 0.8432 -0.421972'],
    ['lincong~ 1000', '-0.74 -0.454 -0.1394'],
    ['henon~ 1000', '0 0.666667 -0.266667 0.717333'],
    ['gbman~', '-0.4368 -0.4368 -0.4732 -0.4732 -0.273'],
    ['standard~ 1000', '-0.688239 -0.27138 0.385158'],
    ['latoocarfian~ 1000', '1.49624 0.345271 -0.313287'],
    ['fbsine2~ 1000', '0.109778 0.581831 0.942215'],
    ['ikeda~ 44100', '1 0.766296 0.243235 0.776396', { tolerance: 1e-3, rate: 44100 }],
    ['lorenz~', '0.004 0.00375619 0.00351237 0.00430988'],
  ]);
});

describe('filters', () => {
  holds([
    ['lowpass~ -bw 100 2', '0.0646753 0.200227 0.261167', struck()],
    ['lowpass~ -t60 100 50', '0.0845624 0.29029 0.435298', struck()],
    ['lowpass~ 100 2 @bypass 1', '1 0 0', struck()],
    ['lowshelf~ 100 0.5 6', '1.18612 0.302632 0.189443', struck()],
    ['allpass.filt~ 4 100 2 0.5', '0.55318 -0.384712 -0.218383', struck()],
    ['lop.bw~ 100 3', '0.00443853 0.0278277 0.0805573', struck()],
    ['lop2~ 100', '0.455887 0.248054 0.134969', struck()],
    ['svfilter~ 50 0.5', '0 0.0954906 0.171239 0.222209', struck()],
    ['moog~ 50 0 0', '0.000248 0.002806 0.009039 0.017936', struck(0, { tolerance: 1e-4 })],
    ['mov.avg~ 3', '1 0.5 0.333333 0', struck()],
    ['mov.rms~ 3', '0 0 -1.76091 -4.77121 -999', gate(0, 2)],
    ['resonator~ 100 50', '0.260256 0.372908 0.0733812', struck(1)],
    ['resonator2~ 100 50', '0 0.51194 0.72145', struck(1, { outlet: 1 })],
    ['comb.filt~ 250 20', '1 0 0 0 0.502377 0 0 0 0.126191', struck()],
    [
      'bpbank~ -freq 100 200 -q 2 3 -amp 1 0.5',
      '0.0982653 0.108619 -0.0335315',
      { signals: { 0: impulseAt(20) }, from: 20 },
    ],
  ]);
});

describe('envelopes', () => {
  holds([
    [
      'adsr~ 4 4 0.5 4',
      '0 0.643914 0.880797 0.967941 1 0.678043 0.559601 0.516029 0.5 0.5 0.5 0.5 0.178043',
      gate(1, 12),
    ],
    ['adsr~ -lin 4 4 0.5 4', '0 0.25 0.1875 0.125 0.0625 0', gate(1, 2)],
    ['adsr~ -lin -minsus 3 4 4 0.5 4', '0 0.25 0.5 0.75 1 0.875 0.75 0.625 0.5 0.5 0.5 0.5 0.5 0.375', gate(1, 3)],
    ['adsr~ -lin 4 4 0.5 4', '0.125984 0.251969 0.377953 0.503937 0.440945', { messages: [[1, 0, '64']] }],
    ['asr~ -lag 4 4', '0 0.822172 0.968377 0.994377 1 1', gate(1, 8)],
    ['decay~ 10', '0 1 0.501187 0.251189', gate(1, 3)],
    ['envgen~ 0.2 4.5 1 0 0.5 2.5 0', '0 0.2 0.36 0.52 0.68 0.84 0.5 0.333333 0.166667 0 0', gate(1, 2)],
    ['envgen~ -suspoint 1 4 1 4 0', '0 0 0.25 0.5 0.75 1 1 1 1 0.75 0.5 0.25 0', gate(1, 8)],
    ['envgen~ -curve ^2 4 1 4 0', '0 0 0.0625 0.25 0.5625 1 0.5625 0.25 0.0625 0', gate(1, 64)],
    ['envgen~ -loop 0.1 3 1 3 0', '0 0.1 0.4 0.7 1 0.666667 0.333333 0 0.1 0.4', gate(1, 64)],
    [
      'envgen~ -retrigger 2 0 4 1 8 0.5',
      '0.8125 0.75 0.375 0 0.25',
      { ...fed((n) => Number(n === 1 || n === 9)), from: 8 },
    ],
    ['function~ 0 1 1 1 0.5', '0 0.25 0.5 0.75 1 0.875 0.75 0.625 0.5 0.5', fed((n) => n / 8)],
    ['function~ -curve sin 0 1 1 1 0', '0 0.382683 0.707107 0.92388 1 0.92388', fed((n) => n / 8)],
    ['envelope~ trap 0.25 0.6', '0 0.5 1 1 1 0.9375 0.625', fed((n) => n / 8)],
    ['lag2~ 10 20', '0 0.498813 0.748811 0.874107 0.936904 0.663277', gate(1, 5)],
    ['glide~ 4', '0 0.2 0.4 0.6 0.8 1 1 0.8 0.6', gate(1, 7)],
    ['smooth~ 4', '0 0 0.2 0.4 0.6 1 1 1 0.8', gate(1, 7)],
    ['smooth2~ 4 0', '0 0 0.2 0.4 0.6 1 1 0', gate(1, 7)],
    ['slew~ 300', '0 0.3 0.6 0.9 1 1 1 0.7', gate(1, 7)],
    ['ramp~ -1 2 6 4', '4 3 6 5 4 3'],
    ['ramp~ -mode 2 1 2 6 3', '3 4 5 6 3 3'],
    ['susloop~ 1 2 5 9', '0 0 1 2 3 4 5 3 4 5 6 7 8 9 0', gate(1, 10)],
  ]);

  test('the status outlet sends 1 at once, and 0 after the block in which the release ends', () => {
    const text = 'e = [else/asr~ 1 100]\ne.1 -> [print]\ne -> [dac~]\nat 1ms: (127) -> e\nat 70ms: (0) -> e';
    expect(render(text, { rate: 1000, frames: 128 }).prints).toEqual(['print: 1']);
    expect(render(text, { rate: 1000, frames: 256 }).prints).toEqual(['print: 1', 'print: 0']);
  });
});

describe('panning', () => {
  const sweep = (n) => n / 2 - 1;
  holds([
    ['pan2~', '1 0.92388 0.707107 0.382683 0', fed(1, sweep)],
    ['balance~', '0 0.765367 1.41421 1.84776 2', { ...fed(1, 2, sweep), outlet: 1 }],
    ['pan.stereo~', '5.5 5.38071 1 0.707107 0', fed(1, 10, sweep)],
    ['width~', '10 7.75 5.5 3.25 1', fed(1, 10, sweep)],
    ['pan4~ 0.5 -0.2', '0.747434', { ...fed(1), outlet: 3 }],
    ['pan~ 4 1.5 0.1', '0.913545 0.994522 0.809017 0.406737 0', fed(1, 1, (n) => n / 8)],
    ['spread~ 3 4', '0 0.707107 0', { ...fed(impulseAt(0), impulseAt(1), impulseAt(2)), outlet: 1 }],
    ['rotate~', '1 4.75071 7.77817 9.62148 10', fed(1, 10, (n) => n / 8)],
    ['xfade~', '1 4.75071 7.77817 9.62148 10', fed(1, 10, sweep)],
    ['xselect2~ 3', '1 4.75071 7.77817 9.62148 10 47.5071', fed(1, 10, 100, (n) => n / 8)],
    ['xgate2~ 3 1.5', '1 0.965926 0.866025 0.707107', fed(1, (n) => n / 8)],
    ['xselect~ 2 4 1', '0.309017 0.587785 0.809017 0.951056 1', fed(1, 10)],
    ['fader~ hannsin', '0 0.236733 0.594604 0.888021 1', fed((n) => n / 4)],
    ['autofade~ 4', '0 0 0.00195313 0.03125 0.158203 0.5', fed(1, (n) => (n >= 1 ? 0.5 : 0))],
    ['mtx~ 2 2 4', '0 0.125 0.25 0.375 0.5 0.5', { ...fed(1), outlet: 1, messages: [[1, 0, '0 1 0.5']] }],
  ]);
});

describe('arithmetic, triggers and effects', () => {
  const pulses = fed((n) => n % 2);
  holds([
    ['rescale~ -in 0 1 10 20 -2', '10 14.375 17.5 19.375 20 20', fed((n) => n / 4)],
    ['rescale~ -log -in 0 1 10 20', '10 11.8921 14.1421', fed((n) => n / 4)],
    ['drive~ -mode 5 2', '-1.7037 0.687296 2', fed((n) => [-2, 0.7, 3][n] ?? 0)],
    ['wrap2~', '-1 -1 -0.5', fed((n) => [1, -1, 1.5][n] ?? 0)],
    ['float2sig~ 4 0.5', '0.5 0.5 0.5625 0.6875 0.8125 0.9375 1', { messages: [[10.5, 0, '1']], from: 8 }],
    ['float2imp~', '0 0 0.5 0', { messages: [[10.5, 0, '0.5']], from: 8 }],
    [
      'sh~',
      '0 0 2 2 2 5 6 6',
      fed(
        (n) => n,
        (n) => Number([2, 5, 6].includes(n)),
      ),
    ],
    ['downsample~ 300 1', '0 0 0 0 1 2.5 4 5.3', fed((n) => n + 1)],
    ['timed.gate~ 5', '0 0.5 0.5 0 0.5 0.5 0.5 0', fed((n) => ({ 1: 0.5, 3: 2 })[n] ?? 0)],
    ['pulsecount~ 3 2', '-1 0 0 1 1 2 2 0', pulses],
    ['sequencer~ 1 2 3', '0 1 1 2 2 3 3 1', pulses],
    ['phaseseq~ 0 0.3 0.6', '1 0 1 1 0 1', fed((n) => (n / 5) % 1)],
    ['tabreader~ -loop -lin t', '0 0.5 1 2.5 4', { ...fed((n) => n / 8), ...POINTS }],
    ['ffdelay~', '0 -0.0703125 0.867188 0.226563 -0.0234375', fed(impulseAt(0), 2.25)],
    ['fbdelay~ 3 -20', '1 0 0 -0.354813 0 0 0.125893', struck()],
    ['allpass.rev~ 3 20', '-0.354813 0 0 0.874107 0 0 0.310145', struck()],
    ['freq.shift~ 12000', '0 0.226815 -0.749312 0.857644', { ...fed(impulseAt(1)), rate: 48000 }],
  ]);

  test('[conv~] gives the table as its impulse response', () => {
    expectSamples(run('conv~ t', struck(0, POINTS)), '0 1 4 2 0');
  });

  test('[del.out~] gives what [del.in~] was given, so long before', () => {
    const text = '[adc~ 1] -> [else/del.in~ line 200]\n[else/del.out~ line 100] -> [dac~]';
    const { samples } = render(text, {
      rate: 1000,
      frames: 640,
      input: [Float32Array.from({ length: 640 }, (_, n) => n)],
    });
    expectSamples(samples, '400 401 402', 500);
  });

  test.each(['plate.rev~ 0 1 0 0.6 1', 'free.rev~ 0.5'])('[%s] rings and dies away', (box) => {
    const samples = run(box, { ...struck(), rate: 16000, frames: 48000 });
    const energy = (from) => samples.subarray(from, from + 8000).reduce((sum, x) => sum + x * x, 0);
    expect(energy(4000)).toBeGreaterThan(1e-3);
    expect(energy(40000)).toBeLessThan(energy(4000) / 100);
  });

  test('[pitch.shift~ 1200] doubles a frequency', () => {
    const samples = run('pitch.shift~ 1200 100', {
      ...fed((n) => Math.sin((2 * Math.PI * n) / 40)),
      rate: 8000,
      frames: 16000,
    });
    const rises = samples.subarray(8000).filter((x, i, all) => x > 0 && all[i - 1] <= 0).length;
    expect(Math.abs(rises - 400)).toBeLessThan(8);
  });

  test('dynamics set a steady level by their laws', () => {
    const settled = (box, level) => run(box, { ...fed(level), frames: 1024 }).at(-1);
    expect(settled('compress~ -20 4 1 1 0 4', 0.5)).toBeCloseTo(0.149535, 5);
    expect(settled('expand~ -10 2 1 1', 0.1)).toBeCloseTo(0.0316228, 5);
    expect([0.05, 0.2].map((level) => settled('noisegate~ -20', level))).toEqual([0, Math.fround(0.2)]);
  });

  test('[out~] is silent until its fader moves, and then follows its fourth power on both sides', () => {
    const peaks = (box) =>
      render(`[osc~ 1000] -> [else/${box}]`).channels.map((samples) => Math.max(...samples.subarray(2400)));
    expect(peaks('out~')).toEqual([0, 0]);
    expect(peaks('out~ @set 0.5')).toEqual([expect.closeTo(0.0625, 3), expect.closeTo(0.0625, 3)]);
  });
});
