/** The documented formulas in plain double precision. Nothing here is shared with the objects. */

export function xorshift(seed) {
  let s = seed >>> 0 || 1;
  return () => {
    s ^= s << 13;
    s ^= s >>> 17;
    s ^= s << 5;
    return s >>> 0;
  };
}

export const whiteOf = (s) => s / 2 ** 31 - 1;
export const clamp = (x, low = -1, high = 1) => Math.min(high, Math.max(low, x));
export const gain = (db) => 10 ** (db / 20);
export const forTime = (seconds, fs) => 1 - Math.exp(-1 / (seconds * fs));

export function onePole(a, y = 0) {
  return (x) => (y += a * (x - y));
}

export function differ() {
  let last = 0;
  return (x) => -last + (last = x);
}

export function kellet() {
  const p = [0.99886, 0.99332, 0.969, 0.8665, 0.55, -0.7616];
  const g = [0.0555179, 0.0750759, 0.153852, 0.3104856, 0.5329522, -0.016898];
  const b = [0, 0, 0, 0, 0, 0];
  let last = 0;
  return (w) => {
    let sum = 0.5362 * w + 0.115926 * last;
    for (let i = 0; i < 6; i++) sum += b[i] = p[i] * b[i] + g[i] * w;
    last = w;
    return clamp(sum * 0.2);
  };
}

export function cookbook(kind, freq, db, q, fs) {
  const A = 10 ** (db / 40);
  const w = (2 * Math.PI * freq) / fs;
  const [c, alpha] = [Math.cos(w), Math.sin(w) / (2 * q)];
  const k = 2 * Math.sqrt(A) * alpha;
  const [b0, b1, b2, a0, a1, a2] = {
    peak: [1 + alpha * A, -2 * c, 1 - alpha * A, 1 + alpha / A, -2 * c, 1 - alpha / A],
    lowshelf: [
      A * (A + 1 - (A - 1) * c + k),
      2 * A * (A - 1 - (A + 1) * c),
      A * (A + 1 - (A - 1) * c - k),
      A + 1 + (A - 1) * c + k,
      -2 * (A - 1 + (A + 1) * c),
      A + 1 + (A - 1) * c - k,
    ],
    highshelf: [
      A * (A + 1 + (A - 1) * c + k),
      -2 * A * (A - 1 + (A + 1) * c),
      A * (A + 1 + (A - 1) * c - k),
      A + 1 - (A - 1) * c + k,
      2 * (A - 1 - (A + 1) * c),
      A + 1 - (A - 1) * c - k,
    ],
    low: [(1 - c) / 2, 1 - c, (1 - c) / 2, 1 + alpha, -2 * c, 1 - alpha],
    high: [(1 + c) / 2, -1 - c, (1 + c) / 2, 1 + alpha, -2 * c, 1 - alpha],
    band: [alpha, 0, -alpha, 1 + alpha, -2 * c, 1 - alpha],
    notch: [1, -2 * c, 1, 1 + alpha, -2 * c, 1 - alpha],
  }[kind];
  let [s1, s2] = [0, 0];
  return (x) => {
    const y = (b0 * x + s1) / a0;
    s1 = b1 * x - a1 * y + s2;
    s2 = b2 * x - a2 * y;
    return y;
  };
}

export function shelves(fs) {
  const [low, high] = [cookbook('lowshelf', 200, 15, 0.707, fs), cookbook('highshelf', 6000, 4, 0.707, fs)];
  return (w) => high(low(w));
}

export function noiseosc(colour, seed, fs) {
  const [draw, pink, difference, grey] = [xorshift(seed), kellet(), differ(), shelves(fs)];
  let b = 0;
  const shape = {
    white: (w) => w,
    pink,
    brown: (w) => 5 * (b = 0.99 * b + 0.01 * w),
    blue: (w) => 0.7 * difference(pink(w)),
    violet: (w) => 0.5 * difference(w),
    grey: (w) => 0.25 * grey(w),
  }[colour];
  return () => clamp(shape(whiteOf(draw())));
}

