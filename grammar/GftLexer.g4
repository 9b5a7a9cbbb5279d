// The tokens of GFT, over UTF-16 code units.
//
// Literals and names are matched loosely, and malformed text has tokens of its own, so that the compiler can say
// what is wrong with it. The Tokenizer class drives the modes, since the end of a hole depends on counting brackets.
lexer grammar GftLexer;

tokens { HOLE_CLOSE }

// Reserved words. TokenKinds relies on the order of this group and the next.
ABSTRACT: 'abstract';
CLASS: 'class';
EXTENDS: 'extends';
CONST: 'const';
PUBLIC: 'public';
PRIVATE: 'private';
NAMESPACE: 'namespace';
USING: 'using';
IF: 'if';
ELSE: 'else';
WHILE: 'while';
FOR: 'for';
FOREACH: 'foreach';
IN: 'in';
MATCH: 'match';
HOLD: 'hold';
BREAK: 'break';
CONTINUE: 'continue';
RETURN: 'return';
THROW: 'throw';
TRY: 'try';
CATCH: 'catch';
FINALLY: 'finally';
VAR: 'var';
LET: 'let';
NEW: 'new';
ASSERT: 'assert';
IS: 'is';
THIS: 'this';
SUPER: 'super';
NULL: 'null';
TRUE: 'true';
FALSE: 'false';
FULL: 'full';
SHARED: 'shared';
PURE: 'pure';
INT: 'int';
LONG: 'long';
DOUBLE: 'double';
BOOL: 'bool';
STRING: 'string';
VOID: 'void';
VOID_TYPE: 'Void';
DYN: 'Dyn';
NONE: 'none';

// Contextual words, which are also names.
FIXED: 'fixed';
TRANSIENT: 'transient';
STABLE: 'stable';
INTERFACE: 'interface';
RELATIONSHIP: 'relationship';
ONE: 'one';
MANY: 'many';
ONCE: 'once';
BORROWED: 'borrowed';
OUT: 'out';
IDENTIFIER: Letter (Letter | [0-9])*;

NUMBER: (Digits ('.' Digits)? | '.' Digits) ([eE] [+-] Digits)? [0-9a-zA-Z_]*;
CHARACTER: '\'' (~['\\\r\n] | Escape)* '\'';
TEXT: '"' TextCharacter* '"' | '@"' VerbatimCharacter* '"';
INTERPOLATION_OPEN: '$"' | '$@"' | '@$"';

LPAREN: '(';
RPAREN: ')';
LBRACKET: '[';
RBRACKET: ']';
LBRACE: '{';
RBRACE: '}';
SEMICOLON: ';';
COMMA: ',';
DOT: '.';
COLON: ':';
LINKS: '::';
QUESTION: '?';
SWAP: ':=:';
FAT_ARROW: '=>';
THIN_ARROW: '->';
INCREMENT: '++';
DECREMENT: '--';
NOT: '!';
TILDE: '~';
PLUS: '+';
MINUS: '-';
STAR: '*';
SLASH: '/';
PERCENT: '%';
AMPERSAND: '&';
BAR: '|';
CARET: '^';
SHIFT_LEFT: '<<';
EQUAL: '==';
NOT_EQUAL: '!=';
LESS: '<';
LESS_OR_EQUAL: '<=';
AND_ALSO: '&&';
OR_ELSE: '||';
COALESCE: '??';
ASSIGN: '=';
COMPOUND_ASSIGN: ([+\-*/%&|^\u00BB\u226B] | '<<' | '??') '=';
UPDATE: '<-' | '\u2190';
CHEVRONS: [\u00BB\u226B];

// Always alone, since it may close type arguments. The parser joins >=, >>, >>> and their assignments.
GREATER: '>';

DOCUMENTATION: '///' (~[/\r\n] ~[\r\n]*)?;
LINE_COMMENT: '//' ~[\r\n]* -> skip;
BLOCK_COMMENT: '/*' CommentText '*'+ '/' -> skip;
SPACE: [ \t\r\n\u000B\u000C\u0085\u00A0\u1680\u2000-\u200B\u2028\u2029\u202F\u205F\u3000\uFEFF]+ -> skip;
HASH_LINE: '#' ~[\r\n]*;

UNCLOSED_COMMENT: '/*' CommentText '*'*;
UNCLOSED_TEXT: '"' TextCharacter* '\\'? | '@"' VerbatimCharacter*;
UNCLOSED_CHARACTER: '\'' (~['\\\r\n] | Escape)?;
CURLY_TEXT: '$'? [\u201C-\u201E] ~["\u201C-\u201E\r\n]* ["\u201C-\u201E]? | [\u2018\u2019] ~['\u2018\u2019\r\n]* ['\u2018\u2019];
UNKNOWN: .;

// Beyond ASCII, all but spaces, quotes and GFT's own symbols; Unicode categories are checked afterwards.
fragment Letter
    : [a-zA-Z_]
    | ~[\u0000-\u00A0\u00BB\u1680\u2000-\u200B\u2018-\u201E\u2028\u2029\u202F\u205F\u2190\u226B\u3000\uFEFF]
    ;
fragment Digits: [0-9] [0-9_]*;
fragment Escape: '\\' ~[\r\n];
fragment TextCharacter: ~["\\\r\n] | Escape;
fragment VerbatimCharacter: ~'"' | '""';
fragment CommentText: (~'*' | '*'+ ~[*/])*;

mode Interpolation;
INTERPOLATION_TEXT: (~["\\{}\r\n] | Escape | '{{' | '}}')+;
HOLE_OPEN: [{];
INTERPOLATION_CLOSE: '"';
INTERPOLATION_FAULT: .;

mode VerbatimInterpolation;
VERBATIM_TEXT: (~["{}] | '""' | '{{' | '}}')+ -> type(INTERPOLATION_TEXT);
VERBATIM_HOLE_OPEN: [{] -> type(HOLE_OPEN);
VERBATIM_CLOSE: '"' -> type(INTERPOLATION_CLOSE);
VERBATIM_FAULT: . -> type(INTERPOLATION_FAULT);

mode Format;
FORMAT: ':' ~["{}\r\n]*;
