import { type Box, control, defineControl, type Methods, type Receiver } from '../../../runtime/authoring/index.ts';
import { argument, toInt } from '../../shared/messages.ts';
import { byFloat, floatsOf } from '../parts.ts';

const [UP, DOWN, UP_AND_DOWN] = [0, 1, 2];
const LARGEST = 2 ** 24;

/** One end of the count, and the outlet that tells of reaching it. */
class End {
  /** Where this round turns. A jump outside the range moves it for one round. */
  current: number;
  private isRaised = false;

  constructor(
    public usual: number,
    private readonly outlet: Receiver,
  ) {
    this.current = usual;
  }

  set(value: number): void {
    this.current = this.usual = toInt(value);
  }

  report(isReached: boolean, asBang: boolean): void {
    const wasRaised = this.isRaised;
    this.isRaised = isReached && !asBang;
    if (isReached && asBang) this.outlet.bang();
    else if (isReached || wasRaised) this.outlet.float(isReached ? 1 : 0);
  }
}

class Counter {
  readonly low: End;
  readonly high: End;
  carriesBangs = false;
  isAncient = false;
  private mode = UP;
  private step = 1;
  private count: number;
  private rounds = 0;

  constructor(private readonly box: Box) {
    const values = floatsOf(box.args).slice(0, 3).map(toInt);
    if (values.length === 3) this.setMode(values.shift()!);
    const ends = values.length === 2 ? values.sort((a, b) => a - b) : [0, values[0] ?? LARGEST];
    [this.low, this.high] = ends.map((end, i) => new End(end, box.outlets[i + 1]));
    this.count = (this.step > 0 ? ends[0] : ends[1]) - this.step;
  }

  setMode(mode: number): void {
    this.mode = mode === DOWN || mode === UP_AND_DOWN ? mode : UP;
    if (this.mode !== UP_AND_DOWN) this.step = this.mode === UP ? 1 : -1;
  }

  reverse(): void {
    this.step = -this.step;
    if (this.mode !== UP_AND_DOWN) this.mode = this.step > 0 ? UP : DOWN;
  }

  /** With a step, it moves that way once and does not bounce. */
  advance(ownStep?: number): void {
    let step = ownStep ?? this.step;
    const [low, high] = [this.low.current, this.high.current];
    const next = this.count + step;
    const hasOverrun = step > 0 ? next > high : next < low;
    if (hasOverrun && this.mode === UP_AND_DOWN && ownStep === undefined) {
      step = this.step = -step;
      this.count = step > 0 ? low + 1 : high - 1;
    } else if (hasOverrun) this.count = step > 0 ? low : high;
    else this.count = next;
    this.count = Math.max(low, Math.min(high, this.count));
    this.send(step > 0 && this.count >= high, step < 0 && this.count <= low);
  }

  /** Makes a value the next one, or with `isHeard` the present one. */
  jump(value: number, isHeard: boolean, raisesFlag = false): void {
    this.count = isHeard ? value : value - this.step;
    if (!isHeard) return;
    const isAtTop = this.step > 0 && value >= this.high.current;
    if (raisesFlag) return this.send(isAtTop, this.step < 0 && value <= this.low.current);
    if (isAtTop) this.box.outlets[3].float(++this.rounds);
    else if (this.step > 0) this.high.report(false, this.carriesBangs);
    this.box.outlets[0].float(value);
  }

  /** Ends what a jump outside the range began, and gives the minimum. */
  restoreRange(): number {
    [this.low.current, this.high.current] = [this.low.usual, this.high.usual];
    return this.low.usual;
  }

  jumpInside(value: number, isHeard: boolean): void {
    if (value >= this.low.current && value <= this.high.current) this.jump(value, isHeard);
  }

  jumpAnywhere(value: number, isHeard: boolean): void {
    if (this.isAncient) this.low.set(value);
    else if (value < this.low.current) this.low.current = value;
    else if (value > this.high.current) this.high.current = value;
    this.jump(value, isHeard, !this.isAncient);
  }

