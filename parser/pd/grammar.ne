# One record of a .pd file. Tokens come from lexer.ts, and each one's value is its index.
# The results are the RecordShape of parse.ts.
@preprocessor esmodule
@{%
const lexer = { has: () => true };
const record = (kind) => ([, words]) => ({ kind, words: words?.value });
const placed = (kind) => ([, place, words]) => ({ kind, place: place?.value, words: words?.value });
%}
@lexer lexer

record -> %canvas %words:? %end            {% record('open') %}
        | %restore %place:? %words:? %end  {% placed('close') %}
        | %box %place:? %words:? %end      {% placed('box') %}
        | %contents %words %end            {% record('box') %}
        | %saved %words:? %end             {% record('saved') %}
        | %connect %ports %words:? %end    {% record('cord') %}
        | %cord %end                       {% () => ({ kind: 'cord' }) %}
        | %directive %words:? %end         {% record('directive') %}
        | %width %words %end               {% record('width') %}
