import { type Atom, declared, flow, type Methods, type Value } from '../../../runtime/authoring/index.ts';
import type { AtomType } from '../../shared/messages.ts';

/** One atom, whose type never changes. */
export interface StoredAtom {
  get(): Atom<Value>;
  set(atom: Atom<Value>): void;
}

export const storedAtom = (type: AtomType, start: Atom): StoredAtom =>
  type === 'float' ? flow.stored(start as number) : flow.fixed<Atom<Value>>(start);

/** A cold inlet for that type. */
export const storingAtom = (type: AtomType, stored: StoredAtom): Methods =>
  declared({ [type]: (atom: Atom<Value>) => stored.set(atom) });
