// Four operators in two levels.
grammar math;

expr   : expr ('+' | '-') term
       | term ;
term   : term ('*' | '/') factor
       | factor ;
factor : NUMBER
       | '(' expr ')' ;

NUMBER : ([0-9] | [1-9] [0-9]+) ('.' [0-9]+)? ;
SPACE  : [ \t\r\n]+ -> skip ;
