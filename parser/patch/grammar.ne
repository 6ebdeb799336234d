# One statement of a .patch file. Tokens come from lexer.ts, and each one's value is its index.
# The results are the Shape of statements.ts. Lists are left-recursive and linked backwards, which keeps time linear.
@preprocessor esmodule
@{%
const lexer = { has: () => true };
const only = ([item]) => ({ item });
const more = ([earlier, , item]) => ({ earlier, item });
function listed(link) {
  const items = [];
  for (; link; link = link.earlier) items.push(link.item);
  return items.reverse();
}
const places = (chain) => listed(chain).map(({ arrow, terms }) => ({ arrow, terms: listed(terms) }));
%}
@lexer lexer

statement -> label:? chain %end                   {% ([name, chain]) => ({ kind: 'chain', name: name?.value, places: places(chain) }) %}
           | %at %time %colon chain %end          {% ([, time, , chain]) => ({ kind: 'chain', time: time.value, places: places(chain) }) %}
           | %param %word %word %range:? %end     {% () => ({ kind: 'param' }) %}
           | %patch %name %open %end              {% () => ({ kind: 'definition' }) %}
           | label:? %object %open %end           {% ([name, box]) => ({ kind: 'subpatch', name: name?.value, box: box.value }) %}
           | %close %end                          {% () => ({ kind: 'close' }) %}
           | %pd %message %end                    {% () => ({ kind: 'record' }) %}
           | %saved %message %end                 {% () => ({ kind: 'saved' }) %}

label -> %name %equals                       {% id %}

chain -> terms                               {% ([terms]) => ({ item: { terms } }) %}
       | chain %arrow terms                  {% ([earlier, arrow, terms]) => ({ earlier, item: { arrow: arrow.value, terms } }) %}

terms -> term                                {% only %}
       | terms %comma term                   {% more %}

term -> (%name | %object | %message) %port:? {% ([[token], port]) => ({ token: token.value, port: port?.value }) %}
