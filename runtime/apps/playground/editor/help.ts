import { type Description, sectionsOf, usageOf } from '../../../tools/reference/reference.ts';
import { element } from '../page/dom.ts';

/** An object's page of the reference, as a card. */
export function helpCard(object: Description): HTMLElement {
  const tables = sectionsOf(object).flatMap(({ title, rows }) => [
    element('h4', {}, `${title}s`),
    element('dl', {}, ...rows.flatMap(([name, , help]) => [element('dt', {}, name), element('dd', {}, help)])),
  ]);
  const heading = element('h3', {}, usageOf(object));
  const example = element('pre', {}, object.example);
  return element('div', { className: 'help' }, heading, element('p', {}, object.help), ...tables, example);
}

export const helpLine = (object: Description) => [element('code', {}, usageOf(object)), object.help];
