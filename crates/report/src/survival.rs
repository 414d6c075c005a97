//! Times to finish, some of which are known only to be longer than what was seen. The estimate is
//! that of Kaplan and Meier, "Nonparametric Estimation from Incomplete Observations".

#[derive(Clone, Copy, Debug)]
pub struct Timed {
    pub seconds: f64,
    /// Whether the level was still unfinished after that time.
    pub is_censored: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub seconds: f64,
    /// The share who have finished by then.
    pub finished: f64,
}

/// A point for each of `times`, in order.
pub(crate) fn curve(mut times: Vec<Timed>) -> Vec<Point> {
    // If one person stops at the moment when another finishes, the finish counts first.
    times.sort_by(|a, b| a.seconds.total_cmp(&b.seconds).then(a.is_censored.cmp(&b.is_censored)));
    let mut flying = 1.0;
    let at_risk = (1..=times.len()).rev();
    let point = |(time, at_risk): (&Timed, usize)| {
        if !time.is_censored {
            flying *= 1.0 - 1.0 / at_risk as f64;
        }
        Point { seconds: time.seconds, finished: 1.0 - flying }
    };
    times.iter().zip(at_risk).map(point).collect()
}

/// When half have finished. `None` if that was not seen.
pub(crate) fn median(times: Vec<Timed>) -> Option<f64> {
    curve(times).into_iter().find(|point| point.finished > 0.5 - 1e-9).map(|point| point.seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn giving_up_is_no_time_but_counts_for_as_long_as_it_lasted() {
        let times = |all: &[f64]| {
            all.iter().map(|&time| Timed { seconds: time.abs(), is_censored: time < 0.0 }).collect()
        };
        // SciPy's `ecdf` of the same censored data.
        let shares: Vec<f64> = curve(times(&[3.0, -4.0, 5.0, -5.0, 8.0, -9.0]))
            .iter()
            .map(|point| point.finished)
            .collect();
        let scipy = [1.0 / 6.0, 1.0 / 6.0, 0.375, 0.375, 0.6875, 0.6875];
        assert!(
            shares.iter().zip(scipy).all(|(ours, theirs)| (ours - theirs).abs() < 1e-12),
            "{shares:?}"
        );
        assert_eq!(median(times(&[-1.0, -2.0, -3.0, 50.0, 60.0, 70.0])), Some(60.0));
        assert_eq!(median(times(&[10.0, -20.0, -30.0])), None);
    }
}