  private send(isAtTop: boolean, isAtBottom: boolean): void {
    const { count, low, high } = this;
    if (isAtTop || isAtBottom) this.restoreRange();
    if (isAtTop) this.box.outlets[3].float(++this.rounds);
    high.report(isAtTop, this.carriesBangs);
    if (!isAtTop) low.report(isAtBottom, this.carriesBangs);
    this.box.outlets[0].float(count);
  }
}

export const counter = defineControl({
  name: 'counter',
  help: 'Counts up, down, or up and down between two whole numbers.',
  example: '[loadbang] -> [metro 20] -> [cyclone/counter 1 4] -> [print]',
  args: [argument('range', 'rest', 'MAX, or MIN MAX, or DIRECTION MIN MAX.')],
  inlets: {
    in: control('A bang or a float counts.'),
    direction: control('0 is up, 1 down, 2 up and down; a bang turns round.'),
    next: control('Sets the next count; a bang stands for the minimum.'),
    now: control('Sets the count and sends it; a bang stands for the minimum.'),
    max: control('Sets the maximum; a bang jumps there.'),
  },
  outlets: {
    out: control('The count.'),
    bottom: control('1 on counting down to the minimum, and 0 on leaving it.'),
    top: control('1 on counting up to the maximum, and 0 on leaving it.'),
    rounds: control('How often the maximum has been reached.'),
  },
  attributes: {
    carryflag: { help: '1 has the ends send a bang in place of 1 and 0.' },
    compatmode: { help: '1 has the third and fourth inlets set the minimum too.' },
  },
  messages: {
    'next, inc, dec': 'Counts on, one up, or one down.',
    'up, down, updown': 'Sets the direction.',
    'set N, goto N': 'Sets the next count, if it is in the range.',
    'jam N': 'Sets the count and sends it, if it is in the range.',
    'min N': 'Sets the minimum and jumps there.',
    'setmin N, max N': 'Sets one end.',
    'carrybang, carryint, flags CARRY COMPAT': 'Set the attributes.',
    state: 'Shows the range on the console.',
  },
  create(box) {
    const counter = new Counter(box);
    const { low, high } = counter;
    const next = () => counter.advance();
    const set = byFloat((value) => counter.jumpInside(toInt(value), false));
    const carryflag = byFloat((value) =>
      toInt(value) >>> 1 ? box.warn('carryflag is 0 or 1') : (counter.carriesBangs = value >= 1),
    );
    const compatmode = byFloat((value) => (counter.isAncient = toInt(value) !== 0));
    const state = () => box.post(`counter: from ${low.current} to ${high.current}`);
    const messages: Methods['messages'] = {
      next,
      set,
      goto: set,
      carryflag,
      compatmode,
      state,
      inc: () => counter.advance(1),
      dec: () => counter.advance(-1),
      up: () => counter.setMode(UP),
      down: () => counter.setMode(DOWN),
      updown: () => counter.setMode(UP_AND_DOWN),
      jam: byFloat((value) => counter.jumpInside(toInt(value), true)),
      min: byFloat((value) => {
        low.set(value);
        counter.jump(low.current, true);
      }),
      setmin: byFloat((value) => (low.usual = toInt(value))),
      max: byFloat((value) => high.set(value)),
      carrybang: () => carryflag([1]),
      carryint: () => carryflag([0]),
      flags(atoms) {
        carryflag(atoms);
        compatmode(atoms.slice(1));
      },
    };
    const jumping = (isHeard: boolean): Methods => ({
      bang: () => counter.jump(counter.restoreRange(), isHeard),
      float: (value) => counter.jumpAnywhere(toInt(value), isHeard),
    });
    const others: Methods[] = [
      { bang: () => counter.reverse(), float: (value) => counter.setMode(toInt(value)) },
      jumping(false),
      jumping(true),
      { bang: () => counter.jump(Math.max(low.current, high.current), true, true), float: (value) => high.set(value) },
    ];
    return {
      inlets: [{ bang: next, float: next, messages }, ...others.map((each) => ({ ...each, messages: { state } }))],
    };
  },
});
