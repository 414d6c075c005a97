//! The difference between two means, with its 95% interval.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// How an interval and its effect size are worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Welch,
    PairedT,
    /// For shares from 0 to 1. See Newcombe, "Interval Estimation for the Difference Between Independent
    /// Proportions", and "Improved Confidence Intervals for the Difference Between Binomial Proportions Based on
    /// Paired Data".
    Newcombe,
    PairedNewcombe,
}

impl Method {
    pub fn of(is_paired: bool, is_share: bool) -> Self {
        [[Self::Welch, Self::Newcombe], [Self::PairedT, Self::PairedNewcombe]]
            [usize::from(is_paired)][usize::from(is_share)]
    }

    pub fn name(self) -> &'static str {
        ["Welch's t", "paired t", "Newcombe's score", "Newcombe's paired score"][self as usize]
    }

    pub fn is_paired(self) -> bool {
        matches!(self, Self::PairedT | Self::PairedNewcombe)
    }

    /// The method's name once the variation between caves has been added.
    pub fn name_with_caves(self) -> &'static str {
        match self {
            Self::Welch | Self::PairedT => "Clark's min F\u{2032}",
            Self::Newcombe | Self::PairedNewcombe => "Newcombe's score, widened by min F\u{2032}",
        }
    }

    pub fn effect_name(self) -> &'static str {
        ["Cohen's d", "Cohen's dz", "Cohen's h", "Cohen's h"][self as usize]
    }

    /// In a paired method, `a` and `b` have the same participants in the same order.
    pub fn estimate(self, a: &[f64], b: &[f64]) -> Estimate {
        match self {
            Self::Welch => Estimate::between(a, b),
            Self::PairedT => Estimate::paired(a, b),
            Self::Newcombe => Estimate::of_shares(a, b, 0.0),
            Self::PairedNewcombe => Estimate::of_shares(a, b, correlation(a, b)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Estimate {
    /// The second mean less the first. `None` if a side has nobody.
    pub difference: Option<f64>,
    /// The 95% interval. `None` if a side has fewer than two people. A t interval is also `None` if nothing
    /// varies, since the data then give no estimate of the variance.
    pub interval: Option<Interval>,
    pub effect_size: Option<f64>,
    /// The degrees of freedom of the interval.
    freedom: f64,
}

/// The variance of a difference, and the degrees of freedom with which it was estimated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variance {
    pub value: f64,
    pub freedom: f64,
}

/// Half the width of a 95% interval, in standard errors.
fn critical_value(freedom: f64) -> Option<f64> {
    // With this many degrees of freedom, Student's t agrees with the normal distribution to four figures, and
    // is slow to invert.
    if freedom > 1e5 {
        return Some(Normal::standard().inverse_cdf(0.975));
    }
    Some(StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(0.975))
}

/// Too few values give figures that are not finite, and those are left out.
fn finite(value: f64) -> Option<f64> {
    Some(value).filter(|value| value.is_finite())
}

pub fn mean(values: &[f64]) -> Option<f64> {
    finite(Sample::of(values).mean)
}

pub fn deviation(values: &[f64]) -> Option<f64> {
    let sample = Sample::of(values);
    finite((sample.squares / (sample.count - 1.0)).sqrt()).filter(|_| values.len() > 1)
}

/// Newcombe's corrected correlation of paired shares, or 0 if a side does not vary. Like Wilson's interval, it
/// treats each share as if it varied as much as a yes or no does.
fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let first = Sample::of(a);
    let second = Sample::of(b);
    let products: f64 = a.iter().zip(b).map(|(a, b)| (a - first.mean) * (b - second.mean)).sum();
    // The paper takes n/2 off a positive `ad - bc`, which is n times this sum.
    let corrected = products - products.clamp(0.0, 0.5);
    let spread = |sample: &Sample| (sample.count * sample.mean * (1.0 - sample.mean)).sqrt();
    finite(corrected / (spread(&first) * spread(&second))).unwrap_or(0.0)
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

    /// Wilson's interval for a mean of shares. It treats each share as a yes or no, so for shares between 0 and
    /// 1 it is a little too wide.
    fn wilson(&self) -> Interval {
        let z = Normal::standard().inverse_cdf(0.975);
        let &Self { count, mean, .. } = self;
        let middle = mean + z * z / (2.0 * count);
        let shrink = 1.0 + z * z / count;
        let margin = z * (mean * (1.0 - mean) / count + z * z / (4.0 * count * count)).sqrt();
        Interval { low: (middle - margin) / shrink, high: (middle + margin) / shrink }
    }
}

impl Estimate {
    fn new(difference: f64, variance: f64, freedom: f64, deviation: f64) -> Self {
        let t = critical_value(freedom).filter(|_| variance > 0.0);
        let margin = t.and_then(|t| finite(t * variance.sqrt()));
        Self {
            difference: finite(difference),
            interval: margin
                .map(|margin| Interval { low: difference - margin, high: difference + margin }),
            effect_size: margin.and_then(|_| finite(difference / deviation)),
            freedom,
        }
    }

    fn of_shares(a: &[f64], b: &[f64], correlation: f64) -> Self {
        let a = Sample::of(a);
        let b = Sample::of(b);
        let difference = b.mean - a.mean;
        let first = a.wilson();
        let second = b.wilson();
        let margin = |x: f64, y: f64| (x * x + y * y - 2.0 * correlation * x * y).max(0.0).sqrt();
        let interval = (a.count.min(b.count) >= 2.0).then(|| Interval {
            low: difference - margin(b.mean - second.low, first.high - a.mean),
            high: difference + margin(second.high - b.mean, a.mean - first.low),
        });
        let effect = 2.0 * (b.mean.sqrt().asin() - a.mean.sqrt().asin());
        Self {
            difference: finite(difference),
            interval,
            effect_size: interval.map(|_| effect),
            freedom: f64::INFINITY,
        }
    }

    /// Welch's interval, and Cohen's d with the pooled deviation.
    fn between(a: &[f64], b: &[f64]) -> Self {
        let a = Sample::of(a);
        let b = Sample::of(b);
        let variance = a.variance_of_mean() + b.variance_of_mean();
        let part = |sample: &Sample| sample.variance_of_mean().powi(2) / (sample.count - 1.0);
        let pooled = ((a.squares + b.squares) / (a.count + b.count - 2.0)).sqrt();
        Self::new(b.mean - a.mean, variance, variance.powi(2) / (part(&a) + part(&b)), pooled)
    }

    /// The paired t interval, and Cohen's d with the deviation of the differences.
    fn paired(a: &[f64], b: &[f64]) -> Self {
        let gains = Sample::of(&a.iter().zip(b).map(|(a, b)| b - a).collect::<Vec<f64>>());
        let freedom = gains.count - 1.0;
        Self::new(gains.mean, gains.variance_of_mean(), freedom, (gains.squares / freedom).sqrt())
    }

    /// Adds another source of variance to each half of the interval, with Satterthwaite's degrees of freedom. A
    /// t interval then excludes zero exactly when Clark's min F' is significant.
    pub fn widened_by(self, more: Variance) -> Self {
        let widen = |margin: f64| {
            let own = (margin / critical_value(self.freedom)?).powi(2);
            let sum = own + more.value;
            if sum == 0.0 {
                return Some(0.0);
            }
            let parts = own.powi(2) / self.freedom + more.value.powi(2) / more.freedom;
            Some(critical_value(sum.powi(2) / parts)? * sum.sqrt())
        };
        let interval = self.difference.zip(self.interval).and_then(|(difference, narrow)| {
            Some(Interval {
                low: difference - widen(difference - narrow.low)?,
                high: difference + widen(narrow.high - difference)?,
            })
        });
        Self { interval, ..self }
    }

    pub fn low(self) -> Option<f64> {
        Some(self.interval?.low)
    }

    pub fn high(self) -> Option<f64> {
        Some(self.interval?.high)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rescue_levels::random::{Random, stream};
    use statrs::distribution::FisherSnedecor;

    use super::*;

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
    fn intervals_for_shares_equal_statsmodels() {
        let shares =
            |done: usize, of: usize| Vec::from_iter((0..of).map(|index| f64::from(index < done)));
        // `confint_proportions_2indep(method="newcomb")` and `proportion_effectsize`.
        for (ours, theirs) in [
            (
                Method::Newcombe.estimate(&shares(48, 80), &shares(56, 70)),
                [0.05243147, 0.33387265, 0.44214319],
            ),
            (
                Method::Newcombe.estimate(&shares(4, 4), &shares(4, 4)),
                [-0.48989084, 0.48989084, 0.00000000],
            ),
            (
                Method::Newcombe.estimate(&shares(0, 10), &shares(3, 5)),
                [0.13805952, 0.88237923, 1.77215425],
            ),
        ] {
            let figures = [ours.low(), ours.high(), ours.effect_size].map(Option::unwrap);
            assert!(figures.iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-6), "{figures:?}");
        }
    }

    #[test]
    fn the_paired_interval_for_shares_has_newcombes_correction() {
        // How many finished both conditions, only the second, only the first, and neither.
        for (counts, expected) in [
            ([3, 3, 0, 2], "-0.056 0.651"),
            ([20, 12, 2, 16], "0.056 0.329"),
            ([10, 0, 0, 10], "-0.090 0.090"),
        ] {
            let [a, b] = [[1.0, 0.0, 1.0, 0.0], [1.0, 1.0, 0.0, 0.0]]
                .map(|side| Vec::from_iter((0..4).flat_map(|kind| vec![side[kind]; counts[kind]])));
            let Interval { low, high } = Method::PairedNewcombe.estimate(&a, &b).interval.unwrap();
            assert_eq!(format!("{low:.3} {high:.3}"), expected);
        }
    }

    /// A participant finishes each level with a chance of their own, which the second condition raises.
    #[test]
    fn the_paired_interval_for_shares_covers_the_truth_with_one_level_or_several() {
        let skills: [&[f64]; 3] = [&[0.02, 0.98], &[0.3, 0.5, 0.7], &[0.5, 0.95, 0.95]];
        for (levels, people, skills, gain) in
            itertools::iproduct!([1, 4], [8, 20, 60], skills, [0.0, 0.1, 0.4])
        {
            let random = &mut stream(1, "shares", 0);
            let truth = gain * (1.0 - mean(skills).unwrap());
            let covers = |_: &u32| {
                let own = Vec::from_iter(
                    (0..people).map(|_| skills[random.random_range(0..skills.len())]),
                );
                let [a, b] = [0.0, gain].map(|gain| {
                    Vec::from_iter(own.iter().map(|skill| {
                        let chance = skill + gain * (1.0 - skill);
                        (0..levels).filter(|_| random.random_bool(chance)).count() as f64
                            / f64::from(levels)
                    }))
                });
                let Interval { low, high } =
                    Method::PairedNewcombe.estimate(&a, &b).interval.unwrap();
                (low..=high).contains(&truth)
            };
            let covered = (0..2000).filter(covers).count() as f64 / 20.0;
            println!("{levels} levels, {people} people, {skills:?}, gain {gain}: {covered}%");
            assert!(covered >= 93.0);
        }
    }

    /// With F1 = 9 on 38 degrees of freedom and F2 = 4 on 6, Clark's formulas give min F' = 36 / 13 on 12.14.
    #[test]
    fn a_widened_interval_is_that_of_clarks_min_f() {
        let wide =
            Estimate::new(6.0, 4.0, 38.0, 1.0).widened_by(Variance { value: 9.0, freedom: 6.0 });
        let freedom = (9.0_f64 + 4.0).powi(2) / (9.0_f64.powi(2) / 6.0 + 4.0_f64.powi(2) / 38.0);
        let critical_f = FisherSnedecor::new(1.0, freedom).unwrap().inverse_cdf(0.95);
        let margin = 6.0 * (critical_f / (36.0 / 13.0)).sqrt();
        assert!((wide.high().unwrap() - 6.0 - margin).abs() < 1e-3, "{wide:?} {margin}");
    }

    #[test]
    fn too_few_or_equal_values_give_no_figure_that_they_cannot_support() {
        let figures =
            |estimate: Estimate| [estimate.difference, estimate.low(), estimate.effect_size];
        assert_eq!(figures(Estimate::between(&[], &[1.0, 2.0])), [None; 3]);
        assert_eq!(figures(Estimate::paired(&[], &[])), [None; 3]);
        assert_eq!(figures(Estimate::between(&[1.0], &[1.0, 5.0])), [Some(2.0), None, None]);
        assert_eq!(figures(Estimate::paired(&[1.0], &[3.0])), [Some(2.0), None, None]);
        assert_eq!(figures(Estimate::between(&[0.1; 3], &[0.7; 3]))[1..], [None, None]);
        assert_eq!(figures(Estimate::paired(&[4.0, 4.0], &[5.0, 5.0])), [Some(1.0), None, None]);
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
                let covers = |own: Estimate| own.low() <= Some(0.0) && own.high() >= Some(0.0);
                covered[0] += u32::from(covers(Estimate::between(&a, &b)));
                covered[1] += u32::from(covers(Estimate::paired(&a, &again)));
            }
            println!("{name}: between and within cover {covered:?}");
            assert!(covered.iter().all(|count| (930..=970).contains(count)), "{name} {covered:?}");
        }
    }
}
