// Python expressions in which numbers and truth values stay apart.
grammar python;

expression  : sum | condition
            | sum 'if' condition 'else' sum ;

condition   : condition 'or' conjunction | conjunction ;
conjunction : conjunction 'and' inversion | inversion ;
inversion   : 'not' inversion | comparison | FLAG
            | '(' condition ')' ;
comparison  : sum compare sum | sum 'in' list ;
compare     : '<' | '<=' | '==' | '!=' | '>' | '>=' ;

sum         : sum ('+' | '-') product | product ;
product     : product ('*' | '/' | '//' | '%') factor | factor ;
factor      : '-' factor | primary | NAME '**' exponent ;
primary     : NAME | NUMBER | call | list '[' sum ']'
            | '(' sum ')' ;
call        : function '(' sum ')' ;

// @pool function=abs,round,int,f
function    : NAME ;
// @pool exponent=2,3,n
exponent    : NAME | NUMBER ;
// @pool list=items,scores,row
list        : NAME ;

// @pool FLAG=True,False,done,found,is_empty
FLAG   : 'True' | 'False' | 'done' | 'found' | 'is_' [a-z_]+ ;
// @pool NAME=x,y,n,i,a,b,total
NAME   : [a-zA-Z_] [a-zA-Z_0-9]* ;
// @pool NUMBER=1..10,100
NUMBER : ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
SPACE  : [ \t]+ -> skip ;
