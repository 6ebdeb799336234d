/** The object author's interface: all that `objects/` may import. */
export { decodeText, encodeText } from '../../parser/encoding.ts';
export { suggestion } from '../../parser/nearest.ts';
export { COMMA, type Mark, SEMI, type Word } from '../../parser/tree.ts';
export { formatNumber, formatWord, wordsOf } from '../../parser/words.ts';
export { buffer, type KernelBuffer, type Tape, tape } from '../kernel/buffer.ts';
export * as int from '../kernel/int.ts';
export type { Int, IntLike } from '../kernel/int.ts';
export * from '../kernel/real.ts';
export * from '../kernel/state.ts';
export * from './box.ts';
export * from './declaration.ts';
export * from './environment.ts';
export * from './evaluate.ts';
export * from './messages.ts';
export * from './registry.ts';
export * from './paths.ts';
export * as sound from '../sound/access.ts';
