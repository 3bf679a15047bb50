// A grammar to start from.
// Change it and watch the right side.
grammar starter;

// A rule is a name, a colon, its
// alternatives, and a semicolon.
// `|` parts the alternatives.
statement
  : 'print' value (',' value)*
  | 'let' NAME '=' value
  | 'if' value 'then' statement ;

// Quotes hold literal text.
// x? is optional, x* is any number
// of x, and x+ is one or more.
value
  : item '+' value
  | item ;
item
  : NAME
  | NUMBER
  | '(' value ')' ;

// Rules in capitals make the tokens.
// A pool gives a rule nicer values:
// @pool NAME=x,y,n,total
NAME   : [a-z]+ ;
NUMBER : [0-9] | [1-9] [0-9]+ ;

// The parser never sees these.
SPACE  : [ \t\r\n]+ -> skip ;
