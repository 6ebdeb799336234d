/** Noise through a box, which is sent each message in turn. A message is its inlet and its text. */
const filtering = (box, ...messages) => `
  filter = [${box}]
  [noise~] -> filter -> [dac~]
  ${messages.map(([inlet, text], i) => `at ${15 * (i + 1)}ms: (${text}) -> filter.${inlet}`).join('\n')}`;

const withSecondOutlet = (patch) => `${patch}\nfilter.1 -> [dac~].1`;

const real = (name) => filtering(`${name} 0.9`, [1, -0.5], [0, 'set 3'], [1, 0.99], [0, 'clear']);

const complex = (name) =>
  `${withSecondOutlet(filtering(`${name} 0.8 0.5`, [2, -0.5], [0, 'set 3 -2'], [3, 0.1], [0, 'clear']))}
  [osc~ 500] -> filter.1`;

export const filters = {
  'lop~': filtering('lop~ 400', [1, 5000], [0, 'clear'], [1, 30000], [1, -5], [1, 20]),
  'hip~': filtering('hip~ 400', [1, 5000], [0, 'clear'], [1, 30000], [1, 5], [1, 0]),
  'bp~': filtering('bp~ 1000 10', [1, 200], [2, 100], [0, 'clear'], [1, 15000], [2, 0], [1, 0]),
  'bp~ when very sharp': filtering('bp~ 310 800'),
  'vcf~ with a float for its frequency': withSecondOutlet(filtering('vcf~ 5', [1, 1000], [2, 200], [1, 30000], [2, 0])),
  'vcf~ when swept': `${withSecondOutlet(filtering('vcf~ 60'))}\n[phasor~ 20] -> [*~ 1800] -> [-~ 100] -> filter.1`,
  'biquad~': filtering(
    'biquad~ 1.41407 -0.9998 0.01 -0.0141421 0.01',
    [0, 'set 9 -9'],
    [0, '0.5 -0.2 1 0.3 -0.1'],
    [0, 'clear'],
    [0, '1.9 0.2 1 0 0'],
    [0, '0 -1.1 1 0 0'],
    [0, '0.9 0 0.1'],
  ),
  'slop~': filtering('slop~ 1000 0.2 50 0.1 4000', [1, 100], [2, 0], [0, 'set 2'], [4, 1e9], [3, 20000]),
  ...Object.fromEntries(['rpole~', 'rzero~', 'rzero_rev~'].map((name) => [name, real(name)])),
  ...Object.fromEntries(['cpole~', 'czero~', 'czero_rev~'].map((name) => [name, complex(name)])),
  'rpole~ with a signal for its coefficient': `${filtering('rpole~')}\n[osc~ 100] -> [*~ 0.9] -> filter.1`,
  'samphold~': `${filtering('samphold~', [0, 'set 2'], [0, 'reset'], [0, 'reset -1'])}\n[phasor~ 173] -> filter.1`,
  'bob~': filtering('bob~', [1, 2000], [2, 3.5], [0, 'saturation 0.5'], [0, 'oversample 3'], [0, 'clear'], [2, 6]),
  'lrshift~':
    '[noise~] -> [lrshift~ 3] -> [dac~]\n[noise~] -> [lrshift~ -5] -> [dac~].1\n[noise~] -> [lrshift~ 99] -> [dac~]',
};
