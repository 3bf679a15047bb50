// JSON, as RFC 8259 defines it.
grammar json;

json   : value EOF ;
value  : object | array | STRING | NUMBER
       | 'true' | 'false' | 'null' ;
object : '{' (member (',' member)*)? '}' ;
member : STRING ':' value ;
array  : '[' (value (',' value)*)? ']' ;

// @pool STRING="id","name","age","tags","city","size","x","y","red","ok","items","date","price","Ada","url","note","open","a b"
STRING : '"' (PLAIN | ESCAPE)* '"' ;
NUMBER : '-'? INTEGER ('.' [0-9]+)? EXPONENT? ;
SPACE  : [ \t\r\n]+ -> skip ;

fragment PLAIN    : ~["\\\u0000-\u001F] ;
fragment ESCAPE   : '\\' (["\\/bfnrt] | 'u' HEX HEX HEX HEX) ;
fragment HEX      : [0-9a-fA-F] ;
fragment INTEGER  : [0-9] | [1-9] [0-9]+ ;
fragment EXPONENT : [eE] [+\-]? [0-9]+ ;
