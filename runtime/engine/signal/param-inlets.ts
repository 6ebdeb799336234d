/** Tells whether a signal could stand in for a param's floats. */
import type { Word } from '../../../parser/tree.ts';
import { BLOCK_SIZE } from '../patch/context.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import type { Param } from '../patch/param.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';

export interface BoxInlet {
  readonly box: LiveBox;
  /** Negative where the param is used, but not by an inlet. */
  readonly inlet: number;
}

/** The inlet of each place where a box's text names the param. */
function inletsInText(box: LiveBox, param: Param): number[] {
  const isParam = (word: Word) =>
    typeof word === 'object' && word.kind === 'param' && box.canvas.findParam(word.name) === param;
  const inletNamed = (name: unknown) => box.inletPorts.findIndex(([other]) => other === name);
  const inletOfArgument = (index: number) =>
    box.declaration?.inletOfArgument?.(index, box.args) ?? inletNamed(box.declaration?.args?.[index]);
  return [
    ...box.words.flatMap((word, index) => (isParam(word) ? inletOfArgument(index) : [])),
    ...box.attributes.flatMap(({ name, words }) => (words.some(isParam) ? inletNamed(name) : [])),
  ];
}

/** Whether the inlet only holds floats for a kernel, and gets none from elsewhere. `source` is the param's own box. */
function takesSignal({ box, inlet }: BoxInlet, source: LiveBox): boolean {
  if (!(box instanceof LiveSignalBox) || inlet < 0 || box.inletPorts[inlet][1].kind === 'control') return false;
  const { blockSize, rate } = box.blocking();
  if (blockSize !== BLOCK_SIZE || rate !== box.rate || box.instance?.inlets?.[inlet]?.float) return false;
  // A message to the first inlet can set any other, by name or as a list.
  return !box.canvas.cords.some(
    (cord) => cord.to === box && cord.from !== source && (cord.inlet === inlet || (cord.cut && cord.inlet === 0)),
  );
}

/** All the inlets that a param of the main patch feeds, or none if it is also set by the patch or used in another way. */
export function signalInletsOf(root: LiveCanvas, param: Param): BoxInlet[] {
  const source = root.boxes.find(({ node }) => node === param.node);
  if (!source || typeof param.initial !== 'number' || root.cords.some(({ to }) => to === source)) return [];
  const inlets: BoxInlet[] = root.cords.flatMap(({ from, to, inlet }) => (from === source ? { box: to, inlet } : []));
  for (const box of root.descendants()) for (const inlet of inletsInText(box, param)) inlets.push({ box, inlet });
  const isNamedByOther = ({ box, inlet }: BoxInlet) =>
    [...root.params.values()].some((other) => other !== param && inletsInText(box, other).includes(inlet));
  return inlets.every((one) => takesSignal(one, source) && !isNamedByOther(one)) ? inlets : [];
}
