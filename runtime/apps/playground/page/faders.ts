import { formatNumber, isNumeral } from '../../../../parser/words.ts';
import type { ParamInfo } from '../project.ts';
import { element } from './dom.ts';
import { taperOf } from './taper.ts';

type Value = number | string;

const STEPS = 200;
const CAP_COLOURS = 4;

const spelled = (value: Value) => (typeof value === 'number' ? formatNumber(value) : value);

/** What was typed into a param's field, brought into its range. */
function typedValue(text: string, { initial, range }: ParamInfo): Value | undefined {
  const plain = text.trim().replace('−', '-');
  if (!isNumeral(plain)) return (typeof initial === 'string' && plain) || undefined;
  const [low, high] = range ?? [-Infinity, Infinity];
  const value = Math.min(high, Math.max(low, Number(plain)));
  return Number.isFinite(Math.fround(value)) ? value : undefined;
}

/** A slider and a number field for each param. */
export class Faders {
  /** The params that are no longer at their defaults. */
  readonly moved = new Map<string, Value>();
  private readonly movers = new Map<string, (value: Value) => void>();
  private params: readonly ParamInfo[] | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly onChange: (name: string, value: Value) => void,
  ) {}

  get values(): Map<string, Value> {
    return new Map(this.params?.map(({ name, initial }) => [name, this.moved.get(name) ?? initial]));
  }

  /** Whether there is such a param. */
  move(name: string, value: Value): boolean {
    this.movers.get(name)?.(value);
    return this.movers.has(name);
  }

  reset(): void {
    this.movers.clear();
    this.moved.clear();
    this.params = undefined;
    this.root.replaceChildren();
  }

  /** A slider stays where it is through an edit, unless its own default changed or its range left it out. */
  show(params: readonly ParamInfo[], isPd: boolean): void {
    if (JSON.stringify(params) === JSON.stringify(this.params)) return;
    for (const [name, value] of this.moved) {
      const [before, now] = [this.params ?? [], params].map((list) => list.find((param) => param.name === name));
      if (!now || now.initial !== before?.initial || typedValue(String(value), now) !== value) this.moved.delete(name);
    }
    this.params = params;
    this.movers.clear();
    const advice = element(
      'p',
      { className: 'advice' },
      'A line such as',
      element('code', {}, 'param pitch 220 50..2000'),
      'puts a slider here.',
    );
    this.root.replaceChildren(
      ...(params.length > 0 ? params.map((param, i) => this.fader(param, i)) : isPd ? [] : [advice]),
    );
  }

  private fader(param: ParamInfo, index: number): HTMLElement {
    const { name, initial, help } = param;
    const taper = taperOf(param);
    const slider = element('input', { type: 'range', id: `param-${index}`, max: `${STEPS}` });
    const field = element('input', { ariaLabel: `Value of ${name}`, autocomplete: 'off', spellcheck: false });
    const label = element('label', { htmlFor: slider.id }, name);
    const className = `fader cap-${index % CAP_COLOURS}`;
    const fader = element('div', { className, title: help ? `${name}: ${help}` : name }, label, slider, field);
    slider.disabled = typeof initial === 'string';

    const display = (movesSlider: boolean) => {
      const value = this.moved.get(name) ?? initial;
      slider.ariaValueText = field.value = spelled(value);
      if (movesSlider) slider.valueAsNumber = STEPS * taper.positionOf(Number(value));
      fader.style.setProperty('--position', `${slider.valueAsNumber / STEPS}`);
    };
    const set = (value: Value | undefined, movesSlider = true) => {
      if (value === initial) this.moved.delete(name);
      else if (value !== undefined) this.moved.set(name, value);
      display(movesSlider);
      if (value !== undefined) this.onChange(name, value);
    };
    slider.oninput = () => set(taper.valueAt(slider.valueAsNumber / STEPS), false);
    slider.ondblclick = () => set(initial);
    slider.onkeydown = ({ key }) => void ((key === 'Delete' || key === 'Backspace') && set(initial));
    field.onchange = () => set(typedValue(field.value, param));
    field.onfocus = () => field.select();
    this.movers.set(name, (value) => set(typedValue(String(value), param)));
    display(true);
    return fader;
  }
}
