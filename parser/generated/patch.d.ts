import type { CompiledRules } from 'nearley';

/** Compiled from ../patch/grammar.ne by scripts/grammars.mjs. */
declare const rules: CompiledRules;
export default rules;