/** All seven colours of one sample. */
export function classicColours(seed, fs, blocksDc = true) {
  const draw = xorshift(seed);
  const w = () => whiteOf(draw());
  const [rows, grey] = [[0, 0, 0, 0, 0], cookbook('peak', 1000, -12, 0.707, fs)];
  let [counter, b, x1, y1, p, v1] = [0, 0, 0, 0, 0, 0];
  const blue = () => 0.6 * (-p + (p = w()));
  return () => {
    const white = w();
    counter = (counter + 1) % 32;
    if (counter === 0) for (let i = 0; i < 5; i++) rows[i] = w();
    else rows[Math.log2(counter & -counter)] = w();
    const pink = (rows.reduce((sum, row) => sum + row) + w()) * 0.578;
    b = 0.9999 * b + 0.1 * w();
    [y1, x1] = [b - x1 + 0.995 * y1, b];
    const colours = [white, pink, (blocksDc ? y1 : b) * 2.25, blue(), 0.6 * (-v1 + (v1 = blue())), grey(w()) * 0.72];
    return [...colours, draw() / (2 ** 32 - 1) < 2205 / fs ? (draw() % 2 ? 0.648 : -0.648) : 0];
  };
}

export function morph(colours, type) {
  const lower = Math.min(5, Math.floor(type));
  const f = type - lower;
  const t = f * f * (3 - 2 * f);
  return Math.cos((t * Math.PI) / 2) * colours[lower] + Math.sin((t * Math.PI) / 2) * colours[lower + 1];
}

export function sparse(seed, fs) {
  let s = BigInt(seed);
  const draw = () => Number((s = (1103515245n * s + 12345n) % 2n ** 31n)) / 2 ** 31;
  return (freq) => (draw() < freq / fs ? 2 * draw() - 1 : 0);
}

export function vinyl([surface, crackleRate, crackle, popRate, pop, amount], seed, fs) {
  const next = xorshift(seed);
  const draw = () => (next() | 0) / 2 ** 31;
  const [first, second, third] = [8000, 800, 200].map((f) => onePole(1 - Math.exp((-2 * Math.PI * f) / fs)));
  let [h, w1, ec, ep] = [0, 0, 0, 0];
  return (x) => {
    const w = draw();
    h = Math.exp((-2 * Math.PI * 300) / fs) * (h + w - w1);
    w1 = w;
    ec = draw() / 2 + 0.5 < crackleRate / fs ? 1 : ec * Math.exp(-1 / (0.002 * fs));
    ep = draw() / 2 + 0.5 < popRate / fs ? 1 : ep * Math.exp(-1 / (0.01 * fs));
    const c0 = first(ec * w);
    return x + (h * (1 + w / 2) * surface * 0.05 + (c0 - second(c0)) * crackle + third(ep) * pop) * amount;
  };
}

export function envfollow(attack, release, fs) {
  let e = 0;
  return (x) => (e += forTime((Math.abs(x) > e ? attack : release) / 1000, fs) * (Math.abs(x) - e));
}

export function following(source, { level, floor, sensitivity = 1, attack = 10, release = 100 }, seed, fs) {
  const [draw, envelope] = [xorshift(seed), envfollow(attack, release, fs)];
  return (x) => {
    const m = clamp(Math.max(gain(floor), (20 * Math.log10(envelope(x) * sensitivity)) / 40 + 1), 0, 1);
    return source(whiteOf(draw())) * gain(level) * m;
  };
}

export function lores(fs) {
  let [y1, y2] = [0, 0];
  return (x, cutoff, resonance) => {
    const r = 0.882497 * Math.exp(0.125 * resonance);
    const [c1, c2] = [-2 * r * Math.cos((2 * Math.PI * cutoff) / fs), r * r];
    [y1, y2] = [(1 + c1 + c2) * x - c1 * y1 - c2 * y2, y1];
    return y1;
  };
}
