// Java expressions. An earlier alternative binds more tightly.
grammar java;

expr
  : primary
  | ('-' | '!') expr
  | '(' type ')' expr
  | expr ('*' | '/' | '%') expr
  | expr ('+' | '-') expr
  | expr ('<' | '<=' | '>' | '>=') expr
  | expr ('==' | '!=') expr
  | expr '&&' expr
  | expr '||' expr
  | <assoc=right> expr '?' expr ':' expr ;

primary
  : NAME | NUMBER | constant
  | '(' expr ')'
  | NAME '[' expr ']'
  | (NAME '.')? method '(' (expr (',' expr)?)? ')' ;
constant : STRING | 'true' | 'false' ;
type     : 'int' | 'double' ;

// @pool method=size,get,max,abs,equals,f
method : NAME ;

// No rule uses these, but they keep `- -x` from being written `--x`.
STEP   : '++' | '--' ;
// @pool NAME=x,y,n,i,a,b,count,list
NAME   : [a-zA-Z_] [a-zA-Z_0-9]* ;
// @pool NUMBER=0..10,0.5,2.5,100
NUMBER : ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
// @pool STRING="a","hi","yes"
STRING : '"' ~["\\\r\n]* '"' ;
SPACE  : [ \t\r\n]+ -> skip ;
