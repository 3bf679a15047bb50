// Java expressions in which numbers and truth values stay apart.
// An earlier alternative binds more tightly.
grammar java;

expression
  : number | condition
  | condition '?' number ':' number ;

condition
  : FLAG
  | '(' condition ')'
  | '!' (FLAG | '(' condition ')')
  | number ('<' | '<=' | '>' | '>=' | '==' | '!=') number
  | condition '&&' condition
  | condition '||' condition ;

number
  : NAME | NUMBER
  | '(' number ')'
  | array '[' number ']'
  | array '.' 'length'
  | 'Math' '.' ('min' | 'max') '(' number ',' number ')'
  | '-' number
  | number ('*' | '/' | '%') number
  | number ('+' | '-') number ;

// @pool array=items,scores,row
array  : NAME ;

// No rule uses these, but they keep `- -x` from being written `--x`.
STEP   : '++' | '--' ;
// @pool FLAG=true,false,done,found,isEmpty
FLAG   : 'true' | 'false' | 'done' | 'found' | 'is' [A-Z] [a-zA-Z]* ;
// @pool NAME=x,y,n,i,a,b,count
NAME   : [a-zA-Z_] [a-zA-Z_0-9]* ;
// @pool NUMBER=1..10,100
NUMBER : ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
SPACE  : [ \t\r\n]+ -> skip ;
