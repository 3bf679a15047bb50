//! The work that users wait for, inside one process. `benches/peers.sh` times whole processes beside other tools.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use gramlab::{Constraints, Error, Grammar};

const ARITHMETIC: &str = include_str!("Arithmetic.g4");

/// The throughput stays level if time grows linearly.
fn parse(criterion: &mut Criterion) -> Result<(), Error> {
    let cases = [
        ("arithmetic", ARITHMETIC, "(12+345)*6-"),
        ("left recursion", "s: s '7' | '7';", "7"),
        ("right recursion", "s: '7' s | '7';", "7"),
        (
            "right recursion without lookahead",
            "s: t '7'; t: '7' t | ;",
            "7",
        ),
    ];
    for (name, source, piece) in cases {
        let (grammar, mut group) = (
            Grammar::new(source)?,
            criterion.benchmark_group(format!("parse {name}")),
        );
        for bytes in [100_000, 1_000_000] {
            let text = piece.repeat(bytes / piece.len()) + "7";
            grammar.parse(&text)?;
            group.throughput(Throughput::Bytes(text.len() as u64));
            group.bench_function(BenchmarkId::from_parameter(bytes), |bench| {
                bench.iter(|| grammar.parse(&text))
            });
        }
    }
    Ok(())
}

fn generate(criterion: &mut Criterion) -> Result<(), Error> {
    for name in ["math", "json", "bsl", "python", "java"] {
        let (constraints, mut seeds) = (Constraints::default(), 0..);
        let generator = Grammar::builtin(name)?.generator(&constraints)?;
        criterion.bench_function(&format!("generate {name}"), |bench| {
            bench.iter(|| seeds.next().map(|seed| generator.generate(seed)));
        });
        criterion.bench_function(&format!("load and generate {name}"), |bench| {
            bench.iter(|| {
                Grammar::builtin(black_box(name))?
                    .generator(&constraints)?
                    .generate(1)
            });
        });
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    parse(&mut criterion)?;
    generate(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
