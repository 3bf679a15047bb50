// Racket's Beginning Student Language.
grammar bsl;

program : (definition | expr)+ EOF ;

definition
  : '(' 'define' '(' NAME NAME+ ')' expr ')'
  | '(' 'define' NAME expr ')'
  | '(' 'define' NAME lambda ')'
  | '(' 'define-struct' NAME '(' NAME* ')' ')' ;
lambda : '(' 'lambda' '(' NAME+ ')' expr ')' ;

expr
  : call
  | '(' 'cond' clause+ ')'
  | '(' 'cond' clause* otherwise ')'
  | '(' 'if' expr expr expr ')'
  | '(' 'and' expr expr+ ')'
  | '(' 'or' expr expr+ ')'
  | NAME | NUMBER | BOOLEAN | STRING | CHARACTER ;

// @pool function=+,-,*,<,=,f,add1,zero?,not,cons,first,max,string-append
function  : NAME ;
call      : '(' function expr+ ')' ;
clause    : '[' expr expr ']' | '(' expr expr ')' ;
otherwise : '[' 'else' expr ']' | '(' 'else' expr ')' ;

// @pool BOOLEAN=#true,#false
BOOLEAN   : '#true' | '#false' | '#t' | '#f' ;
NUMBER    : '-'? ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
// @pool STRING="hi","red","cat","yes","no",""
STRING    : '"' (~["\\] | '\\' ["\\nt])* '"' ;
CHARACTER : '#\\' ([a-zA-Z0-9] | 'space' | 'newline') ;
// @pool NAME=x,y,n,a,b,g,size,area,point,total,width,items
NAME      : FIRST (FIRST | [0-9.#])* ;
SPACE     : [ \t\r\n]+ -> skip ;
COMMENT   : ';' ~[\r\n]* -> skip ;

fragment FIRST : [a-zA-Z+\-*/<>=!?:$%&^_~] ;
