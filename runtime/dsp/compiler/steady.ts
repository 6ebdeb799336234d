/**
 * A steady signal has one value for a whole block, as that of `sig~` or of arithmetic on floats does. A kernel that is
 * fed one reads only its first sample, so what it works out from that is done once a block.
 */
import type { Template, Value } from '../kernel/ir.ts';

export interface SteadyForm {
  readonly template: Template;
  /** Whether each output is steady. */
  readonly outputs: readonly boolean[];
}

/** The first two are steady, and only the second needs a steady input for that. */
const [FROM_FLOATS, FROM_INPUTS, VARYING] = [0, 1, 2];

function formOf(template: Template, inputs: readonly boolean[]): SteadyForm {
  const kinds = new Map<Value, number>();
  let savesWork = false;
  function kindOf(part: Value): number {
    let kind = kinds.get(part);
    if (kind !== undefined) return kind;
    const { op, args, data } = part;
    if (op === 'input') kind = inputs[data] ? FROM_INPUTS : VARYING;
    else {
      kind = args.reduce((most, arg) => Math.max(most, kindOf(arg)), FROM_FLOATS);
      if (op === 'run' || op === 'index' || op === 'load' || op === 'state') kind = VARYING;
      savesWork ||= kind === FROM_INPUTS;
    }
    kinds.set(part, kind);
    return kind;
  }
  const outputs = template.outputs.map((output) => kindOf(output) !== VARYING);
  for (const { effects } of inputs.includes(true) ? template.passes : [])
    for (const { value } of effects) kindOf(value);
  // Boxes that keep one template can still share code and lanes.
  return { template: savesWork ? { ...template, steadyInputs: inputs } : template, outputs };
}

const forms = new WeakMap<Template, Map<string, SteadyForm>>();

/** `inputs` says which of the kernel's inputs are steady. */
export function steadyFormOf(template: Template, inputs: readonly boolean[]): SteadyForm {
  if (!forms.has(template)) forms.set(template, new Map());
  const known = forms.get(template)!;
  const key = inputs.join();
  if (!known.has(key)) known.set(key, formOf(template, inputs));
  return known.get(key)!;
}
