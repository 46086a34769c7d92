//! Instruction counts, by callgrind: the paper's two programs in every mode, and the machine's basic
//! operations. They do not depend on what else the computer does, so a change of 1% shows.

use std::hint::black_box;

use iai_callgrind::{library_benchmark, library_benchmark_group, main};
use nvm::{Mode, Query};
use nvm_bench::goal::{compile, exhaust, options};

fn workload(name: &str, size: u32, mode: Mode) -> Query {
    compile(&format!("workloads/{name}.curry"), &format!("goal {size}"), &options(mode)).unwrap()
}

fn operation(name: &str) -> Query {
    compile("benches/Operations.curry", &format!("{name} 100000"), &options(Mode::Demand)).unwrap()
}

/// Gives the query back, so that dropping it is not counted.
fn run(query: Query) -> Query {
    assert!(black_box(exhaust(&query).unwrap()).answers > 0);
    query
}

#[library_benchmark]
#[bench::eager(workload("Queens", 6, Mode::Eager))]
#[bench::lazy(workload("Queens", 6, Mode::Lazy))]
#[bench::demand(workload("Queens", 6, Mode::Demand))]
#[bench::shared(workload("Queens", 6, Mode::Shared))]
fn queens(query: Query) -> Query {
    run(query)
}

#[library_benchmark]
#[bench::eager(workload("Sublists", 15, Mode::Eager))]
#[bench::lazy(workload("Sublists", 15, Mode::Lazy))]
#[bench::demand(workload("Sublists", 15, Mode::Demand))]
#[bench::shared(workload("Sublists", 15, Mode::Shared))]
fn sublists(query: Query) -> Query {
    run(query)
}

#[library_benchmark]
#[bench::call(operation("call"))]
#[bench::update(operation("update"))]
#[bench::bind(operation("bind"))]
#[bench::backtrack(operation("backtrack"))]
#[bench::collect(operation("collect"))]
fn machine(query: Query) -> Query {
    run(query)
}

library_benchmark_group!(name = counts; benchmarks = queens, sublists, machine);
main!(library_benchmark_groups = counts);
