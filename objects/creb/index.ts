/** The exponential envelopes of creb 0.9. */
import {
  add,
  and,
  cell,
  control,
  defineSignal,
  div,
  double,
  type Family,
  floatOf,
  gt,
  int,
  max,
  type Methods,
  mul,
  type Real,
  select,
  setting,
  signal,
  single,
  state,
  sub,
} from '../../runtime/authoring/index.ts';
import { expm1 } from '../shared/dsp/index.ts';

const [RELEASING, ATTACKING, DECAYING] = [0, 1, 2];
const STAGE = cell('stage', 'i32');

/** A stage's time is that in which it comes within this of its target: 60 dB. */
const CLOSE = 0.001;
const LOG_OF_CLOSE = -3 * Math.LN10;

const PORTS = {
  attack: control('In milliseconds.'),
  decay: control('In milliseconds.'),
  sustain: control('The level that it holds, from 0 to 1.'),
  release: control('In milliseconds.'),
};
type Name = keyof typeof PORTS;

const valueOf = (name: Name): Real => setting(cell(name, 'f32'));

/** Without a decay it holds at 1, and without a release it cannot be stopped. */
function envelope(name: string, help: string, example: string, names: readonly Name[]) {
  const canStop = names.includes('release');
  return defineSignal<string>({
    name,
    help,
    example: `level = [*~] -> [*~ 0.1] => [dac~]\n[osc~ 440] -> level\n[loadbang] -> [creb/${name} ${example}] -> level.1`,
    args: names,
    inlets: {
      in: control(canStop ? 'A bang or a float other than 0 starts it, and 0 stops it.' : 'A bang starts it.'),
      ...Object.fromEntries(names.map((each) => [each, PORTS[each]])),
    },
    outlets: { out: signal('The envelope, from 0 to 1.') },
    messages: { start: 'Begins the attack.', ...(canStop && { stop: 'Begins the release.' }) },
    create(box) {
      const float = (gate: number) => box.cell(STAGE).set(gate === 0 ? RELEASING : ATTACKING);
      const start = () => float(1);
      const hot: Methods = canStop
        ? { bang: start, float, messages: { start, stop: () => float(0) } }
        : { bang: start, messages: { start } };
      const cold = names.map((each, index): Methods => {
        const held = box.cell(cell(each, 'f32'));
        held.set(floatOf(box.args[index]));
        return { float: (value) => held.set(value) };
      });
      return { inlets: [hot, ...cold] };
    },
    // y = y₁ + k·(target − y₁), where k = 1 − 0.001^(1 / samples)
    kernel(_, { rate }) {
      const stepOf = (time: Name) =>
        single(mul(-1, expm1(div((LOG_OF_CLOSE * 1000) / rate, max(1e-6, double(valueOf(time)))))));
      const [stage, level] = [state(STAGE), state()];
      const byStage = (attack: Real | number, decay: Real | number, release: Real | number) =>
        select(int.eq(stage.value, ATTACKING), attack, select(int.eq(stage.value, DECAYING), decay, release));
      const target = byStage(1, names.includes('sustain') ? valueOf('sustain') : 0, 0);
      const step = byStage(stepOf('attack'), stepOf('decay'), stepOf('release'));
      const next = level.set(add(level.value, mul(step, sub(target, level.value))));
      const hasPeaked = and(int.eq(stage.value, ATTACKING), gt(next, 1 - CLOSE));
      stage.set(names.includes('decay') ? int.select(hasPeaked, DECAYING, stage.value) : stage.value);
      return level.value;
    },
  });
}

export const families: readonly Family[] = [
  {
    title: 'Envelopes',
    objects: [
      envelope('ead~', 'An envelope of an attack and a decay.', '5 200', ['attack', 'decay']),
      envelope('ear~', 'An envelope that rises, holds, and falls when it is stopped.', '5 200', ['attack', 'release']),
      envelope(
        'eadsr~',
        'An envelope of attack, decay, sustain and release.',
        '5 50 0.5 200',
        Object.keys(PORTS) as Name[],
      ),
    ],
  },
];
