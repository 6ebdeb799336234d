import { type Atoms, control, defineControl, symbolOf } from '../../../../runtime/authoring/index.ts';
import { argument, intOf, withFloat } from '../../../shared/messages.ts';
import { findTable } from '../../data/table.ts';
import { sendFloats } from './messages.ts';
import { binOf, type Complex, detuning, hann, hannGain, minus, powerOf, type Spectrum, turned } from './spectrum.ts';

const DEFAULT_MOST_PEAKS = 100;
const LEAST_POINTS = 8;
/** Of the whole spectrum's power. */
const LEAST_SHARE = 1e-5;
/** In bins. */
const MOST_DETUNING = 0.7;

interface Peak {
  readonly bin: number;
  /** The cosine and sine parts, not yet divided by half the size. */
  readonly phasor: Complex;
}

/** How far the bins on both sides are from what a lone sinusoid would give, relative to its power. */
function misfit(windowed: readonly Complex[], bin: number, detune: number, phasor: Complex): number {
  const errorAt = (side: number) => {
    const angle = Math.PI * (detune - side);
    return powerOf(minus(turned(phasor, -angle, hannGain(angle)), windowed[bin + side]));
  };
  return (errorAt(-1) + errorAt(1)) / powerOf(phasor);
}

/** The bins that stand above two neighbours on each side under a Hann window, lowest first. */
function findPeaks(spectrum: Spectrum, size: number, mostMisfit: number): Peak[] {
  const bins = Array.from({ length: size >> 1 }, (_, bin) => binOf(spectrum, bin));
  const floor = LEAST_SHARE * bins.reduce((sum, bin) => sum + powerOf(bin), 0);
  const windowed = bins.slice(1).map((above, k) => (k > 0 ? hann(bins[k - 1], bins[k], above) : { re: 0, im: 0 }));
  const powers = windowed.map(powerOf);
  return powers.flatMap((power, bin) => {
    // A neighbour beyond either end is undefined, which fails the comparison.
    if (power < floor || ![-2, -1, 1, 2].every((side) => power > powers[bin + side])) return [];
    const detune = detuning(bins[bin - 1], windowed[bin], bins[bin + 1]);
    if (Math.abs(detune) > MOST_DETUNING) return [];
    const phasor = turned(windowed[bin], Math.PI * detune, 1 / hannGain(Math.PI * detune));
    return mostMisfit > 0 && misfit(windowed, bin, detune, phasor) > mostMisfit ? [] : [{ bin: bin + detune, phasor }];
  });
}

export const pique = defineControl({
  name: 'pique',
  help: 'Finds the sinusoids in a spectrum that two tables hold, as [rfft~] gives it with no window.',
  example: [
    '[table re 64]',
    '[table im 64]',
    'spectrum = [rfft~]',
    '[osc~ 5000] -> spectrum -> [tabsend~ re]',
    'spectrum.1 -> [tabsend~ im]',
    '[loadbang] -> [delay 10] -> (64 re im 4) -> [pique] -> [print peak]',
  ].join('\n'),
  args: [argument('most', 'float', `The most peaks that a list may ask for; ${DEFAULT_MOST_PEAKS} by default.`)],
  inlets: { in: control("A list: the transform's size, the real table, the imaginary table and the most peaks.") },
  outlets: { peaks: control('For each peak from the lowest: index, Hz, amplitude, cosine part and sine part.') },
  messages: { 'errthresh RATIO': "Drops peaks whose shape is further than this from a sinusoid's. 0 keeps all." },
  create(box) {
    const most = intOf(box.args[0]) >= 1 ? intOf(box.args[0]) : DEFAULT_MOST_PEAKS;
    let mostMisfit = 0;
    function list(atoms: Atoms): void {
      const [size, count] = [intOf(atoms[0]), intOf(atoms[3])];
      if (size < LEAST_POINTS || count < 1) {
        return box.warn(`the list needs a size of ${LEAST_POINTS} or more, two tables and a number of peaks`);
      }
      const [re, im] = [atoms[1], atoms[2]].map((name) => findTable(box, symbolOf(name))?.samples);
      if (!re || !im) return;
      if (Math.min(re.length, im.length) < size) return box.warn(`both tables must have ${size} points or more`);
      box.spend(size);
      const peaks = findPeaks({ re, im }, size, mostMisfit).slice(0, Math.min(count, most));
      peaks.forEach(({ bin, phasor }, index) => {
        const parts = [Math.sqrt(powerOf(phasor)), phasor.re, phasor.im].map((part) => (2 * part) / size);
        sendFloats(box.outlets[0], [index, (bin * box.rate) / size, ...parts]);
      });
    }
    return { inlets: [{ list, messages: { errthresh: withFloat(box, (ratio: number) => (mostMisfit = ratio)) } }] };
  },
});
