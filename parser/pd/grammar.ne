# One record of a .pd file, without its semicolon. Tokens come from lexer.ts, and each one's value is its index.
# The results are the RecordShape of parse.ts.
@preprocessor esmodule
@{%
const lexer = { has: () => true };
const record = (kind) => ([, words]) => ({ kind, words: words?.value });
const placed = (kind) => ([, place, words]) => ({ kind, place: place?.value, words: words?.value });
%}
@lexer lexer

record -> %canvas %words:?            {% record('open') %}
        | %restore %place:? %words:?  {% placed('close') %}
        | %box %place:? %words:?      {% placed('box') %}
        | %contents %words            {% record('box') %}
        | %saved %words:?             {% record('saved') %}
        | %connect %ports %words:?    {% record('cord') %}
        | %directive %words:?         {% record('directive') %}
        | %width %words               {% record('width') %}
