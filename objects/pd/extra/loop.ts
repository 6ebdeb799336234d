import {
  abs,
  add,
  and,
  cell,
  defineSignal,
  div,
  dual,
  eq,
  floatOf,
  ge,
  lt,
  max,
  min,
  mul,
  type Real,
  select,
  signal,
  spare,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';

const PHASE = cell('phase', 'f64');
/** Zero when the window is to be sampled at once. */
const WINDOW = cell('window', 'f32');

const atLeastOneSample = (window: Real): Real => select(lt(window, 0), min(window, -1), max(window, 1));

export const loop = defineSignal({
  name: 'loop~',
  help: 'The phase for a looping sampler, whose window changes size only as the loop starts over.',
  example: 'looper = [loop~ @speed 1 @window 200]\nlooper -> [cos~] -> [*~ 0.1] => [dac~]',
  inlets: {
    speed: dual({ help: 'The transposition, where 1 is the recorded pitch.' }),
    window: dual({ help: 'The length of the loop.', unit: 'samples' }),
  },
  outlets: { phase: signal('From 0 to 1.'), window: spare('The length of the present loop.') },
  messages: { bang: 'Starts the loop over.', 'set PHASE': 'Jumps to a phase from 0 to 1.' },
  create(box) {
    function jump(phase: number): void {
      box.cell(PHASE).set(phase >= 0 && phase <= 1 ? phase : 0);
      box.cell(WINDOW).set(0);
    }
    box.cell(WINDOW).set(1);
    return { inlets: [{ bang: () => jump(0), messages: { set: ([phase]) => jump(floatOf(phase)) } }] };
  },
  kernel({ speed, window }) {
    const [phase, held] = [state(PHASE), state(WINDOW)];
    const wanted = atLeastOneSample(window);
    const length = select(eq(held.value, 0), wanted, held.value);
    const step = mul(div(1, abs(length)), speed);
    const next = add(phase.value, select(and(ge(step, 0), lt(step, 1)), step, 0));
    const isOver = ge(next, 1);
    return [single(phase.set(select(isOver, sub(next, 1), next))), held.set(select(isOver, wanted, length))];
  },
});
