grammar Arithmetic;

start  : expr EOF ;
expr   : expr '+' term | expr '-' term | term ;
term   : term '*' factor | term '/' factor | factor ;
factor : NUMBER | '(' expr ')' ;

NUMBER : [0-9]+ ;
