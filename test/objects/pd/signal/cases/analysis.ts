/** Transforms, and objects that turn signals into messages. */

const STOPWATCH = 'clock = [timer] -> [print time]\n[loadbang] -> clock';

const transforming = (size, chain) => `
  patch inner {
    [block~ ${size}]
    out = ${chain}
    out.0 -> [outlet~]
    out.1 -> [outlet~]
  }
  [inner] => [dac~]`;

const rateInside = (block) => `
  patch inner {
    [block~ ${block}]
    [loadbang] -> [samplerate~] -> [print]
  }
  [inner]`;

export const analysis = {
  'snapshot~': `
    probe = [snapshot~] -> [print]
    [phasor~ 7] -> probe
    [loadbang] -> [metro 13] -> probe
    at 30ms: (set 5, bang) -> probe`,
  'vsnapshot~': 'probe = [vsnapshot~] -> [print]\n[phasor~ 7] -> probe\n[loadbang] -> [metro 13.13] -> probe',
  'env~': `${STOPWATCH}\nlevel = [noise~] -> [env~]\nlevel -> [print]\nlevel -> [b] -> clock.1`,
  'env~ with an odd window and period': '[osc~ 90] -> [env~ 1000 300] -> [print]',
  'env~ with a window shorter than a block':
    '[osc~ 90] -> [env~ 16 2000] -> [print]\n[sig~] -> [env~ 4096] -> [print silence]',
  'reports from one block come in sort order': `
    source = [noise~]
    source -> [env~] -> [print direct]
    source -> [lop~ 100] -> [env~] -> [print filtered]
    source -> [threshold~ 0] -> [print crossed]`,
  'threshold~': `${STOPWATCH}
    gate = [threshold~ 0.5 12 -0.2 0]
    [osc~ 70] -> gate -> clock.1
    gate.1 -> [print low]
    at 50ms: (set 0.9 0 0.95 5) -> gate
    at 70ms: (1) -> gate.1`,
  'bang~': `${STOPWATCH}
    patch inner {
      [block~ 1024]
      [bang~] -> [outlet]
    }
    [inner] -> clock.1`,
  'print~ prints nothing to [print]': 'show = [print~]\n[noise~] -> show, [dac~]\n[loadbang] -> show',
  'samplerate~ banged at load': '[loadbang] -> [samplerate~] -> [print]',
  'samplerate~ when upsampled': rateInside('64 1 4'),
  'samplerate~ with overlap': rateInside('256 4 0.5'),
  'rfft~': transforming(128, '[noise~] -> [rfft~]'),
  'rfft~ of four samples': transforming(4, '[noise~] -> [rfft~]'),
  'rifft~': 'back = [rifft~] -> [dac~]\n[noise~] -> back\n[noise~] -> back.1',
  'fft~': 'turn = [fft~] => [dac~]\n[noise~] -> turn\n[noise~] -> turn.1',
  'ifft~': 'turn = [ifft~] => [dac~]\n[noise~] -> turn\n[noise~] -> turn.1',
  'framp~': transforming(64, '[noise~] -> [rfft~] => [framp~]'),
  choice: `
    [loadbang] -> (1 0, add 1 0 0, add 0 5 0, add 1 1 1, 1 0.2 0, 1 0.2 0, 1 0.2 0, 0 1 1, -1 -1 0, clear, 1 1) -> plain, varied
    plain = [choice] -> [print plain]
    varied = [choice 1] -> [print varied]`,
};
