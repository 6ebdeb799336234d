/** What a name given from outside reaches: a param, else the receivers of that name, else a control. */
import { PatchError } from '../../../parser/diagnostic.ts';
import { suggestion } from '../../../parser/nearest.ts';
import { type Atom, type Atoms, sendAtoms } from '../../authoring/messages.ts';
import { controlsOf, findControl, type PlacedControl } from '../patch/controls.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';

const MOST_SHOWN = 20;

const singles = (atoms: Atoms) => atoms.map((atom) => (typeof atom === 'number' ? Math.fround(atom) : atom));
const paramValueOf = (atoms: Atoms): Atom | undefined =>
  atoms.length <= 1 ? atoms[0] : (atoms as readonly (string | number)[]).join(' ');

export class NamedTargets {
  constructor(private readonly root: LiveCanvas) {}

  /** The names that boxes listen to, apart from Pd's own and those private to one canvas. */
  receivers(): string[] {
    const { context, dollarZero } = this.root;
    const isDollarZero = (number: number) => number >= dollarZero && number < context.nextDollarZero;
    const isPrivate = (name: string) => /^(pd$|pd-|#)/.test(name) || isDollarZero(parseInt(name));
    return [...context.channels].flatMap(([name, { isHeard }]) => (isHeard && !isPrivate(name) ? name : [])).sort();
  }

  controls(): PlacedControl[] {
    return controlsOf(this.root, (name) => this.root.params.has(name) || this.isHeard(name));
  }

  /** Throws what `deliver` would, as far as that can be known without sending. */
  check(name: string, atoms: Atoms): void {
    const param = this.root.params.get(name);
    const refusal = param?.refusal(paramValueOf(atoms));
    if (refusal) this.root.context.refuse(refusal, undefined, param!.node.at);
    if (!param && !this.isHeard(name) && !findControl(this.root, name)) this.refuseUnknown(name);
  }

  deliver(name: string, atoms: Atoms): void {
    this.check(name, atoms);
    const { params, context } = this.root;
    if (params.has(name)) params.get(name)!.offer(paramValueOf(atoms));
    else if (!this.isHeard(name)) this.work(name, singles(atoms));
    else if (atoms.length === 0) context.channel(name).bang();
    else sendAtoms(context.channel(name), singles(atoms));
  }

  private isHeard(name: string): boolean {
    return this.root.context.channels.get(name)?.isHeard ?? false;
  }

  private work(id: string, atoms: Atoms): void {
    const control = findControl(this.root, id)!;
    const isClick = atoms.length === 1 && (atoms[0] === 'bang' || atoms[0] === 'click');
    try {
      control.work(isClick ? [] : atoms);
    } catch (error) {
      if (!(error instanceof Error) || error instanceof PatchError || error.name !== 'Error') throw error;
      this.root.context.refuse(`${id}: ${error.message}`, undefined, control.box.node.at);
    }
  }

  private refuseUnknown(name: string): never {
    const ids = this.controls().flatMap(({ id, isVisible }) => (isVisible ? id : []));
    const names = [...this.root.params.keys(), ...this.receivers(), ...ids];
    const more = names.length > MOST_SHOWN ? '… "tildeflow check" lists them all.' : '.';
    const all = names.length > 0 ? `There are: ${names.slice(0, MOST_SHOWN).join(', ')}${more}` : 'The patch has none.';
    const message = `no param or receiver is named "${name}"${ids.length > 0 ? ', and no control has that id' : ''}`;
    return this.root.context.refuse(message, suggestion(name, names) ?? all);
  }
}
