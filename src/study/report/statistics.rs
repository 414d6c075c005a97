//! The difference between two means, with its 95% interval.

use statrs::distribution::{ContinuousCDF, StudentsT};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Estimate {
    /// The second mean less the first. `None` if a side has nobody.
    pub difference: Option<f64>,
    /// Half the interval's width. `None` if a side has fewer than two.
    pub margin: Option<f64>,
    /// `None` too if nothing varies.
    pub effect_size: Option<f64>,
}

struct Sample {
    count: f64,
    mean: f64,
    /// The squared distances from the mean, summed.
    squares: f64,
}

impl Sample {
    fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        // Equal values that are not whole leave a rounding error, which would give a huge effect.
        Self {
            count,
            mean,
            squares: if squares < 1e-20 * count * mean * mean { 0.0 } else { squares },
        }
    }

    fn variance_of_mean(&self) -> f64 {
        self.squares / (self.count - 1.0) / self.count
    }
}

impl Estimate {
    /// Too few values give figures that are not finite, and those are left out.
    fn new(difference: f64, variance: f64, freedom: f64, deviation: f64) -> Self {
        let finite = |value: f64| Some(value).filter(|value| value.is_finite());
        let margin = match StudentsT::new(0.0, 1.0, freedom) {
            _ if variance == 0.0 => Some(0.0),
            Ok(t) => finite(t.inverse_cdf(0.975) * variance.sqrt()),
            Err(_) => None,
        };
        let difference = finite(difference);
        Self {
            difference,
            margin: difference.and(margin),
            effect_size: difference.and(margin).and_then(|_| finite(difference? / deviation)),
        }
    }

    /// Welch's interval, and Cohen's d with the pooled deviation.
    pub fn between(a: &[f64], b: &[f64]) -> Self {
        let (a, b) = (Sample::of(a), Sample::of(b));
        let variance = a.variance_of_mean() + b.variance_of_mean();
        let part = |sample: &Sample| sample.variance_of_mean().powi(2) / (sample.count - 1.0);
        let pooled = ((a.squares + b.squares) / (a.count + b.count - 2.0)).sqrt();
        Self::new(b.mean - a.mean, variance, variance.powi(2) / (part(&a) + part(&b)), pooled)
    }

    /// The paired t interval, and Cohen's d with the deviation of the differences.
    pub fn paired(a: &[f64], b: &[f64]) -> Self {
        let gains = Sample::of(&a.iter().zip(b).map(|(a, b)| b - a).collect::<Vec<f64>>());
        let freedom = gains.count - 1.0;
        Self::new(gains.mean, gains.variance_of_mean(), freedom, (gains.squares / freedom).sqrt())
    }

    pub fn low(self) -> Option<f64> {
        Some(self.difference? - self.margin?)
    }

    pub fn high(self) -> Option<f64> {
        Some(self.difference? + self.margin?)
    }

    pub fn excludes_zero(self) -> bool {
        self.difference
            .zip(self.margin)
            .is_some_and(|(difference, margin)| difference.abs() > margin)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::{Random, stream};

    #[test]
    fn intervals_equal_scipys() {
        let (a, b) = ([41.2, 55.0, 38.9, 61.5, 47.3], [58.1, 72.4, 49.0, 90.2, 66.6, 71.9, 53.3]);
        // `ttest_ind(b, a, equal_var=False)` and `ttest_rel(b, a)`, each with `confidence_interval()`.
        for (ours, scipy) in [
            (Estimate::between(&a, &b), [2.06040723, 32.23673562, 1.38539217]),
            (
                Estimate::between(&[0.0, 0.0, 0.0], &[1.0, 4.0]),
                [-16.55930710, 21.55930710, 2.04124145],
            ),
            (Estimate::paired(&a, &b[..5]), [10.17364834, 26.78635166, 2.76245837]),
            (Estimate::paired(&[3.0, 1.0], &[2.0, 5.0]), [-30.26551184, 33.26551184, 0.42426407]),
        ] {
            let figures = [ours.low(), ours.high(), ours.effect_size].map(Option::unwrap);
            assert!(figures.iter().zip(scipy).all(|(a, b)| (a - b).abs() < 1e-6), "{figures:?}");
        }
    }

    #[test]
    fn too_few_or_equal_values_give_no_figure_that_they_cannot_support() {
        let figures =
            |estimate: Estimate| [estimate.difference, estimate.margin, estimate.effect_size];
        assert_eq!(figures(Estimate::between(&[], &[1.0, 2.0])), [None; 3]);
        assert_eq!(figures(Estimate::paired(&[], &[])), [None; 3]);
        assert_eq!(figures(Estimate::between(&[1.0], &[1.0, 5.0])), [Some(2.0), None, None]);
        assert_eq!(figures(Estimate::paired(&[1.0], &[3.0])), [Some(2.0), None, None]);
        assert_eq!(figures(Estimate::between(&[0.1; 3], &[0.7; 3]))[1..], [Some(0.0), None]);
    }

    #[test]
    fn with_no_effect_intervals_cover_zero_in_93_to_97_percent_of_1000_trials() {
        let normal =
            |random: &mut Random| (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0;
        let shapes: [fn(f64) -> f64; 3] =
            [|z| z, |z| (4.0 + 0.5 * z).exp(), |z| (4.0 + 1.5 * z).round().clamp(1.0, 7.0)];
        for (name, shape) in ["normal", "times", "ratings"].into_iter().zip(shapes) {
            let (mut random, mut covered) = (stream(1, name, 0), [0; 2]);
            for _ in 0..1000 {
                let people: Vec<f64> = (0..35).map(|_| 0.7 * normal(&mut random)).collect();
                let mut fly = |people: &[f64]| -> Vec<f64> {
                    people.iter().map(|skill| shape(skill + 0.7 * normal(&mut random))).collect()
                };
                let (a, b, again) = (fly(&people[..20]), fly(&people[20..]), fly(&people[..20]));
                covered[0] += u32::from(!Estimate::between(&a, &b).excludes_zero());
                covered[1] += u32::from(!Estimate::paired(&a, &again).excludes_zero());
            }
            println!("{name}: between and within cover {covered:?}");
            assert!(covered.iter().all(|count| (930..=970).contains(count)), "{name} {covered:?}");
        }
    }
}
