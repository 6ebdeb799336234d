import type { ParamNode } from '../../../parser/tree.ts';
import { distinctNumber } from '../../../parser/words.ts';
import type { Atom } from '../../authoring/messages.ts';

type ParamValue = number | string;

const single = (value: ParamValue) => (typeof value === 'number' ? Math.fround(value) : value);

/** A `param`: a value set from outside, and those that follow it. */
export class Param {
  readonly name: string;
  readonly initial: ParamValue;
  readonly range: ParamNode['range'];
  value: ParamValue;
  private readonly followers = new Set<(value: ParamValue) => void>();

  constructor(readonly node: ParamNode) {
    ({ name: this.name, initial: this.initial, range: this.range } = node);
    this.value = single(node.initial);
  }

  /** Why the param cannot take a value, if it cannot. */
  refusal(value: Atom | undefined): string | undefined {
    const { name, range } = this;
    if (value === undefined || typeof value === 'object') return `param "${name}" needs a value`;
    if (typeof value === 'string') {
      return typeof this.initial === 'number' ? `param "${name}" takes a number, not "${value}"` : undefined;
    }
    const held = Math.fround(value);
    if (!Number.isFinite(held)) return `param "${name}" takes a finite number`;
    if (!range || (held >= Math.fround(range[0]) && held <= Math.fround(range[1]))) return undefined;
    return `param "${name}" must be within ${range.map(distinctNumber).join('..')}, and ${distinctNumber(value)} is not`;
  }

  /** Sets the value, or else returns the objection. */
  offer(value: Atom | undefined): string | undefined {
    const refusal = this.refusal(value);
    if (refusal) return refusal;
    const held = (this.value = single(value as ParamValue));
    for (const follower of this.followers) follower(held);
    return undefined;
  }

  follow(follower: (value: ParamValue) => void): () => void {
    this.followers.add(follower);
    return () => this.followers.delete(follower);
  }
}

export function offerOrWarn(box: { warn(message: string): void }, refusal: string | undefined): void {
  if (refusal) box.warn(refusal);
}
