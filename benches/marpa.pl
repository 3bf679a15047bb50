# Parses a file of `Arithmetic.g4`'s language with Marpa::R2, and prints its tree.
use strict;
use warnings;
no warnings 'recursion';
use Marpa::R2;

my $grammar = Marpa::R2::Scanless::G->new({ source => \<<'END' });
:default ::= action => [name, values]
lexeme default = latm => 1
expr   ::= expr '+' term | expr '-' term | term
term   ::= term '*' factor | term '/' factor | factor
factor ::= NUMBER | '(' expr ')'
NUMBER ~ [0-9]+
END

my $text = do { local $/; <> };
my $recognizer = Marpa::R2::Scanless::R->new({ grammar => $grammar });
$recognizer->read(\$text);
my @open = (${ $recognizer->value() });
while (@open) {
    my $node = pop @open;
    if (ref $node) { print '('; push @open, ')', reverse @$node } else { print "$node " }
}
