// The syntax of GFT.
//
// Every choice is made on one token: the first alternative that can start with it, and whose predicate holds, is
// taken; failing that, the last. So an option or a loop is greedy, and no rule may match nothing. The predicates
// (the Lookahead class) scan ahead where C# does: casts, lambdas, type arguments and declarations.
//
// The grammar allows any declaration anywhere, with any modifier. What does not fit is reported in words when the
// syntax records are built.
parser grammar GftParser;

options {
    tokenVocab = GftLexer;
    superClass = GftParserBase;
}

file: item* EOF;
item: {!Ahead.IsUsingStatement}? directive | {Ahead.IsDeclaration}? declaration | statement;
directive: ('using' | 'namespace') qualifiedName ';';

// Declarations

declaration
    : modifier* (classDeclaration | {Ahead.IsRelationship}? relationship | constant | member)
    ;
modifier: 'public' | 'private' | 'abstract' | {Ahead.IsContextualModifier}? name;

classDeclaration
    : ('class' | {Ahead.IsInterface}? 'interface') name typeParameters? (('extends' | ':') namedType (',' namedType)*)? members
    ;
relationship
    : 'relationship' name (('extends' | ':') namedType)? '(' relationshipEnd ',' relationshipEnd ')' (';' | members)
    ;
relationshipEnd: ({Ahead.IsBeforeName}? ('one' | 'many') | NUMBER)? namedType;
members: '{' declaration* '}';

constant: 'const' type name '=' expression ';';
member: type name (method | ('=' expression)? ';');
method: typeParameters? parameters receiver? (';' | block);
typeParameters: '<' name (',' name)* '>';
parameters: '(' (parameter (',' parameter)*)? ')';
parameter
    : {Ahead.IsBareName}? name
    | ({Ahead.IsBorrowedParameter}? 'borrowed')? type (becomes type)? ({Ahead.IsThrown}? thrown)? name
    ;

receiver: '[' ({Ahead.IsBeforeType}? 'borrowed')? state (becomes (outcome ',' outcome | state))? thrown? ']';
outcome: ('true' | 'false') ':' state;
thrown: ',' 'throw' ':' type;
state: permission (namedType alternatives?)? | type;
becomes: '>' '>' | CHEVRONS;

// Types

type: (functionType | simpleType alternatives?) typeSuffix*;
alternatives: '|' namedType ('|' namedType)*;
typeSuffix: '?' | {Ahead.IsArraySuffix}? '[' ']';
simpleType
    : ('int' | 'long' | 'double' | 'bool' | 'string' | 'void' | 'Void' | 'Dyn' | 'none')
    | permission namedType
    | namedType
    ;
permission: ('full' | 'shared' | 'pure') ('(' namedType ')')?;
namedType: qualifiedName typeArguments?;
typeArguments: '<' type (',' type)* '>';

// With no arrow, this is one type in parentheses.
functionType
    : ({Ahead.IsOnceType}? 'once')? '(' (functionTypeParameter (',' functionTypeParameter)*)? ')' ('->' type)?
    ;
functionTypeParameter: ({Ahead.IsBeforeType}? 'borrowed')? type (becomes type)?;

// Statements

block: '{' item* '}';
statement
    : block
    | ifStatement
    | whileStatement
    | forStatement
    | foreachStatement
    | matchStatement
    | tryStatement
    | usingStatement
    | jump
    | {Ahead.IsHoldStatement}? held block
    | ';'
    | {Ahead.IsLocal}? variables ';'
    | effect ';'
    ;
variables: ('var' | type) declarator (',' declarator)*;
declarator: name '=' expression;
effect: ('++' | '--') operand | expression (assignmentOperator expression | '++' | '--')?;
assignmentOperator: '=' | COMPOUND_ASSIGN | greater;
jump: ('break' | 'continue') ';' | ('return' | 'throw') expression? ';';

ifStatement: 'if' '(' expression ')' statement ('else' statement)?;
whileStatement: 'while' '(' expression ')' statement;
forStatement: 'for' '(' ({Ahead.IsLocal}? variables | first = effects)? ';' expression? ';' steps = effects? ')' statement;
effects: effect (',' effect)*;
foreachStatement: 'foreach' '(' ('var' | type) name 'in' expression ')' statement;

matchStatement: 'match' '(' expression ')' arms;
arms: '{' arm* '}';
arm: pattern '=>' statement;
pattern: 'null' | simpleType ({Ahead.IsPatternUnion}? alternatives)? ({Ahead.IsPatternSuffix}? typeSuffix)* name?;

tryStatement: 'try' block catchClause* ('finally' block)?;
catchClause: 'catch' ('(' type name? ')')? ({Ahead.IsCatchFilter}? catchFilter)? block;
catchFilter: name '(' expression ')';

usingStatement: 'using' ('(' ({Ahead.IsLocal}? variables | expression) ')' statement | variables ';');

held: 'hold' '[' subject ':' type ']';
subject: 'this' | name;

// Expressions

expression: operation (':=:' expression | update)?;
update: UPDATE namedType arguments;

// A flat chain, to which OperatorChain gives C#'s precedence.
operation: operand (binaryOperator operand | 'is' pattern)* ('?' expression ':' operation)?;
binaryOperator
    : ('*' | '/' | '%' | '+' | '-' | '<<' | CHEVRONS | '<' | '<=' | '==' | '!=' | '&' | '^' | '|' | '&&' | '||' | '??')
    | {!Ahead.IsShiftAssignment}? greater
    ;
greater: '>' ({Ahead.Touches}? '>')* ({Ahead.Touches}? '=')?;

operand
    : ('+' | '-' | '!' | '~') operand
    | {Ahead.IsLambda}? lambda
    | {Ahead.IsCast}? '(' type ')' operand
    | let
    | primary suffix*
    ;
lambda: ({Ahead.IsOnceLambda}? 'once')? (parameters | name) '=>' (block | expression);
let: 'let' name ':' type '=' expression 'in' expression;

primary
    : (NUMBER | CHARACTER | TEXT | 'true' | 'false' | 'null' | 'void' | 'this' | 'super')
    | {Ahead.IsBeforeDot}? ('int' | 'long' | 'double' | 'bool' | 'string')
    | '(' expression ')'
    | array
    | interpolation
    | creation
    | assertion
    | held '(' expression ')'
    | name ({Ahead.IsTypeArguments}? typeArguments)?
    ;
suffix
    : arguments
    | '[' expression (',' expression)* ']'
    | '::' name
    | '.' name ({Ahead.IsTypeArguments}? typeArguments)?
    ;
arguments: '(' (argument (',' argument)*)? ')';
argument: {Ahead.IsOutArgument}? outArgument | expression;
outArgument: 'out' ({Ahead.IsOutVariable}? ('var' | type) name | operand);

array: '[' (expression ({!Ahead.IsTrailingComma}? ',' expression)* ','?)? ']';
creation: 'new' type ('[' expression ']' ({Ahead.IsArraySuffix}? typeSuffix)* | arguments);
assertion: 'assert' '<' type '>' '(' subject ')';

interpolation: INTERPOLATION_OPEN (INTERPOLATION_TEXT | hole)* INTERPOLATION_CLOSE;
hole: HOLE_OPEN expression (',' '-'? NUMBER)? FORMAT? HOLE_CLOSE;

// After a dot, a reserved word has already been made an IDENTIFIER.
qualifiedName: name ('.' name)*;
name
    : IDENTIFIER | 'fixed' | 'transient' | 'stable' | 'interface' | 'relationship' | 'one' | 'many' | 'once' | 'borrowed' | 'out'
    ;
