// Four operators in two levels.
// @meaning math
grammar math;

expr   : expr ('+' | '-') term
       | term ;
term   : term ('*' | '/') factor
       | factor ;
factor : NUMBER
       | '(' expr ')'
       | '-' factor ;

NUMBER : ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
SPACE  : [ \t\r\n]+ -> skip ;
