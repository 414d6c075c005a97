//! The command line. Each subcommand parses, calls the library and prints.

mod check;
mod convert;
mod experiment;
mod failure;
mod generate;
mod graphs;
mod input;
mod output;
mod play;
mod playtest;
mod render;
mod replay;
mod report;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  rescue-elite --seed 7 --rooms 6 --colors 2
  rescue-elite generate --seed 1 --rooms 8 --colors 3 --count 24 --out caves
  rescue-elite render caves/*.json --out sheet.png
  rescue-elite check RE1-8-3-42 --json
  rescue-elite playtest RE1-8-3-42 --skill novice --runs 5 --out logs
  rescue-elite report logs --out report";

/// A helicopter cave game with generated lock-and-key levels. With no command, it opens the game.
#[derive(Parser)]
#[command(name = "rescue-elite", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    play: play::Play,
}

#[derive(Subcommand)]
enum Command {
    /// Open the game
    Play(play::Play),
    /// Write generated levels to a folder
    Generate(generate::Generate),
    /// Convert a level between the native and the classic format
    Convert(convert::Convert),
    /// Prove that levels can be finished, and list what is unfair in them
    Check(check::Check),
    /// Draw a level, or a contact sheet of several
    Render(render::Render),
    /// Print good room graphs, one JSON object to a line
    Graphs(graphs::Graphs),
    /// Fly levels with the autopilot, without a window
    Playtest(playtest::Playtest),
    /// Fly the recorded input of play logs again
    Replay(replay::Replay),
    /// Turn play logs into a page of maps and charts, and tidy CSV files
    Report(report::Report),
    /// Run an experiment, and give its table, CSV file and plots
    Experiment(experiment::Experiment),
}

/// Runs the command that the process was started with.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match arguments.command.unwrap_or(Command::Play(arguments.play)) {
        Command::Play(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Render(command) => command.run(),
        Command::Graphs(command) => command.run(),
        Command::Playtest(command) => command.run(),
        Command::Replay(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Experiment(command) => command.run(),
    };
    result.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
