import type { AttributeNode, ObjectNode, Word } from './tree.ts';

export const ATTRIBUTE = /^@\p{L}/u;

/**
 * The box with its `@name value…` words read as attributes. A `.pd` box keeps them as plain words until this is
 * called, since to Pd's own objects they are plain symbols.
 */
export function withAttributes(box: ObjectNode): ObjectNode {
  const words: Word[] = [];
  const attributes: AttributeNode[] = [];
  let values = words;
  for (const word of box.words) {
    if (words.length > 0 && typeof word === 'string' && ATTRIBUTE.test(word)) {
      attributes.push({ name: word.slice(1), values: (values = []), at: box.at });
    } else values.push(word);
  }
  return attributes.length > 0 ? { ...box, words, attributes: [...attributes, ...box.attributes] } : box;
}
