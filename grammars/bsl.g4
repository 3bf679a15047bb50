// Racket's Beginning Student Language.
// @meaning bsl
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
  | NAME | NUMBER | BOOLEAN | STRING | CHARACTER | EMPTY ;

function  : NAME ;
call      : '(' function expr+ ')' | '(' function ')' ;
clause    : '[' expr expr ']' | '(' expr expr ')' ;
otherwise : '[' 'else' expr ']' | '(' 'else' expr ')' ;

// @pool BOOLEAN=#true,#false
BOOLEAN   : '#true' | '#false' | '#t' | '#f' ;
// @pool NUMBER=0..10,-3
NUMBER    : '-'? (WHOLE | WHOLE? '.' [0-9]+ | WHOLE '/' [1-9] [0-9]*) ;
// @pool STRING="hi","red","cat","yes","no","apple","moon"
STRING    : '"' (~["\\] | '\\' (["\\nt] | CODE))* '"' ;
// @pool CHARACTER=#\a,#\b,#\e,#\A,#\Z,#\7
CHARACTER : '#\\' (~[ \t\r\n] | 'space' | 'newline' | 'tab' | CODE) ;
EMPTY     : '\'()' ;
NAME      : FIRST (FIRST | [0-9.#])* ;
SPACE     : [ \t\r\n]+ -> skip ;
COMMENT   : ';' ~[\r\n]* -> skip ;

fragment FIRST : [a-zA-Z+\-*/<>=!?:$%&^_~] ;
fragment WHOLE : [0-9] | [1-9] [0-9]+ ;
fragment CODE  : 'u' [0-9A-CEF] [0-9A-F] [0-9A-F] [0-9A-F] ;

// The names that generated texts have: of variables and of what programs define, then of functions.
// @pool NAME=x,y,n,a,b,s,word,items,p,f,g,h,mix,ok?,good?,label,tag,ball,size,speed
// @pool function=+,-,*,/,quotient,remainder,max,min,sqr,add1,sub1,abs,=,<,>,<=,>=,zero?,even?,odd?,positive?,not,number?,string?,string=?,string-length,string-append,substring,string-upcase,number->string,string-ref,char-upcase,char-alphabetic?,char-upper-case?,cons,list,first,rest,length,empty?,cons?,make-posn,posn-x,posn-y,double,big?,shout,make-rect,rect-width,rect-height,f,g,h,mix,ok?,good?,label,tag,make-ball,ball-size,ball-speed
