// Java expressions, as a first course has them.
// @meaning java
grammar java;

expression : operation | condition '?' expression ':' expression ;

// An earlier alternative binds more tightly.
operation  : primary
           | ('-' | '+' | '!') operation
           | '(' ('int' | 'double' | 'char') ')' operation
           | operation ('*' | '/' | '%') operation
           | operation ('+' | '-') operation
           | operation ('<' | '<=' | '>' | '>=') operation
           | operation ('==' | '!=') operation
           | operation '&&' operation
           | operation '||' operation ;

// `min`, `max` and `length` can name variables too.
primary    : NAME | FLAG | NUMBER | CHAR | STRING
           | ('min' | 'max' | 'length') | creation | '(' expression ')'
           | array '[' number ']' | array '.' 'length'
           | 'Math' '.' 'abs' '(' number ')'
           | 'Math' '.' ('min' | 'max') '(' number ',' number ')'
           | primary '.' 'length' '(' ')'
           | primary '.' 'charAt' '(' number ')'
           | primary '.' 'substring' '(' number (',' number)? ')'
           | primary '.' 'equals' '(' expression ')' ;
creation   : 'new' 'int' '[' ']' '{' (number (',' number)*)? '}' ;

// These name the part that an expression plays. The meaning checks its type,
// and so tells why `"tree"[0]` is wrong.
// @type condition=boolean
condition  : operation ;
// @type number=int,double
number     : expression ;
// @type array=int[]
// @pool array=items,scores,row
array      : NAME | STRING | creation | '(' expression ')' ;

// No rule uses these, but they keep `- -x` from being written `--x`.
STEP     : '++' | '--' ;
// @pool FLAG=true,false,done,found,isEmpty
FLAG     : 'true' | 'false' | 'done' | 'found' | 'is' [A-Z] [a-zA-Z]* ;
// @pool NAME=x,y,n,i,a,b,count,rate,price,c,s,word
NAME     : [a-zA-Z_] [a-zA-Z_0-9]* ;
// @pool NUMBER=0..10,0.5,1.5,2.0,2.5,4.0
NUMBER   : (('0' | [1-9] [0-9]*) ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)?
         | ('Integer.' | 'Double.') ('MAX' | 'MIN') '_VALUE'
         | 'Double.' ('NaN' | ('POSITIVE' | 'NEGATIVE') '_INFINITY') ;
// @pool CHAR='a','b','c','e'
CHAR     : '\'' (~['\\\r\n] | ESCAPE) '\'' ;
// @pool STRING="ab","hi","cat","java","tree"
STRING   : '"' (~["\\\r\n] | ESCAPE)* '"' ;
SPACE    : [ \t\r\n]+ -> skip ;

fragment ESCAPE : '\\' ([btnfr0"'\\] | 'u' HEX HEX HEX HEX) ;
fragment HEX    : [0-9a-fA-F] ;
