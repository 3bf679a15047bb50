// Python expressions on numbers, truth values, strings and lists.
// @meaning python
grammar python;

expression  : sum | test | condition 'if' condition 'else' inner ;
// The same within another. ANTLR needs a start rule that no rule refers to.
inner       : sum | test | condition 'if' condition 'else' inner ;
test        : comparison | 'not' inversion
            | conjunction 'and' inversion | condition 'or' conjunction ;

// @type condition=bool
condition   : condition 'or' conjunction | conjunction ;
// @type conjunction=bool
conjunction : conjunction 'and' inversion | inversion ;
// @type inversion=bool
inversion   : 'not' inversion | comparison | sum ;
comparison  : sum (compare sum)+ ;
compare     : '<' | '<=' | '==' | '!=' | '>' | '>='
            | 'in' | 'not' 'in' ;

// @type sum=int,float
sum         : sum ('+' | '-') product | product ;
// @type product=int,float
product     : product ('*' | '/' | '//' | '%') factor | factor ;
// @type factor=int,float
factor      : ('-' | '+') factor | primary '**' exponent | primary ;
// @pool exponent=2,3
exponent    : factor ;
primary     : NAME | NUMBER | FLAG | STRING | '(' inner ')'
            | call | display | list '[' inner ']' | slice ;

call        : function '(' (inner (',' inner)*)? ')' ;
// @pool function=len,abs,min,max,int,float,str,round,sum
function    : NAME | FLAG ;
display     : '[' (inner (',' inner)*)? ']' ;
slice       : list '[' inner? ':' inner? (':' inner?)? ']' ;

// What is indexed or sliced, which may be a string too.
// @type list=list,str
// @pool list=items,scores,row,word
list        : NAME | NUMBER | FLAG | STRING | '(' inner ')'
            | call | display | list '[' inner ']'
            | list '[' inner? ':' inner? (':' inner?)? ']' ;

// @pool FLAG=True,False,done,found,is_empty
FLAG   : 'True' | 'False' | 'done' | 'found' | 'is_' [a-z_]+ ;
// @pool NAME=x,y,n,i,a,b,total,rate,price,word,name,items,scores
NAME   : [a-zA-Z_] [a-zA-Z_0-9]* ;
// @pool NUMBER=1..10,0.5,1.5,2.0,2.5
NUMBER : (('0' | [1-9] [0-9]*) ('.' [0-9]*)? | '.' [0-9]+)
         ([eE] [+\-]? [0-9]+)? ;
// @pool STRING='a','e','ab','hi','cat','tree','3','12'
STRING : '\'' (~['\\\r\n] | '\\' ~[\r\n])* '\''
       | '"' (~["\\\r\n] | '\\' ~[\r\n])* '"' ;
SPACE  : [ \t]+ -> skip ;
