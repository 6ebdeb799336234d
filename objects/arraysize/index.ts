import { control, defineControl, type Family, symbolOf } from '../../runtime/authoring/index.ts';
import { findTable } from '../pd/data/table.ts';
import { argument, withSymbol } from '../shared/messages.ts';

const arraysize = defineControl({
  name: 'arraysize',
  help: 'Gives the length of a table.',
  example: '[table notes 8]\n[loadbang] -> [arraysize/arraysize notes] -> [print]',
  args: [argument('table', 'symbol', "The table's name.")],
  inlets: { in: control('A bang asks. A symbol picks a table and asks.') },
  outlets: { out: control('The number of points.') },
  messages: { 'set NAME': 'Picks another table.' },
  create(box) {
    let name = symbolOf(box.args[0]);
    function symbol(other: string): void {
      const table = findTable(box, (name = other));
      if (table) box.outlets[0].float(table.length);
    }
    const set = withSymbol(box, (other) => (name = other));
    return { inlets: [{ symbol, bang: () => symbol(name), messages: { set } }] };
  },
});

export const families: readonly Family[] = [{ title: 'Tables', objects: [arraysize] }];
