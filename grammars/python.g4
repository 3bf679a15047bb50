// Python expressions, in Python's order of precedence.
grammar python;

expression  : disjunction
            | disjunction 'if' disjunction 'else' expression ;
disjunction : disjunction 'or' conjunction | conjunction ;
conjunction : conjunction 'and' inversion | inversion ;
inversion   : 'not' inversion | comparison ;
comparison  : sum compare sum | sum ;
compare     : '<' | '<=' | '==' | '!=' | '>' | '>=' | 'in' ;
sum         : sum ('+' | '-') product | product ;
product     : product ('*' | '/' | '//' | '%') factor | factor ;
factor      : '-' factor | power ;
power       : primary '**' factor | primary ;
primary     : NAME | NUMBER | constant | call | item | list
            | '(' expression ')' ;
constant    : STRING | 'True' | 'False' ;
call        : function '(' expression (',' expression)? ')' ;
item        : NAME '[' sum ']' ;
list        : '[' sum (',' sum)* ']' ;

// @pool function=len,abs,max,min,int,f
function : NAME ;

// @pool NAME=x,y,n,i,a,b,total,items
NAME   : [a-zA-Z_] [a-zA-Z_0-9]* ;
// @pool NUMBER=0..10,0.5,2.5,100
NUMBER : ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
// @pool STRING="a","hi","yes"
STRING : '"' ~["\\\r\n]* '"' ;
SPACE  : [ \t]+ -> skip ;
