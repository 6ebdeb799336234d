/** Several signals on one cord, and back. */
import {
  type Atoms,
  channelCount,
  defineMultichannel,
  floatOf,
  numbered,
  signal,
} from '../../../runtime/authoring/index.ts';

const countOf = ([count]: Atoms) => (floatOf(count) >= 1 ? channelCount(floatOf(count)) : 2);

const args = [{ name: 'channels', type: 'float', help: 'How many. Default: 2.' }] as const;

const EXAMPLE = `pair = [snake~ in 2]
[osc~ 440] -> pair.0
[osc~ 550] -> pair.1
pair -> [*~ 0.1] -> [snake~ out 2] => [dac~]`;

const snakeIn = defineMultichannel({
  name: 'snake~ in',
  aliases: ['snake~', 'snake_in~'],
  help: 'Puts several signals on one multichannel cord.',
  example: EXAMPLE,
  args,
  inlets: (args) => numbered('in', countOf(args), signal('One channel.')),
  outlets: { out: signal('All the channels.') },
  create(box) {
    return {
      route(inlets) {
        if (inlets.some(({ length }) => length > 1)) box.warn('it takes only the first channel of each inlet');
        return [inlets.map(([first]) => first)];
      },
    };
  },
});

const snakeOut = defineMultichannel({
  name: 'snake~ out',
  aliases: ['snake_out~'],
  help: 'Gives each channel of a multichannel cord its own outlet.',
  example: EXAMPLE,
  args,
  inlets: { in: signal('All the channels.') },
  outlets: (args) => numbered('out', countOf(args), signal('One channel, or silence if the cord lacks it.')),
  create: (box) => ({
    route: ([channels]) => Array.from({ length: countOf(box.args) }, (_, index) => [channels[index]]),
  }),
});

export const snakes = [snakeIn, snakeOut];
