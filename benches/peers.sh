#!/bin/sh
# Times whole processes beside other tools. It needs hyperfine, GNU time, Marpa::R2, Java and Grammarinator.
# Usage: benches/peers.sh ANTLR_JAR JAVA8_PARSER_G4
set -eu
here=$(cd "$(dirname "$0")" && pwd)
gramlab=$here/../target/release/gramlab
grammar=$here/Arithmetic.g4
jar=$1
java8=$2
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# One sum, just over 1 MB long. ANTLR builds its tree and does not print it, which would take it minutes.
"$gramlab" generate "$grammar" expr --max-depth 12 -n 100000 -s 1 | tr -d ' ' |
    awk 'size < 1000000 { printf "%s%s", NR == 1 ? "" : "+", $0; size += length($0) + 1 }' >"$work/text"
set -- "$gramlab parse $grammar $work/text --format lisp" \
    "perl $here/marpa.pl $work/text" \
    "java -cp $jar org.antlr.v4.gui.Interpreter $grammar start $work/text"
hyperfine -N --runs 3 "$@"
for command; do
    env time -f "%M KB at most: $command" $command >/dev/null
done

rate() {
    name=$1
    shift
    bytes=$(env time -f %e -o "$work/seconds" "$@" | wc -c)
    awk -v name="$name" -v bytes="$bytes" '{ printf "%s: %.0f KB/s\n", name, bytes / $1 / 1000 }' "$work/seconds"
}
grammarinator-process "$grammar" -o "$work"
rate Grammarinator grammarinator-generate ArithmeticGenerator.ArithmeticGenerator --sys-path "$work" \
    -r expr -d 12 -n 2000 -j 1 --stdout
rate gramlab "$gramlab" generate "$grammar" expr --max-depth 12 -n 300000 -s 1
rate "gramlab on one thread" env RAYON_NUM_THREADS=1 "$gramlab" generate "$grammar" expr --max-depth 12 -n 300000 -s 1

hyperfine -N --warmup 1 --parameter-scan seed 1 3 "$gramlab generate $java8 -s {seed}"
