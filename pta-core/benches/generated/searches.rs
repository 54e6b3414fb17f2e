//! Whole searches at growing sizes, on one thread unless they say otherwise.

use divan::Bencher;
use pta_api::model::Model;
use pta_api::query::Query;

use crate::families;

fn time(bencher: Bencher<'_, '_>, query: Query<'_>) {
    bencher.bench(|| query.clone().run().expect("the search ends").to_string());
}

#[divan::bench(args = [2, 4, 8, 12, 16], sample_count = 3)]
fn fischer_safe(bencher: Bencher<'_, '_>, processes: usize) {
    time(bencher, families::fischer(processes).safe("Goal").threads(1));
}

#[divan::bench(args = [2, 3, 4], sample_count = 5)]
fn job_shop_min_time(bencher: Bencher<'_, '_>, jobs: usize) {
    time(bencher, families::job_shop(jobs).min_time("Goal").threads(1));
}

#[divan::bench(args = [5, 8, 15], sample_count = 3)]
fn long_job_shop_reach(bencher: Bencher<'_, '_>, params: usize) {
    time(bencher, families::long_job_shop(params).reach("Goal").threads(1));
}

#[divan::bench(args = [5, 8, 15], sample_count = 3)]
fn long_job_shop_min_time(bencher: Bencher<'_, '_>, params: usize) {
    time(bencher, families::long_job_shop(params).min_time("Goal").threads(1));
}

#[divan::bench(args = [8, 40, 100], sample_count = 5)]
fn slack_chain_reach(bencher: Bencher<'_, '_>, steps: usize) {
    time(bencher, families::slack_chain(steps).reach("Goal").threads(1));
}

#[divan::bench(args = [2, 4, 8], sample_count = 5)]
fn polled_stages_min_time(bencher: Bencher<'_, '_>, stages: usize) {
    time(bencher, families::polled_stages(stages).min_time("Goal").threads(1));
}

#[divan::bench(args = [2, 4, 8], sample_count = 5)]
fn polled_stages_min_worst_time(bencher: Bencher<'_, '_>, stages: usize) {
    time(bencher, families::polled_stages(stages).min_worst_time("Goal").threads(1));
}

#[divan::bench(args = [2, 4, 6], sample_count = 5)]
fn csma_cd_safe(bencher: Bencher<'_, '_>, stations: usize) {
    time(bencher, families::csma_cd(stations).safe("Goal").threads(1));
}

#[divan::bench(args = [10_000, 100_000], sample_count = 5)]
fn chain_read_and_min_time(bencher: Bencher<'_, '_>, locations: usize) {
    let [model, property] = families::chain(locations);
    bencher.bench(|| Model::from_imi(&model, Some(&property))?.property().threads(1).run());
}

#[divan::bench(args = [1, 2], sample_count = 3)]
fn job_shop_by_threads(bencher: Bencher<'_, '_>, threads: usize) {
    time(bencher, families::job_shop(4).min_time("Goal").threads(threads));
}
