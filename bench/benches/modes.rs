//! The paper's two programs in every mode, timed by criterion.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use nvm::Mode;
use nvm_bench::goal::{compile, exhaust, options};

fn in_every_mode(criterion: &mut Criterion, workload: &str, sizes: &[u32]) {
    let mut group = criterion.benchmark_group(workload.to_lowercase());
    for size in sizes {
        for mode in Mode::ALL {
            let query =
                compile(&format!("workloads/{workload}.curry"), &format!("goal {size}"), &options(mode))
                    .unwrap();
            group.bench_function(BenchmarkId::new(mode.name(), size), |bencher| {
                bencher.iter(|| exhaust(&query).unwrap())
            });
        }
    }
    group.finish();
}

fn queens(criterion: &mut Criterion) {
    in_every_mode(criterion, "Queens", &[5, 6]);
}

fn sublists(criterion: &mut Criterion) {
    in_every_mode(criterion, "Sublists", &[10, 15]);
}

criterion_group!(benches, queens, sublists);
criterion_main!(benches);
