/** Oscillators, ramps and arithmetic. */

const OPERATORS = ['+~', '-~', '*~', '/~', 'min~', 'max~'];

/** Prints what a box makes of each value. */
const tabulated = (box, values) => `
  in = [sig~]
  probe = [snapshot~]
  in -> [${box}] -> probe -> [print]
  ${values.map((value, i) => `at ${4 * i}ms: (${value}) -> in\nat ${4 * i + 3}ms: probe`).join('\n')}`;

const FUNCTIONS = {
  'abs~': [-2.5, 0, 3],
  'wrap~': [0, -1, 1, -0.25, 2.75, 1e10],
  'cos~': [0, 0.125, 0.5, -0.3, 1000.1],
  'sqrt~': [0, 2, -1, 1e-6, 12345],
  'q8_sqrt~': [9],
  'rsqrt~': [0, 4, -1, 1e-6],
  'q8_rsqrt~': [9],
  'exp~': [0, 1, -3.5, 20, -200],
  'log~': [1, 10, 0, -1],
  'log~ 2': [8, 0.1, 0],
  'pow~ 0.5': [4, -4, 0],
  'pow~ 3': [2, -2, 0],
  'pow~ -1': [0, -4],
  'pow~': [0, 5],
  '/~ 0': [1],
  '/~': [1],
  'clip~ 1 -1': [-2, 0, 2],
  'mtof~': [69, 0, -1500, 127.5, 2000],
  'ftom~': [440, 0, -5, 20000],
  'dbtorms~': [100, 0, -10, 94, 600],
  'rmstodb~': [1, 0, -1, 1e-6, 0.5],
  'dbtopow~': [100, 0, 90, 120],
  'powtodb~': [1, 0, 0.1, 1e-12],
};

export const sources = {
  'osc~ and its phase': `
    tone = [osc~ 440] -> [dac~]
    at 20ms: (0.25) -> tone.1
    at 40ms: (-1234.5) -> tone
    at 60ms: (-2.6) -> tone.1
    at 80ms: (50000) -> tone`,
  'osc~ under frequency modulation': '[phasor~ 110] -> [*~ 900] -> [-~ 200] -> [osc~] -> [dac~]',
  'phasor~ and its phase': `
    ramp = [phasor~ 331] -> [dac~]
    at 20ms: (1.75) -> ramp.1
    at 50ms: (-77) -> ramp
    [phasor~ 24000] -> [dac~].1`,
  'noise~ in order of creation': '[noise~] -> [dac~]\n[noise~] -> [dac~].1',
  'noise~ after seed':
    'source = [noise~] -> [dac~]\nat 10ms: (seed 123) -> source\nat 50ms: (seed -7.31594e+08) -> source',
  'line~': `
    ramp = [line~] -> [dac~]
    [loadbang] -> (0.5, 1 10) -> ramp
    at 15ms: (-1 30) -> ramp
    at 25ms: (2 0.1) -> ramp
    at 35ms: (0 40) -> ramp
    at 50ms: (stop) -> ramp
    at 60ms: (20) -> ramp.1
    at 61ms: (0.3) -> ramp
    at 90ms: (0.7) -> ramp`,
  'line~ rounds its steps as a running sum': '[loadbang] -> (300000, 304321 100) -> [line~] -> [wrap~] -> [dac~]',
  'vline~': `
    ramp = [vline~] -> [dac~]
    [loadbang] -> (0.2, 1 3.3, -1 7 5.1, 0.5 0 14.01, 0 2 14.01, 9 1 40) -> ramp
    at 20.37ms: (1 10, 0 5 10) -> ramp
    at 45.2ms: (-1 20) -> ramp
    at 55ms: (stop) -> ramp
    at 60.1ms: (0.25 0 -1) -> ramp
    at 70ms: (1, 0 0.01 1, 1 0.5 2) -> ramp`,
  'vline~ in small blocks': `
    patch small {
      [block~ 4]
      at 10.3ms: (1 3, 0 20 4) -> [vline~] -> [outlet~]
    }
    [small] -> [dac~]`,
  'vline~ in large blocks': `
    patch large {
      [block~ 512]
      at 23.3ms: (1 3, -0.5 20 4, 0.2 0 30) -> [vline~] -> [outlet~]
    }
    [large] -> [dac~]`,
  'vline~ that is told while it is switched off': `
    patch switched {
      at 20ms: (1) -> [switch~]
      at 10ms: (0.5, 1 15 20, 0 30 40) -> [vline~] -> [outlet~]
    }
    [switched] -> [dac~]`,
  'vline~ with a long queue': `
    [loadbang] -> (1 1, 0 1 1, 1 1 2) -> ramp
    at 2.5ms: (${Array.from({ length: 70 }, (_, i) => `${(i * i) % 7} 0.9 ${(1.2 * i).toFixed(1)}`).join(', ')}) -> ramp
    ramp = [vline~] -> [*~ 0.1] -> [dac~]`,
  'a message box whose $1 gets a bang, into line~': `
    ramp = [line~] -> [dac~]
    [loadbang] -> (1) -> ramp
    at 10ms: ($1 1000) -> ramp`,
  'clip~': 'limit = [clip~ -0.3 0.6]\n[osc~ 200] -> limit -> [dac~]\nat 50ms: (0.1) -> limit.1',
  ...Object.fromEntries(
    OPERATORS.map((name) => [
      name,
      `signals = [${name}] -> [dac~]
      [osc~ 300] -> signals
      [phasor~ 70] -> [+~ 0.1] -> signals.1
      floats = [${name} 0.3] -> [dac~].1
      [osc~ 300] -> floats
      at 50ms: (-0.7) -> floats.1`,
    ]),
  ),
  ...Object.fromEntries(Object.entries(FUNCTIONS).map(([box, values]) => [`values of ${box}`, tabulated(box, values)])),
};

/** With a true cosine in place of Pd's, the carrier would drift out of phase. */
export const steering = {
  'osc~ that steers a frequency': '[osc~ 200] -> [*~ 150] -> [+~ 400] -> [osc~] -> [dac~]',
  'cos~ that steers a frequency': '[phasor~ 200] -> [cos~] -> [*~ 150] -> [+~ 400] -> [osc~] -> [dac~]',
};
