/** Subpatches of Pd's own objects that do what params, cues and attributes do here. */
import { parse } from '../../../parser/index.ts';
import { spellBox, spellTime } from '../../../parser/patch/spelling.ts';
import { notes } from '../../../parser/pd/notes.ts';
import { COMMA, type CueNode, type ParamNode, type PatchTree, type Word } from '../../../parser/tree.ts';
import { displayText } from '../drawing/metrics.ts';

export interface StandIn {
  /** What follows `pd` in its box. */
  readonly title: readonly Word[];
  readonly note: readonly Word[];
  readonly body: PatchTree;
}

/** A param, and the name on which its changes travel in Pd. */
export interface Broadcast {
  readonly param: ParamNode;
  readonly channel: Word;
}

const object = (...words: Word[]) => spellBox('[]', words, [], { params: new Set() });
const message = (...words: Word[]) => spellBox('()', words, [], { params: new Set() });
const patch = (...lines: string[]) => parse(lines.join('\n'), 'stand-in.patch').tree;
const typeOf = ({ initial }: ParamNode) => (typeof initial === 'number' ? 'float' : 'symbol');

export function paramStandIn({ param, channel }: Broadcast): StandIn {
  const body = patch(
    'given = [inlet] -> [route bang]',
    `given.1 -> ${object('send', channel)}`,
    `given, [loadbang], ${object('receive', channel)} -> ${object(typeOf(param), param.initial)} -> [outlet]`,
  );
  return { title: displayText(param).split(' '), note: notes.param(param), body };
}

export function cueStandIn({ milliseconds }: CueNode): StandIn {
  const body = patch(`[loadbang] -> ${object('delay', milliseconds)} -> [outlet]`);
  return { title: ['at', spellTime(milliseconds)], note: notes.at(milliseconds), body };
}

/** Sends `prefix` and a value: `initial` at load if given, and then each change of the param if given. */
export function feeder(title: Word, prefix: Word[], initial?: readonly Word[], changes?: Broadcast): StandIn {
  const body = patch(
    initial ? `[loadbang] -> ${object('list', 'append', ...initial)} -> out` : '',
    changes ? `${object('receive', changes.channel)} -> out` : '',
    `out = ${prefix.length > 0 ? `${object('list', 'prepend', ...prefix)} -> [list trim] -> ` : ''}[outlet]`,
  );
  return { title: [title], note: notes.helper(), body };
}

/** Rewrites a message box whenever one of its params changes. */
export function messageRewriter(words: readonly Word[], used: readonly Broadcast[]): StandIn {
  function addition(word: Word): Word[] {
    if (typeof word !== 'object') return ['add2', word];
    if (word.kind === 'dollar') {
      const rest = word.text.slice(1);
      return /^\d+$/.test(rest) ? ['adddollar', Number(rest)] : ['adddollsym', rest];
    }
    if (word.kind !== 'param') return [`add${word.kind}`];
    return ['add2', { kind: 'dollar', text: `$${used.findIndex(({ param }) => param.name === word.name) + 2}` }];
  }
  const slots = used.map(({ param }) => (typeOf(param) === 'float' ? param.initial : 'symbol'));
  const body = patch(
    ...used.flatMap(({ param, channel }, i) => [
      `change${i} = ${object('receive', channel)} -> [trigger bang anything]`,
      `change${i} -> values`,
      `change${i}.1 -> values.${i + 1}`,
      typeOf(param) === 'symbol' ? `[loadbang] -> ${object('symbol', param.initial)} -> values.${i + 1}` : '',
    ]),
    `values = ${object('pack', 0, ...slots)} -> ${message('set', ...words.flatMap((word) => [COMMA, ...addition(word)]))}`,
    'values -> [outlet]',
  );
  return { title: used.map(({ param }) => `$${param.name}`), note: notes.helper(), body };
}

/** Takes `name value` from an abstraction's first inlet to the param of that name. */
export function paramRouter(params: readonly Broadcast[]): StandIn {
  const body = patch(
    `named = [inlet] -> ${object('route', ...params.map(({ param }) => param.name))}`,
    ...params.map(({ channel }, i) => `named.${i} -> [list] -> ${object('send', channel)}`),
  );
  return { title: ['params'], note: notes.helper(), body };
}

/** Pd writes a patch's `declare` record anew from this box each time that it saves. */
export function declaration(folder: string): StandIn {
  return { title: ['search', 'path'], note: notes.helper(), body: patch(object('declare', '-path', folder)) };
}
