//! Criterion timings of each stage of the generator, and of a whole request.

use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rescue_elite::generate::{Request, Stage, generate};

#[path = "support/timed.rs"]
mod timed;

fn stages(criterion: &mut Criterion) {
    for [rooms, colors] in [[8, 3], [24, 4]] {
        let first = Request::new(1, rooms, colors).expect("a size that can be made");
        // Every sample cycles through the same seeds, since their costs differ.
        let requests = |count: u64| (0..count).map(move |index| first.later(index % 16));
        let mut group = criterion.benchmark_group(format!("{rooms} rooms, {colors} colors"));
        group
            .sample_size(10)
            .warm_up_time(Duration::from_millis(300))
            .measurement_time(Duration::from_secs(2));
        group.sampling_mode(criterion::SamplingMode::Flat);
        for &stage in Stage::ALL {
            group.bench_function(BenchmarkId::from_parameter(stage), |bencher| {
                bencher.iter_custom(|count| {
                    requests(count).map(|request| timed::run(request).stages[stage as usize]).sum()
                });
            });
        }
        group.bench_function("whole", |bencher| {
            bencher.iter_custom(|count| {
                let start = Instant::now();
                requests(count).for_each(|request| _ = std::hint::black_box(generate(request)));
                start.elapsed()
            });
        });
        group.finish();
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);
