/** Objects whose every bit is Pd's with `exact`. Each is fed by noise, or by noise × a + b where it says [a, b]. */
const NOISE = [1, 0];

export const EXACT_CASES = Object.entries({
  'osc~ 440.7': [],
  'osc~': [[300, 500]],
  'phasor~': [[300, 100]],
  'cos~': [[2000, 0]],
  'lop~ 700': [NOISE],
  'hip~ 30': [NOISE],
  'bp~ 3 20': [NOISE],
  'vcf~ 7': [NOISE, [300, 900]],
  'biquad~ 1.7 -0.9 0.3 0.2 0.1': [NOISE],
  'cpole~ 0.7 0.4': [NOISE, NOISE],
  'czero~ 0.7 0.4': [NOISE, NOISE],
  'hilbert~': [NOISE],
  'sqrt~': [[3, 4]],
  'rsqrt~': [[3, 4]],
  'mtof~': [[30, 60]],
  '/~ 7': [NOISE],
  'expr~ $v1/7': [NOISE],
  'delread4~ line': [[10, 20]],
  'tabread4~ wave': [[30, 32]],
  'tabosc4~ wave': [[300, 500]],
});

/** A .pd file that plays each case on a channel of its own, and on the next one a sum of many cords. */
export function exactPatch() {
  const [records, cords] = [['#N canvas 0 0 400 300 12'], []];
  const add = (text, kind = 'obj') => records.push(`#X ${kind} 0 0 ${text.replace(/[$;]/g, '\\$&')}`) - 2;
  const join = (from, to, inlet = 0) => (cords.push(`#X connect ${from} 0 ${to} ${inlet}`), to);
  const noise = ([a, b]) => join(join(add('noise~'), add(`*~ ${a}`)), add(`+~ ${b}`));

  add('table wave 67');
  join(add('loadbang'), add(`; wave 0 ${Array.from({ length: 67 }, (_, i) => ((i * i) % 13) / 8).join(' ')}`, 'msg'));
  join(noise(NOISE), add('delwrite~ line 100'));
  EXACT_CASES.forEach(([text, inputs], channel) => {
    const box = add(text);
    inputs.forEach((range, inlet) => join(noise(range), box, inlet));
    join(box, add(`dac~ ${channel + 1}`));
  });
  const sum = add(`dac~ ${EXACT_CASES.length + 1}`);
  for (let i = 1; i <= 40; i++) join(noise([i, 0]), sum);
  return `${[...records, ...cords].join(';\n')};\n`;
}

export const EXACT_NAMES = [...EXACT_CASES.map(([text]) => text), 'a sum of 40 cords'];
export const EXACT_FRAMES = 2400;

/** The last sample of each channel, by name. */
export const lastFrame = (interleaved) =>
  Object.fromEntries(EXACT_NAMES.map((name, i) => [name, interleaved[(EXACT_FRAMES - 1) * EXACT_NAMES.length + i]]));
