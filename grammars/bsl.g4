// Racket's Beginning Student Language.
// @meaning bsl
grammar bsl;

program : (definition | expr)+ EOF ;

// @type definition=Definition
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
  | NAME | NUMBER | BOOLEAN | STRING | CHARACTER | EMPTY ;

// @pool function=+,-,*,<,=,f,add1,zero?,not,cons,first,max,string-append
function  : NAME ;
call      : '(' function expr* ')' ;
clause    : '[' expr expr ']' | '(' expr expr ')' ;
otherwise : '[' 'else' expr ']' | '(' 'else' expr ')' ;

// @pool BOOLEAN=#true,#false
BOOLEAN   : '#true' | '#false' | '#t' | '#f' ;
// @pool NUMBER=0..10,12,-1,-3
NUMBER    : '-'? (WHOLE | WHOLE? '.' [0-9]+ | WHOLE '/' [1-9] [0-9]*) ;
// @pool STRING="hi","red","cat","yes","no",""
STRING    : '"' (~["\\] | '\\' (["\\nt] | CODE))* '"' ;
// @pool CHARACTER=#\a,#\b,#\e,#\A,#\Z,#\7
CHARACTER : '#\\' (~[ \t\r\n] | 'space' | 'newline' | 'tab' | CODE) ;
EMPTY     : '\'()' ;
// @pool NAME=x,y,n,a,b,g,size,area,point,total,width,items
NAME      : FIRST (FIRST | [0-9.#])* ;
SPACE     : [ \t\r\n]+ -> skip ;
COMMENT   : ';' ~[\r\n]* -> skip ;

fragment FIRST : [a-zA-Z+\-*/<>=!?:$%&^_~] ;
fragment WHOLE : [0-9] | [1-9] [0-9]+ ;
fragment CODE  : 'u' [0-9A-CEF] [0-9A-F] [0-9A-F] [0-9A-F] ;
