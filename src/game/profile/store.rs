//! The data folder. Files are written off the main thread, one at a time and in order.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task, block_on};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::json::{self, Header};
use crate::storage::{self, Existing, FileError};
use crate::study::PlayLog;

/// Something that the player should be told.
#[derive(Message, Clone, Debug)]
pub enum Notice {
    News(String),
    Trouble(String),
}

/// A file of the data folder.
pub trait Document:
    Clone + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static
{
    const FILE: &str;
    const FORMAT: &str;
    const VERSION: u32;
}

#[derive(Serialize)]
struct Labelled<T> {
    format: &'static str,
    version: u32,
    #[serde(flatten)]
    document: T,
}

struct Draft {
    path: PathBuf,
    text: Box<dyn FnOnce() -> String + Send + Sync>,
}

#[derive(Resource)]
pub struct Store {
    folder: PathBuf,
    drafts: VecDeque<Draft>,
    writing: Option<Task<Result<(), FileError>>>,
    troubles: Vec<String>,
    /// Files that could be neither read nor set aside, and so must not be written.
    untouchable: Vec<PathBuf>,
    /// The logs of this run so far.
    logs: u32,
}

impl Store {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            drafts: VecDeque::new(),
            writing: None,
            troubles: Vec::new(),
            untouchable: Vec::new(),
            logs: 0,
        }
    }

    pub fn log_folder(&self) -> PathBuf {
        self.folder.join("logs")
    }

    /// A path that no other log has, even if two copies of the game are running.
    pub fn new_log_path(&mut self, started: u64, name: &str) -> PathBuf {
        self.logs += 1;
        let name: String =
            name.chars().take(40).map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
        self.log_folder().join(format!(
            "{started}-{}-{}-{name}.json",
            std::process::id(),
            self.logs
        ))
    }

    pub fn best_folder(&self) -> PathBuf {
        self.folder.join("best")
    }

    /// A missing file gives the default. So does an unreadable one, which is set aside and reported.
    pub(super) fn load<T: Document>(&mut self) -> T {
        let path = self.folder.join(T::FILE);
        if !path.exists() {
            return T::default();
        }
        let parse = |text: String| -> Result<T, String> {
            json::from_text::<Header>(&text)?.expect(T::FORMAT, T::VERSION)?;
            json::from_text(&text)
        };
        let read = storage::read_text(&path)
            .and_then(|text| parse(text).map_err(|cause| FileError::new(&path, cause)));
        read.unwrap_or_else(|error| {
            self.set_aside(&path, &error);
            T::default()
        })
    }

    pub fn set_aside(&mut self, path: &Path, error: &FileError) {
        self.troubles.push(match storage::set_aside(path) {
            Ok(kept) => format!("{error}. It is kept as {}.", kept.display()),
            Err(stuck) => {
                self.untouchable.push(path.to_owned());
                format!("{error}. {stuck}. It will not be saved over.")
            }
        });
    }

    pub(super) fn save<T: Document>(&mut self, document: T) {
        let text = move || {
            json::to_text(&Labelled { format: T::FORMAT, version: T::VERSION, document }, 2)
        };
        self.queue(Draft { path: self.folder.join(T::FILE), text: Box::new(text) });
    }

    pub fn save_log(&mut self, path: PathBuf, log: PlayLog) {
        self.queue(Draft { path, text: Box::new(move || log.to_json()) });
    }

    fn queue(&mut self, draft: Draft) {
        self.drafts.retain(|older| older.path != draft.path);
        self.drafts.extend((!self.untouchable.contains(&draft.path)).then_some(draft));
    }

    /// Takes the result of the write in hand, if it is done or `wait` is set, and starts the next.
    fn advance(&mut self, wait: bool) {
        if let Some(task) = &mut self.writing {
            let Some(result) = (if wait { Some(block_on(task)) } else { check_ready(task) }) else {
                return;
            };
            self.troubles.extend(result.err().map(|error| error.to_string()));
        }
        let write = |Draft { path, text }| async move {
            storage::write(&path, text().as_bytes(), Existing::Replace)
        };
        self.writing = self.drafts.pop_front().map(|draft| IoTaskPool::get().spawn(write(draft)));
    }
}

pub(super) fn write_files(
    mut store: ResMut<Store>,
    mut exits: MessageReader<AppExit>,
    mut notices: MessageWriter<Notice>,
) {
    store.advance(false);
    if exits.read().next().is_some() {
        while store.writing.is_some() {
            store.advance(true);
        }
        if store.logs > 0 && store.troubles.is_empty() {
            eprintln!("Play logs are in {}", store.log_folder().display());
        }
    }
    for trouble in store.troubles.drain(..) {
        eprintln!("warning: {trouble}");
        notices.write(Notice::Trouble(trouble));
    }
}
