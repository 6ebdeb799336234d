/** Chaotic maps, stepped at a frequency. The formulas are those of ELSE's help, which credits SuperCollider's. */
import {
  abs,
  add,
  type Atoms,
  cell,
  clamp,
  div,
  dual,
  floatOf,
  floor,
  flush,
  mul,
  type Num,
  type ObjectDeclaration,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  single,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { cos, sin, TWO_PI } from '../../shared/dsp/index.ts';
import { type Given, numberArgument, signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import {
  cycle,
  FREQUENCY_FLAG,
  FREQUENCY_MESSAGES,
  generator,
  PHASE,
  restartCycle,
  stepOf,
} from '../parts/frequencies.ts';
import { between, latch, ratioOrZero, withoutDc } from '../parts/kernels.ts';

export function startAtNyquist(box: SignalBox, { rest }: Given): void {
  if (rest.length === 0 && box.attribute('freq') === undefined) box.parameter('freq').set(box.rate / 2);
}

interface ChaoticMap {
  readonly name: string;
  readonly help: string;
  /** With their defaults, in the order of the arguments. */
  readonly constants: Readonly<Record<string, number>>;
  readonly variables: Readonly<Record<string, number>>;
  /** Gives the variables' next values, in order. */
  next(values: Readonly<Record<string, Real>>): Real[];
  /** From the first variable. */
  output?(x: Real, context: Readonly<Record<string, Real>>, rate: number): Real;
  /** Whether the first output is the starting value itself. */
  readonly showsStart?: boolean;
}

function chaoticMap(map: ChaoticMap): ObjectDeclaration {
  const { name, help, constants, variables } = map;
  const defaults = Object.entries({ ...constants, ...variables });
  const keyOf = (word: string) => cell(`map ${word}`, 'f64');
  const explained = (word: string) => (word in constants ? 'A constant of the map.' : 'Where this variable starts.');
  return signalObject({
    name,
    help,
    example: heard(`${name} 4000`),
    flags: FREQUENCY_FLAG,
    args: ['freq', ...defaults.map(([word, value]) => numberArgument(word, `${explained(word)} Default: ${value}.`))],
    inlets: { freq: dual({ help: 'Steps a second. By default, half the sample rate.', unit: 'Hz' }) },
    outlets: { out: signal('The signal.') },
    messages: {
      [`coeffs ${defaults.map(([word]) => word.toUpperCase()).join(' ')}`]:
        'Sets as many of these as are given, and starts again.',
      ...FREQUENCY_MESSAGES,
    },
    create(box, given) {
      let current = defaults.map(([, value], i) => Math.fround(floatOf(given.rest[i + 1], value)));
      function coeffs(values: Atoms): void {
        current = current.map((value, i) => floatOf(values[i], value));
        defaults.forEach(([word], i) => box.cell(keyOf(word)).set(current[i]));
        if (map.showsStart) box.cell(PHASE).set(0);
        else restartCycle(box);
      }
      startAtNyquist(box, given);
      const instance = generator(box, given, { messages: { coeffs }, recount: () => coeffs([]) });
      coeffs([]);
      return instance;
    },
    kernel({ freq }, { rate }) {
      const { isStarting, phase } = cycle(stepOf(freq, rate));
      const states = Object.keys(variables).map((word) => state(keyOf(word)));
      const values = Object.fromEntries([
        ...Object.keys(constants).map((word) => [word, setting(keyOf(word))] as const),
        ...Object.keys(variables).map((word, i) => [word, states[i].value] as const),
      ]);
      const [x] = map.next(values).map((next, i) => states[i].set(select(isStarting, flush(next), states[i].value)));
      return map.output?.(x, { ...values, phase, before: latch(isStarting, states[0].value) }, rate) ?? x;
    },
  });
}

const modulo = (x: Real, m: Num): Real => sub(x, mul(m, floor(div(x, m))));

const IKEDA_HIGH_PASS_HZ = 5;

/** One step of the classic Runge–Kutta method. */
export function rungeKutta(start: readonly Real[], h: Num, slopes: (at: readonly Real[]) => Real[]): Real[] {
  const ahead = (by: Num, slope: Real[]) => slopes(start.map((x, i) => add(x, mul(by, slope[i]))));
  const k1 = slopes(start);
  const k2 = ahead(mul(h, 0.5), k1);
  const k3 = ahead(mul(h, 0.5), k2);
  const k4 = ahead(h, k3);
  return start.map((x, i) => add(x, mul(div(h, 6), add(k1[i], mul(2, add(k2[i], k3[i])), k4[i]))));
}

const MAPS: readonly ChaoticMap[] = [
  {
    name: 'cusp~',
    help: 'The cusp map: y = a − b·√|y|.',
    constants: { a: 1, b: 1.9 },
    variables: { y: 0 },
    next: ({ a, b, y }) => [sub(a, mul(b, sqrt(abs(y))))],
  },
  {
    name: 'quad~',
    help: 'The quadratic map: y = a·y² + b·y + c.',
    constants: { a: 1, b: -1, c: -0.75 },
    variables: { y: 0 },
    next: ({ a, b, c, y }) => [add(mul(a, y, y), mul(b, y), c)],
  },
  {
    name: 'logistic~',
    help: 'The logistic map: y = (3 + p)·y·(1 − y).',
    constants: { p: 1 },
    variables: { y: 0.1 },
    next: ({ p, y }) => [mul(add(3, clamp(p, 0, 1)), y, sub(1, y))],
    output: (y) => sub(mul(2, y), 1),
  },
  {
    name: 'lincong~',
    help: 'A linear congruential map: y = (a·y + c) mod m.',
    constants: { a: 1.1, c: 0.13, m: 1 },
    variables: { y: 0 },
    next: ({ a, c, m, y }) => [modulo(add(mul(a, y), c), m)],
    output: (y, { m }) => sub(ratioOrZero(mul(2, y), m), 1),
  },
  {
    name: 'henon~',
    help: "Hénon's map: y = 1 − a·y1² + b·y2.",
    constants: { a: 1.4, b: 0.3 },
    variables: { y1: 0, y2: 0 },
    next: ({ a, b, y1, y2 }) => [add(sub(1, mul(a, y1, y1)), mul(b, y2)), y1],
    output: (y) => div(y, 1.5),
    showsStart: true,
  },
  {
    name: 'gbman~',
    help: 'The gingerbread man map: y = 1 + |y1| − y2.',
    constants: {},
    variables: { y1: 1.2, y2: 2.1 },
    next: ({ y1, y2 }) => [single(sub(add(1, abs(y1)), y2)), y1],
    output: (y) => mul(sub(y, 2.5), 0.182),
  },
  {
    name: 'standard~',
    help: "Chirikov's standard map: y += k·sin x, then x += y, both modulo 2π.",
    constants: { k: 1 },
    variables: { x: 0.5, y: 0 },
    next({ k, x, y }) {
      const kicked = modulo(add(y, mul(k, sin(x))), TWO_PI);
      return [modulo(add(x, kicked), TWO_PI), kicked];
    },
    output: (x) => sub(div(x, Math.PI), 1),
  },
  {
    name: 'latoocarfian~',
    help: "Pickover's map: x = sin(b·y) + c·sin(b·x), and y = sin(a·x) + d·sin(a·y).",
    constants: { a: 1, b: 3, c: 0.5, d: 0.5 },
    variables: { x: 0.5, y: 0.5 },
    next: ({ a, b, c, d, x, y }) => [
      add(sin(mul(b, y)), mul(c, sin(mul(b, x)))),
      add(sin(mul(a, x)), mul(d, sin(mul(a, y)))),
    ],
  },
  {
    name: 'fbsine2~',
    help: 'A sine with chaotic feedback: x = sin(im·y + fb·x), and y = (a·y + c) mod 2π.',
    constants: { im: 1, fb: 0.1, a: 1.1, c: 0.5 },
    variables: { x: 0.1, y: 0.1 },
    next: ({ im, fb, a, c, x, y }) => [sin(add(mul(im, y), mul(fb, x))), modulo(add(mul(a, y), c), TWO_PI)],
  },
  {
    name: 'ikeda~',
    help: "Ikeda's map, which turns a point by 0.4 − 6 / (1 + x² + y²), scales it by u and moves it by 1.",
    constants: { u: 0.75 },
    variables: { x: 0, y: 0 },
    next({ u, x, y }) {
      const angle = sub(0.4, div(6, add(1, mul(x, x), mul(y, y))));
      const moved = add(1, mul(u, sub(mul(x, cos(angle)), mul(y, sin(angle)))));

      return [moved, mul(u, add(mul(moved, sin(angle)), mul(y, cos(angle))))];
    },
    output: (x, _, rate) => withoutDc(x, 1 - (2 * Math.PI * IKEDA_HIGH_PASS_HZ) / rate),
  },
  {
    name: 'lorenz~',
    help: "Lorenz's attractor, followed in steps of h.",
    constants: { s: 10, r: 28, b: 2.667, h: 0.05 },
    variables: { x: 0.1, y: 0, z: 0 },
    next: ({ s, r, b, h, x, y, z }) =>
      rungeKutta([x, y, z], h, ([u, v, w]) => [
        mul(s, sub(v, u)),
        sub(mul(u, sub(r, w)), v),
        sub(mul(u, v), mul(b, w)),
      ]),
    output: (x, { before, phase }) => mul(between(before, x, phase), 0.04),
  },
];

export const chaoticMaps = MAPS.map(chaoticMap);
