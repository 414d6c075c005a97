//! How playable and how original remixes are.

use rescue_levels::level::{Level, ObjectKind, Picture, PictureOptions, Tile, TileRect};
use rescue_levels::remix::{Along, Example, Markov, Method, Remix, RemixError, Remixer, Trp};
use rescue_platform::threads::Cancel;
use serde_json::json;

use super::{Bench, Plot, Sheet, Timed, mean, share};

/// Examples that are reported in one row for each method.
pub struct Group {
    pub name: String,
    pub examples: Vec<Example>,
}

fn methods() -> [(&'static str, Method); 5] {
    let mut fixed = Trp::default();
    fixed.playthroughs = Some(2);
    fixed.segment = Some(16);
    fixed.threats = Some(0.67);
    let mut recorded = Markov::default();
    recorded.along = Along::Recorded;
    let mut single_layer = Markov::default();
    single_layer.is_layered = false;
    [
        ("trp fixed", Method::Trp(fixed)),
        ("trp varied", Method::Trp(Trp::default())),
        ("markov recorded", Method::Markov(recorded)),
        ("markov graph", Method::Markov(Markov::default())),
        ("single-layer graph", Method::Markov(single_layer)),
    ]
}

/// The percent of tiles that are rock in both or open in both.
struct Likeness {
    whole: f64,
    /// The similarity of the tiles that are open in either level.
    cave: f64,
}

/// Compares two levels with their top-left corners together. Everything beyond a level's edge counts as rock.
fn likeness(a: &Level, b: &Level) -> Likeness {
    let area = TileRect::new(
        0,
        0,
        a.terrain.width().max(b.terrain.width()),
        a.terrain.height().max(b.terrain.height()),
    );
    let open_in = |tile| {
        [a, b]
            .iter()
            .filter(|level| level.terrain.0.get(tile).is_some_and(|tile| tile != Tile::Rock))
            .count()
    };
    let [neither, one, both] =
        [0, 1, 2].map(|count| area.tiles().filter(|&tile| open_in(tile) == count).count() as f64);
    Likeness {
        whole: 100.0 * (neither + both) / (neither + one + both),
        cave: 100.0 * both / (one + both).max(1.0),
    }
}

struct Trial {
    first: Remix,
    delivered: Timed<Option<Level>>,
}

/// TRP takes a group's examples in turn, and the Markov chain is trained on them all. A request makes up to six
/// tries, and the figures for before and after repair are those of its first.
pub fn run(bench: &Bench, groups: &[Group], runs: u32) -> Result<Sheet, RemixError> {
    let mut sheet = Sheet::new(
        "sources,method,runs,playable_before_percent,playable_after_percent,delivered_percent,repairs,plagiarism,plagiarism_in_cave,\
         self_similarity,self_similarity_in_cave,people_on_path_percent,median_ms",
    );
    for Group { name, examples } in groups {
        let thumbnail = |level: &Level, caption: &str| {
            Picture::of(level, PictureOptions::default()).thumbnail(caption)
        };
        let mut thumbnails: Vec<Picture> = Vec::new();
        for (title, method) in methods() {
            let remixer = Remixer::new(examples.clone(), method)?;
            let trials = bench.seeds(runs, |seed| {
                let Timed { result: first, seconds } =
                    Timed::run(|| remixer.attempt(seed, 0, &Cancel::default()));
                let first = first?;
                let delivered = match first.is_playable {
                    true => Timed { result: Some(first.level.clone()), seconds },
                    false => Timed::run(|| remixer.remix(seed).ok().map(|remix| remix.level)),
                };
                Ok(Trial { first, delivered })
            });
            let trials: Vec<Trial> = trials.into_iter().collect::<Result<_, RemixError>>()?;
            let source = |index: usize| {
                &examples[(bench.seed.wrapping_add(index as u64) % examples.len() as u64) as usize]
                    .level
            };
            let copied: Vec<Likeness> = trials
                .iter()
                .enumerate()
                .map(|(index, trial)| likeness(&trial.first.level, source(index)))
                .collect();
            let alike: Vec<Likeness> = trials
                .iter()
                .zip(trials.iter().skip(examples.len()))
                .map(|(a, b)| likeness(&a.first.level, &b.first.level))
                .collect();
            let means = |all: &[Likeness]| {
                [mean(all.iter().map(|pair| pair.whole)), mean(all.iter().map(|pair| pair.cave))]
                    .map(|mean| (!all.is_empty()).then_some(mean))
            };
            let people: usize =
                trials.iter().map(|trial| trial.first.level.all(ObjectKind::Person).count()).sum();
            let on_path: usize = trials.iter().map(|trial| trial.first.people_on_path).sum();
            let mut seconds: Vec<f64> =
                trials.iter().map(|trial| trial.delivered.seconds).collect();
            seconds.sort_by(f64::total_cmp);
            sheet.push(json!([
                name,
                title,
                runs,
                share(&trials, |trial| !trial.first.needed_repair),
                share(&trials, |trial| trial.first.is_playable),
                share(&trials, |trial| trial.delivered.result.is_some()),
                mean(trials.iter().map(|trial| trial.first.repairs.into())),
                means(&copied)[0],
                means(&copied)[1],
                means(&alike)[0],
                means(&alike)[1],
                100.0 * on_path as f64 / people.max(1) as f64,
                1e3 * seconds[seconds.len() / 2],
            ]));
            for (index, trial) in trials.iter().enumerate().take(2) {
                thumbnails.extend([
                    thumbnail(source(index), "source"),
                    thumbnail(&trial.first.level, title),
                ]);
            }
        }
        sheet.plots.push(Plot {
            name: format!("remix-{}.png", rescue_platform::storage::file_name_part(name)),
            bytes: contact_sheet(&thumbnails),
        });
    }
    sheet.add_bars(
        "remix",
        "Percent playable",
        2,
        &["playable_before_percent", "playable_after_percent", "delivered_percent"],
    );
    Ok(sheet)
}

fn contact_sheet(thumbnails: &[Picture]) -> Vec<u8> {
    let row = |places: std::ops::Range<usize>| {
        Ok::<_, std::convert::Infallible>(thumbnails[places].to_vec())
    };
    let Ok(bytes) = Picture::contact_sheet(thumbnails.len(), row);
    bytes
}
