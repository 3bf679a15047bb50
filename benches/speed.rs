//! The work that users wait for, inside one process. `benches/peers.sh` times whole processes
//! beside other tools.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use gramlab::{Constraints, Error, Generated, Grammar};

/// A grammar, and a piece that gives one of its texts when it is repeated and a `7` is added.
struct ParseCase {
    name: &'static str,
    grammar: &'static str,
    piece: &'static str,
}

const PARSE_CASES: [ParseCase; 4] = [
    ParseCase {
        name: "arithmetic",
        grammar: include_str!("Arithmetic.g4"),
        piece: "(12+345)*6-",
    },
    ParseCase {
        name: "left recursion",
        grammar: "s: s '7' | '7';",
        piece: "7",
    },
    ParseCase {
        name: "right recursion",
        grammar: "s: '7' s | '7';",
        piece: "7",
    },
    ParseCase {
        name: "right recursion without lookahead",
        grammar: "s: t '7'; t: '7' t | ;",
        piece: "7",
    },
];

/// The throughput is the same at both sizes if time grows linearly.
const TEXT_BYTES: [usize; 2] = [100_000, 1_000_000];

/// The fewest that Criterion allows, as parsing a megabyte is slow beside its usual work.
const SAMPLES: usize = 10;

fn parse(criterion: &mut Criterion, case: &ParseCase) -> Result<(), Error> {
    let grammar = Grammar::new(case.grammar)?;
    let mut group = criterion.benchmark_group(format!("parse {}", case.name));
    for bytes in TEXT_BYTES {
        let text = case.piece.repeat(bytes / case.piece.len()) + "7";
        // A text that is rejected early would look fast.
        grammar.parse(&text)?;
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::from_parameter(bytes), |bench| {
            bench.iter(|| grammar.parse(&text));
        });
    }
    Ok(())
}

fn generate(criterion: &mut Criterion, builtin: &str) -> Result<(), Error> {
    let generator = Grammar::builtin(builtin)?.generator(&Constraints::default())?;
    let mut seeds = 0..;
    criterion.bench_function(&format!("generate {builtin}"), |bench| {
        bench.iter(|| seeds.next().map(|seed| generator.generate(seed)));
    });
    criterion.bench_function(&format!("load and generate {builtin}"), |bench| {
        bench.iter(|| load_and_generate(black_box(builtin)));
    });
    Ok(())
}

fn load_and_generate(builtin: &str) -> Result<Generated, Error> {
    let grammar = Grammar::builtin(builtin)?;
    let generator = grammar.generator(&Constraints::default())?;
    generator.generate(1)
}

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default()
        .sample_size(SAMPLES)
        .configure_from_args();
    for case in &PARSE_CASES {
        parse(&mut criterion, case)?;
    }
    for builtin in ["math", "json", "bsl", "python", "java"] {
        generate(&mut criterion, builtin)?;
    }
    criterion.final_summary();
    Ok(())
}
