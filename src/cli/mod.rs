//! The command line. Each subcommand parses, calls the library and prints.

mod check;
mod convert;
mod difficulty;
mod edit;
mod experiment;
mod failure;
// A build without the game has the same commands. Those that need the game fail with a message that says so.
#[cfg_attr(feature = "game", path = "with_game.rs")]
#[cfg_attr(not(feature = "game"), path = "without_game.rs")]
mod game;
mod generate;
mod graphs;
mod input;
mod output;
mod play;
mod playtest;
mod remix;
mod render;
mod replay;
mod report;
mod serve;
mod solve;
mod wanted;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use rescue_levels::difficulty::Model;

use self::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  rescue-elite play RE3-8-3-7
  rescue-elite generate --rooms 8 --count 24 --out caves
  rescue-elite render caves/*.json --out sheet.png
  rescue-elite check RE3-8-3-42 --json
  rescue-elite solve RE3-8-3-42
  rescue-elite playtest RE3-6-3-42 --skill novice --runs 5 --out logs
  rescue-elite report logs --out report
  rescue-elite generate --difficulty 60 --out caves
  rescue-elite remix RE3-6-3-42 --method markov --count 5 --out remixes
  rescue-elite experiment collapse --runs 20";

/// A helicopter cave game with generated lock-and-key levels. With no command, it opens the game.
#[derive(Parser)]
#[command(name = "rescue-elite", version = rescue_study::PROGRAM)]
#[command(args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    play: play::Play,
    /// A difficulty model from `difficulty fit` [default: the built-in one, fitted to simulated flights]
    #[arg(long, value_name = "FILE", global = true)]
    model: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Open the game
    Play(play::Play),
    /// Open the level editor
    Edit(edit::Edit),
    /// Write generated levels to a folder
    Generate(generate::Generate),
    /// Convert a level between the native and the classic format
    Convert(convert::Convert),
    /// Prove that levels can be finished, and list what is wrong in them or in a study
    Check(check::Check),
    /// Print a shortest way through levels, or their puzzle graphs
    Solve(solve::Solve),
    /// Draw a level, or a contact sheet of several
    Render(render::Render),
    /// Print room graphs, one JSON object to a line: the thesis's good graphs, unless a generator is named
    Graphs(graphs::Graphs),
    /// Fly levels with the autopilot, without a window
    Playtest(playtest::Playtest),
    /// Fly the recorded input of play logs again
    Replay(replay::Replay),
    /// Serve the browser game with a study, and collect its logs
    Serve(serve::Serve),
    /// Turn play logs into a page of maps and charts, and tidy CSV files
    Report(report::Report),
    /// Run an experiment, and give its table, CSV file and plots
    Experiment(experiment::Experiment),
    /// Fit the difficulty model
    Difficulty(difficulty::Difficulty),
    /// Make new levels from examples
    Remix(remix::Remix),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

/// Moves a command in front of any flags that come before it. Otherwise the command would be taken for a
/// level's file, since flags with no command open the game. If a file has that name, it still counts as the
/// file.
fn command_first(mut words: Vec<OsString>) -> Vec<OsString> {
    let program = Arguments::command();
    let mut at = 1;
    while let Some(flag) = words.get(at).and_then(|word| word.to_str()?.strip_prefix("--")) {
        let known = program.get_arguments().find(|argument| argument.get_long() == Some(flag));
        at += 1 + usize::from(known.is_some_and(|argument| argument.get_action().takes_values()));
    }
    if words
        .get(at)
        .is_some_and(|word| program.find_subcommand(word).is_some() && !Path::new(word).is_file())
    {
        words[1..=at].rotate_right(1);
    }
    words
}

/// Runs the command that the process was started with.
pub fn run() -> ExitCode {
    Arguments::parse_from(command_first(std::env::args_os().collect()))
        .run()
        .map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

impl Arguments {
    fn run(self) -> Result<(), Failure> {
        let own = self.model.map(Model::load).transpose()?;
        let model = own.as_ref().unwrap_or_else(|| Model::built_in());
        let command = self.command.unwrap_or(Command::Play(self.play));
        // The game takes Ctrl-C itself, to save before it quits.
        if !matches!(command, Command::Play(_) | Command::Edit(_)) {
            output::end_cleanly_on_interrupt();
        }
        match command {
            Command::Play(command) => command.run(model),
            Command::Edit(command) => command.run(model),
            Command::Generate(command) => command.run(model),
            Command::Convert(command) => command.run(),
            Command::Check(command) => command.run(model),
            Command::Solve(command) => command.run(),
            Command::Render(command) => command.run(),
            Command::Graphs(command) => command.run(),
            Command::Playtest(command) => command.run(),
            Command::Replay(command) => command.run(),
            Command::Serve(command) => command.run(),
            Command::Report(command) => command.run(),
            Command::Remix(command) => command.run(),
            Command::Experiment(command) => command.run(model),
            Command::Difficulty(command) => command.run(model),
            Command::Completions { shell } => {
                let mut script: Vec<u8> = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "rescue-elite", &mut script);
                output::line(String::from_utf8_lossy(&script))
            }
        }
    }
}
